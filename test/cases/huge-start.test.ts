/** The fall from a huge f at the start excuses nothing at the end. */
import { describe } from 'vitest';
import { decay, DECAY_DATA, DECAY_FIT, findsCurve, findsFit, findsMinimum, findsRoot, growth } from './answers.js';

const mayFail = { mayFail: true };

describe('an astronomical start leads to the answer, or to a failure', () => {
  const counts = { x: [0, 20, 40, 60, 80, 100], y: [3, 5, 8, 14, 22, 37] };
  const planck = {
    text: 'A / ((1e-9 * x)^5 * (exp(0.014388 / (1e-9 * x * T)) - 1))',
    model: (x, { A, T }) => A / ((1e-9 * x) ** 5 * (Math.exp(0.014388 / (1e-9 * x * T)) - 1)),
  };
  const spectrum = { x: [400, 500, 600, 700, 800, 900], y: [0.0012, 0.017, 0.085, 0.24, 0.47, 0.75] };
  const power = { text: 'a * x^b', model: (x, { a, b }) => a * x ** b };
  const roots = { x: [100, 400, 900, 1600, 2500], y: [30, 60, 90, 120, 150] };
  findsCurve([
    [growth, counts, { a: 1, b: 1 }, 0.387441897, mayFail],
    [growth, counts, { a: 1, b: 0.5 }, 0.387441897, mayFail],
    [growth, counts, { a: 10, b: 2 }, 0.387441897, mayFail],
    [planck, spectrum, { A: 1, T: 1500 }, [1.98151664e-27, 1901.52785], mayFail],
    [planck, spectrum, { A: 1, T: 3000 }, [1.98151664e-27, 1901.52785], mayFail],
    [power, roots, { a: 1, b: 15 }, [3, 0.5], mayFail],
    [decay, DECAY_DATA, { a: 1, k: -15 }, DECAY_FIT, mayFail],
  ]);

  const misfits = counts.x.map((t, i) => `x * exp(${t} * y) - ${counts.y[i]}`);
  findsFit([
    [misfits, [1, 1], 0.387441897, mayFail],
    [['exp(x) - 1', 'x + y - 2', 'y - 2'], [100, 0], [0, 2], mayFail],
  ]);
  findsMinimum([
    [misfits.map((misfit) => `(${misfit})^2`).join(' + '), [1, 1], 0.387441897, mayFail],
    ['cosh(x - 1) + (y - 2)^2', [100, 0], [1, 2], mayFail],
    ['exp((x - 1)^2 + (y - 2)^2)', [9, 9], [1, 2], mayFail],
    ['exp(x + y - 3) - x - y + (x - y + 1)^2', [60, 40], [1, 2], mayFail],
  ]);
  findsRoot([
    [['x * exp(100 * y) - 37', 'x - 3'], [1, 1], [3, Math.log(37 / 3) / 100], mayFail],
    [['exp(x) - 2', 'x * y - 1'], [100, 1], [Math.LN2, 1 / Math.LN2], mayFail],
  ]);
});

describe('a polynomial is solved from far up its side', () => {
  findsMinimum([
    ['(x - 1)^2 + (y - 2)^2', [1e20, 0], [1, 2]],
    ['1e30 * (x - 1)^2 + (y - 2)^2', [5, 5], [1, 2]],
    ['(x - 1)^4 + (x - 1)^2 + (y - 2)^2 + 1', [1e8, 0], [1, 2]],
  ]);
  findsFit([
    [
      ['x - 1', 'y - 2', 'x + y - 6'],
      [1e20, 0],
      [2, 3],
    ],
    [
      ['1e20 * (x - 1)', 'y^3 + y - 10'],
      [5, 5],
      [1, 2],
    ],
  ]);
  findsRoot([
    [['x^3 + x - 10'], [1e12], [2]],
    [
      ['x + y - 3', 'x - y + 1'],
      [1e25, 1],
      [1, 2],
    ],
  ]);
});
