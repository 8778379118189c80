/** A variable that grows from a small start to an ordinary size is not diverging. */
import { describe } from 'vitest';
import { decay, DECAY_DATA, DECAY_FIT, findsCurve, findsFit, findsMinimum, findsRoot } from './answers.js';

describe.each([1e-4, 1e-9, -1e-15, 1e-30, 1e-200])('from %d', (small) => {
  findsFit([
    [['x + y - 3', 'x + y - 1'], [small, 1], 2],
    [['x + y - 3', 'x + y - 1'], [small, small], 2],
    [
      ['x - 1', 'y - 2', 'x + y - 6'],
      [small, 1],
      [2, 3],
    ],
  ]);
  findsMinimum([
    ['(x + y - 3)^2 + (x + y - 1)^2', [small, 1], 2],
    ['(x - 3)^2 + (y - 2)^2 + 1', [small, small], [3, 2]],
    ['100 * (y - x^2)^2 + (1 - x)^2', [small, 1], [1, 1], { accuracy: 1e-5 }],
  ]);
  findsRoot([
    [
      ['x^3 + x - 10', 'x + y - 5'],
      [small, 1],
      [2, 3],
    ],
  ]);

  const redundant = { text: '(a + b) * x', model: (x, { a, b }) => (a + b) * x };
  findsCurve([
    [decay, DECAY_DATA, { a: 1, k: small }, DECAY_FIT],
    [decay, DECAY_DATA, { a: small, k: 1 }, DECAY_FIT],
    [redundant, { x: [1, 1, 2], y: [2, 4, 6] }, { a: small, b: 1 }, 2],
  ]);
});
