import { describe } from 'vitest';
import { fits, minimizes, solves } from './forms.js';

describe('a trial point outside the domain does no harm', () => {
  minimizes([
    ['x - log(x)', [100], 1],
    ['x * log(x)', [5], -1 / Math.E],
    ['x - 2 * sqrt(x)', [50], -1],
    ['x - sqrt(1 - x^2)', [0.9], -Math.SQRT2],
    ['-log(x) - log(1 - x)', [0.999], 2 * Math.LN2],
    ['x * log(x) + y * log(y)', [0.9, 0.9], -Math.LN2, { subjectTo: ['x + y = 1'] }],
    ['x + y', [5, 5], 2, { subjectTo: ['log(x) + log(y) >= 0'] }],
  ]);
  fits([[['log(x) + 5'], [10], 0]]);
  solves([
    [['sqrt(x) - 0.1'], [10], 0],
    [['log(x) + 30'], [1], 0],
  ]);
});

describe('a solution may lie on the edge of the domain', () => {
  minimizes([
    ['x^1.5', [1], 0, { lower: 0 }],
    ['x * log(x) + 20 * x', [1], -Math.exp(-21), { lower: 0 }],
  ]);
  fits([[['sqrt(x)'], [1], 0]]);
  solves([[['x^1.5'], [2], 0]]);
});
