/** A tiny bound keeps a variable positive, and says nothing of its size. */
import { describe, test } from 'vitest';
import { minimize } from '../../src/index.js';
import {
  decay,
  DECAY_DATA,
  DECAY_FIT,
  expectAnswer,
  findsCurve,
  findsFit,
  findsMinimum,
  findsRoot,
} from './answers.js';

test('a formula with one variable that starts below a bound of 1e-20', () => {
  expectAnswer(minimize('(a - 3)^2 + (b - 2)^2', { a: 1, b: 0 }, { lower: 1e-20 }), [3, 2]);
});

describe.each([1e-10, Number.EPSILON, 1e-20, 1e-100, 1e-300, Number.MIN_VALUE])('a bound of %d', (tiny) => {
  const lower = { lower: tiny };

  describe('is left', () => {
    findsCurve([
      [decay, DECAY_DATA, { a: 0, k: 0 }, DECAY_FIT, lower],
      [decay, DECAY_DATA, { a: 1, k: 0 }, DECAY_FIT, lower],
    ]);
    findsMinimum([
      ['(x - 3)^2 + (y - 2)^2', [1, 0], [3, 2], lower],
      ['(x + 3)^2 + (y + 2)^2', [0, 0], [-3, -2], { upper: -tiny }],
      ['100 * (y - x^2)^2 + (1 - x)^2', [0, 0], [1, 1], { ...lower, accuracy: 1e-5 }],
    ]);
    findsFit([[['x - 1', 'y - 2', 'x + y - 6'], [0, 0], [2, 3], lower]]);
    findsRoot([[['x^3 + x - 10', 'x + y - 5'], [0, 0], [2, 3], lower]]);
  });

  describe('holds a variable that presses on it', () => {
    findsMinimum([['(x + 1)^2 + (y - 2)^2', [1, 0], 1, lower]]);
    findsFit([[['x + 1', 'y - 2'], [1, 0], 1, lower]]);
  });
});

describe('an answer that is tiny too', () => {
  findsMinimum([['(x / 1e-15 - 3)^2 + (y - 2)^2', [0, 0], [3e-15, 2], { lower: 1e-20 }]]);
  findsRoot([[['x / 1e-15 - 3', 'y - 2'], [0, 0], [3e-15, 2], { lower: 1e-20 }]]);
});
