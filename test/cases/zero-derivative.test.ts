import { describe, expect, test } from 'vitest';
import { curveFit } from '../../src/index.js';
import { fits, minimizes, solves } from './forms.js';

describe('a maximum, a saddle or an inflection is left', () => {
  minimizes([
    ['x^4 - x^2', [0], -0.25],
    ['x^4 - x^3', [-1], -27 / 256],
    ['x^3', [0], 'unbounded'],
    ['(x - 1)^3 + 10', [1], 'unbounded'],
    ['x^3 - 3 * x * y^2', [0, 0], 'unbounded'],
    // Peano's kind: f rises along every straight line.
    ['(y - x^2) * (y - 3 * x^2) + x^6', [0, 0], -4 / 27],
    ['-x^2', [0], -1, { lower: 0, upper: 1 }],
    ['x^2 + y^2 - 3 * x * y', [0, 0], -1, { lower: 0, upper: 1 }],
    ['x^2 + y^3', [1, 0], 'unbounded', { subjectTo: ['x <= 5'] }],
    ['x + y', [1, 1], -2, { subjectTo: ['x^2 + y^2 = 2'] }],
    ['x^2 + y^2', [0, 0], 2, { subjectTo: ['x * y = 1'] }],
  ]);
  fits([
    [['x', '2 * x^2 - 1'], [0], 7 / 16],
    [['x^2 - 4', 'y^2 - 9'], [0, 0], 0, { lower: 0 }],
  ]);
  solves([
    [['x^2 - 4'], [0], 0],
    [['x^2 - 4'], [0], 0, { upper: 0 }],
    [['x^2 - 1e-12'], [0], 0],
    [['x^2 + y^2 - 4', 'x * y - 1'], [0, 0], 0],
  ]);

  test('a fit leaves a maximum at which its Jacobian has full rank', () => {
    const fit = curveFit('a * x + a^2 * (1 - x)', { x: [0, 1], y: [3, 0] }, { a: 0 });
    expect(fit.status).toBe('converged');
    expect(fit.sumOfSquares).toBeCloseTo(2.75, 10);
  });
});

describe('a product leaves zero', () => {
  minimizes([
    ['(x * y - 6)^2', [0, 0], 0],
    ['(x * y * z * w + 6)^2', [0, 0, 0, 0], 0],
    ['x * y * z', [0, 0, 0], -1, { lower: [0, 0, -1], upper: [1, 1, 0] }],
    ['-x * y * z', [0, 0, 0], -1, { lower: 0, subjectTo: ['x + y + z <= 3'] }],
  ]);
  fits([[['x * y - 6', 'x * y - 4'], [0, 0], 2]]);
  solves([[['x * y * z - 1', 'x - y', 'y - z'], [0, 0, 0], 0]]);
});

describe('a variable that starts at zero does not take the units of the others', () => {
  minimizes([['1e9 * x + y', [1e-9, 0], -2, { subjectTo: ['(1e9 * x)^2 + y^2 <= 2'] }]]);
});

describe('a degenerate solution is a success', () => {
  minimizes([
    ['x^4', [0], 0],
    ['(x - 1)^10 + 3', [0], 3],
    ['(x^2 + y^2 - 1)^2 + 1', [3, 1], 1],
    ['x^3', [0], 0, { lower: 0 }],
    ['x^2 + y^2 + 3 * x * y', [0, 0], 0, { lower: 0 }],
    ['x * y', [1, 1], 0, { lower: 0 }],
    ['x * y', [1, 1], 0, { lower: 0, subjectTo: ['x + y <= 5'] }],
    ['367.4 * (x^2 - 2 * x)^2', [0], 0],
    ['100 * (y - x^2)^2 + (1 - x)^2', [1, 1], 0, { subjectTo: ['x + y <= 5'] }],
  ]);
  fits([[['(x - 1)^2', 'y^2 + 1'], [3, 1], 1]]);
  solves([
    [['x^2 - 2 * x + 1'], [10], 0],
    [['x^9'], [2], 0],
    [['x - sin(x)'], [2], 0],
    [['x^2 + y^2', 'x - y'], [1, 3], 0],
    [['x^2 + y^2 - 2', 'x + y - 2'], [3, 0], 0],
  ]);
});
