import { describe } from 'vitest';
import { minimizes } from './forms.js';

const end = (status, rows) => minimizes(rows.map(([f, start, options]) => [f, start, status, options]));

describe('f falls without limit towards infinity', () => {
  end('unbounded', [
    ['-log(x)', [1]],
    ['1e6 - log(x)', [1]],
    ['-sqrt(x)', [1], { lower: 0 }],
    ['-exp(x^2)', [1]],
    ['(x - y)^2 - x', [0, 0]],
    ['-x - y', [0, 0], { lower: 0, subjectTo: ['x - y <= 1'] }],
    ['x', [0, 0], { subjectTo: ['y - x^2 = 0'] }],
  ]);
  end('stalled', [['x^-0.1', [1]]]);
});

describe('or towards a pole', () => {
  end('unbounded', [
    ['log(x)', [1]],
    ['log(x)', [1], { lower: 0 }],
    ['-1 / x', [1], { lower: 0 }],
    ['log((x - 1)^2)', [3]],
    ['-1 / (x - 1)^2', [3.3]],
    ['log(x^2 + y^2)', [1, 2]],
    ['log(x)', [0.5, 0.5], { lower: 0, subjectTo: ['x + y = 1'] }],
  ]);
  minimizes([['log(x)', [1], Math.log(1e-30), { lower: 1e-30 }]]);
});

describe('constraints that cannot hold are infeasible, even if f has no lower limit', () => {
  end('infeasible', [
    ['x + y', [1, 1], { subjectTo: ['x - y >= 1', 'y - x >= 1'] }],
    ['-x', [0, 0], { subjectTo: ['y >= 1', 'y <= 0'] }],
    ['x + y', [0, 0], { subjectTo: ['x + y = 1', 'x + y = 1.00001'] }],
    ['x', [0, 0], { subjectTo: ['x^2 + y^2 <= -1e-6'] }],
    ['x^2', [1], { subjectTo: ['tanh(x) >= 2'] }],
    ['0 * x', [1, 2], { subjectTo: ['x^2 + y^2 = 1', 'x^2 + y^2 = 4'] }],
  ]);
});

describe('constraints that repeat each other are not', () => {
  minimizes([
    ['x^2 + y^2', [3, 1], 0.5, { subjectTo: ['x + y = 1', 'x + y = 1', 'x + y >= 1', '2 * x + 2 * y <= 2'] }],
    ['x + y', [3, 1], -2, { subjectTo: ['x^2 + y^2 = 2', '(x^2 + y^2)^2 = 4'] }],
  ]);
});
