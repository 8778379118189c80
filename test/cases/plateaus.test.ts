/** Where a model is level to rounding in some variable, its zero gradient proves nothing. */
import { describe } from 'vitest';
import { decay, DECAY_DATA, DECAY_FIT, findsCurve, findsFit, findsMinimum, findsRoot } from './answers.js';

const mayFail = { mayFail: true };

describe('a fit from a plateau finds the answer, or fails', () => {
  const peak = {
    text: 'a * exp(-(x - m)^2 / (2 * s^2)) + c',
    model: (x, { a, m, s, c }) => a * Math.exp(-((x - m) ** 2) / (2 * s ** 2)) + c,
  };
  const spectrum = { x: [500, 510, 520, 530, 540, 550, 560], y: [10, 18, 61, 98, 55, 16, 11] };
  const cooling = { text: 'c + a * exp(-x / t)', model: (x, { c, a, t }) => c + a * Math.exp(-x / t) };
  const temperatures = { x: [0, 400, 800, 1200, 1600, 2000, 2400], y: [86, 69, 56, 47, 40, 35, 31] };
  const step = {
    text: 'a / (1 + exp(-k * (x - m)))',
    model: (x, { a, k, m }) => a / (1 + Math.exp(-k * (x - m))),
  };
  const years = [1960, 1970, 1980, 1990, 2000, 2010, 2020];
  const uptake = { x: years, y: years.map((x) => step.model(x, { a: 80, k: 0.1, m: 1990 })) };
  findsCurve([
    [peak, spectrum, { a: 1, m: 1, s: 1, c: 1 }, 1.44662697, mayFail],
    [peak, spectrum, { a: 1, m: 530, s: 1, c: 1 }, 1.44662697, mayFail],
    [peak, spectrum, { a: 100, m: 1000, s: 10, c: 0 }, 1.44662697, mayFail],
    [cooling, temperatures, { c: 1, a: 1, t: 1 }, 0.107693381, mayFail],
    [cooling, temperatures, { c: 20, a: 60, t: 0.01 }, 0.107693381, mayFail],
    [cooling, temperatures, { c: 20, a: 60, t: 8 }, 0.107693381, mayFail],
    [step, uptake, { a: 1, k: 1, m: 1 }, [80, 0.1, 1990], mayFail],
    [decay, DECAY_DATA, { a: 1, k: 1000 }, DECAY_FIT, mayFail],
  ]);

  const misfits = temperatures.x.map((t, i) => `x + y * exp(-${t} / z) - ${temperatures.y[i]}`);
  findsFit([
    [misfits, [1, 1, 1], 0.107693381, mayFail],
    [['tanh(x) - 0.5', 'y - 2'], [100, 0], [Math.atanh(0.5), 2], mayFail],
    [['exp(-((x - 50) / 6)^2) - 2', 'y - 2'], [1, 1], [50, 2], mayFail],
  ]);
  findsMinimum([[misfits.map((misfit) => `(${misfit})^2`).join(' + '), [1, 1, 1], 0.107693381, mayFail]]);
});

describe('so does a minimization or a search for a root', () => {
  findsMinimum([
    ['-exp(-(x - 50)^2)', [1], [50], mayFail],
    ['1 - exp(-((x - 50) / 6)^2) + (y - 2)^2', [1, 1], [50, 2], mayFail],
    ['1 - exp(-((x + y - 50) / 6)^2) + (x - y)^2', [1, 2], [25, 25], mayFail],
    ['tanh(x - 3)^2 + (y - 2)^2', [100, 0], [3, 2], mayFail],
  ]);
  findsRoot([
    [['tanh(x) - 0.5'], [100], [Math.atanh(0.5)], mayFail],
    [['exp(-x) - 1e-20', 'y - 2'], [1000, 0], [20 * Math.LN10, 2], mayFail],
  ]);
});
