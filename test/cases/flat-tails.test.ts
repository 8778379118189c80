import { describe, expect, test } from 'vitest';
import { curveFit, leastSquares } from '../../src/index.js';
import { fits, minimizes, solves } from './forms.js';

describe('a start on a tail finds the way in', () => {
  minimizes([
    ['-exp(-x^2)', [6], -1],
    ['1 - exp(-(x - 1)^2 - (y + 1)^2)', [3, 3], 0],
    ['tanh(x - 3)^2', [10], 0],
    ['atan(x - 3)^2', [1e4], 0],
    ['4 * (1 / x^12 - 1 / x^6)', [10], -1],
    ['-exp(-x^2 - y^2)', [4, 4], -1, { subjectTo: ['x - y = 0'] }],
  ]);
  fits([[['tanh(x) - 0.5'], [10], 0]]);
  solves([
    [['atan(x)'], [10], 0],
    [['1 / (1 + exp(-x)) - 0.3'], [10], 0],
  ]);
});

describe('a lowest value at infinity is no solution', () => {
  minimizes([
    ['exp(-x)', [0], 'stalled'],
    ['exp(-x)', [800], 'stalled'],
    ['atan(x)', [0], 'stalled'],
    ['tanh(x) + y^2', [0, 1], 'stalled'],
    ['log(1 + exp(-x - y)) + log(1 + exp(y - 2 * x))', [0, 0], 'stalled'],
    ['exp(x + y) + (x - y)^2 + 5', [1, 2], 'stalled'],
    ['log(1 + exp(-x - y)) + log(1 + exp(x - y)) + log(1 + exp(y - x))', [0, 0], 'stalled'],
    ['exp(-x) + y^2', [0, 1], 'stalled', { lower: 0, subjectTo: ['y <= 5'] }],
    ['tanh(x)', [0, 0], 'stalled', { subjectTo: ['x - y <= 0'] }],
    ['exp(x)', [0, 0], 'stalled', { subjectTo: ['x + y = 1'] }],
  ]);
  fits([
    [['exp(-x)', 'y - 1'], [0, 0], 'stalled'],
    [['x - y', '1 / x'], [1, 2], 'stalled'],
    [['x - y', 'exp(x + y)', 'exp(x + y) + 1'], [1, 2], 'stalled'],
    [['atan(x) + 2'], [0], 'stalled'],
  ]);
  solves([
    [['tanh(x) - 1'], [0], 'stalled'],
    [['atan(x) - pi / 2'], [1], 'stalled'],
    [['y - exp(x)', 'y'], [0, 1], 'stalled'],
    [['y - 1 / x', 'y'], [1, 1], 'stalled'],
  ]);

  const x = Array.from({ length: 41 }, (_, i) => i / 4);
  test.each([
    ['a formula', '1 / (1 + exp(-a - b * x))'],
    ['a function', (t, { a, b }) => 1 / (1 + Math.exp(-a - b * t))],
  ])('a logistic fit to separable data, as %s', (_, model) => {
    expect(curveFit(model, { x, y: x.map((t) => Number(t > 5.1)) }, { a: 0, b: 0 }).status).toBe('stalled');
  });

  test('the foot of a logistic, where its height and its place trade off, is no fit', () => {
    const y = x.map((t) => 3 / (1 + Math.exp(-2 * (t - 5))));
    const { success, sumOfSquares } = curveFit('a / (1 + exp(-k * (x - m)))', { x, y }, { a: 1, k: 1, m: 100 });
    expect(success).toBe(sumOfSquares < 1e-12);
  });
});

describe('a tail that a bound ends, or a hinge, has a solution', () => {
  minimizes([
    ['1 + exp(-x)', [0], 1, { upper: 100 }],
    ['exp(x + y) + (x - y)^2 + 5', [1, 2], 5, { lower: -100 }],
    ['1e9 + exp(x - 30) - x', [1], 1e9 - 29],
    ['max(0, x - 1)^2', [0], 0],
    ['max(0, x - 1)^2', [5, 1], 0, { subjectTo: ['y <= 5'] }],
    ['max(0, x - 1)^2 + (y - 2)^2', [5, 0], 0],
  ]);
  solves([[['max(0, 50 - x)'], [1], 0]]);
});

test('a peak that has narrowed to a spike on one point is no success', () => {
  const x = [0, 1, 2, 3, 4, 5, 6];
  const y = [0.1, -0.1, 0.1, -0.1, 5, -0.2, 0.1];
  const peak = (t, { a, m, w }) => a * Math.exp(-w * (t - m) ** 2);
  for (const model of [peak, 'a * exp(-w * (x - m)^2)']) {
    for (const m of [3.6, 3.9, 4.2]) expect(curveFit(model, { x, y }, { a: 1, m, w: 1 }).status).toBe('stalled');
  }
});

test('a residual that never depended on the variables is no plateau', () => {
  expect(leastSquares(([x, y]) => [x + y - 1, 5], [3, 4]).status).toBe('converged');
});
