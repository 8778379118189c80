import { describe } from 'vitest';
import { sampledGaussNewton } from '../../src/methods.js';
import { solves } from './forms.js';

const stalls = (rows) => solves(rows.map(([formulas, start, options]) => [formulas, start, 'stalled', options]));

describe('a minimum of the residual is no root, however far it has fallen', () => {
  stalls([
    [['x^2 + 1'], [0]],
    [['x^2 + 1'], [1e9]],
    [['x^2 + 1e-12'], [1000]],
    [['x^2 + 1e-20'], [1]],
    [['(x - 3)^2 + 1e-9'], [1]],
    [['abs(x) + 1'], [1]],
    [
      ['x - 1e9', 'y^2 + 1e-6'],
      [5, 1],
    ],
    [['x + 1e-10'], [1], { lower: 0 }],
  ]);
});

describe('nor is a pole, or a limit at infinity', () => {
  stalls([
    [['exp(x)'], [1]],
    [['1 / x'], [1]],
    [['1 / (x - 1.5)'], [1]],
    [
      ['x * y - 1', 'x'],
      [1, 1],
    ],
    [
      ['x - y', 'x^2 - y^2 - 1'],
      [1, 2],
    ],
  ]);
});

describe('the rounding of an x that has run far out excuses no residual', () => {
  stalls([[['x + y + z - 1', 'x - y', '2 * x + z - 2'], [0, 0, 0], { method: sampledGaussNewton() }]]);
});

describe('equations that contradict each other', () => {
  stalls([
    [
      ['x + y - 1', 'x + y - 1.000001'],
      [0, 0],
    ],
    [
      ['x + y - 1', 'x + y - 2'],
      [1e9, 3],
    ],
    [['x - 1', 'x - 2'], [0]],
    [
      ['x^2 + y^2 - 1', 'x + y - 3'],
      [0, 0],
    ],
  ]);
});
