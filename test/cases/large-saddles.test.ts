/** A saddle is left at any size, also where the Hessian is never stored. */
import { describe, test } from 'vitest';
import { leastSquares, minimize } from '../../src/index.js';
import { range } from '../solutions.js';
import { expectAnswer } from './answers.js';

const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

/**
 * The function (u² − 1)² + ‖x − centre‖² − u², for u = axis·(x − centre) and an axis of length 1. It has a saddle of
 * height 1 at the centre, and minima of 0. No gradient leads off the plane u = 0.
 */
function doubleWell(axis, centre) {
  const n = axis.length;
  const offset = (x) => range(n, (i) => x[i] - centre[i]);
  const along = (x) => dot(axis, offset(x));
  const across = (x, u = along(x)) => offset(x).map((entry, i) => entry - u * axis[i]);
  const excess = (x) => 12 * along(x) ** 2 - 6;
  const columns = range(n, (i) => range(n).filter((k) => k === i || axis[i] * axis[k] !== 0));
  const rowPointers = range(n + 1, (i) => columns.slice(0, i).flat().length);
  const pattern = { rows: n, columns: n, rowPointers, columnIndices: columns.flat() };
  const entry = (bend, i, k) => (i === k ? 2 : 0) + bend * axis[i] * axis[k];
  const residuals = (x) => [along(x) ** 2 - 1, ...across(x)];
  function gradient(x) {
    const u = along(x);
    return across(x).map((rest, i) => 2 * rest + 4 * u * (u * u - 1) * axis[i]);
  }
  function hessianProduct(x, v) {
    const weight = excess(x) * dot(axis, v);
    return range(n, (i) => 2 * v[i] + weight * axis[i]);
  }
  function dense(x) {
    const bend = excess(x);
    return range(n, (i) => range(n, (k) => entry(bend, i, k)));
  }
  function sparse(x) {
    const bend = excess(x);
    return { ...pattern, values: columns.flatMap((row, i) => row.map((k) => entry(bend, i, k))) };
  }
  return {
    residuals,
    value: (x) => residuals(x).reduce((sum, r) => sum + r * r, 0),
    options: {
      differences: {},
      'a gradient': { gradient },
      'a gradient, within bounds': { gradient, lower: -5, upper: 5 },
      'a dense Hessian': { gradient, hessian: dense },
      'products with the Hessian': { gradient, hessianProduct },
      'a sparse Hessian': { gradient, hessian: sparse },
      'the pattern of the Hessian': { gradient, hessianPattern: pattern },
    },
  };
}

const unit = (n, j) => range(n, (i) => Number(i === j));
const ramp = (n) => range(n, (i) => i / 100);
const diagonal = (n) => range(n, (i) => [Math.SQRT1_2, -Math.SQRT1_2][i - 20] ?? 0);

describe.each([
  ['100 variables, along the first', unit(100, 0), ramp(100), Array(100).fill(0)],
  ['41 variables, along the last', unit(41, 40), ramp(41).reverse(), Array(41).fill(0)],
  ['60 variables, at right angles to (1, ..., 1)', diagonal(60), Array(60).fill(0.5), Array(60).fill(2)],
  ['60 variables, from the saddle itself', unit(60, 30), ramp(60), ramp(60)],
])('a saddle in %s', (_, axis, centre, start) => {
  const { value, residuals, options } = doubleWell(axis, centre);

  test.each(Object.keys(options))('is left with %s', (name) => {
    expectAnswer(minimize(value, start, options[name]), 0, { accuracy: 1e-10 });
  });

  test('is left by leastSquares', () => {
    expectAnswer(leastSquares(residuals, start), 0, { accuracy: 1e-10 });
  });
});

test('a saddle in 1000 variables is left with a gradient', () => {
  const f = (x) => x.reduce((sum, entry, i) => sum + (i === 500 ? entry ** 2 - 1 : entry - 1) ** 2, 0);
  const gradient = (x) => x.map((entry, i) => (i === 500 ? 4 * entry * (entry ** 2 - 1) : 2 * (entry - 1)));
  expectAnswer(minimize(f, Array(1000).fill(0), { gradient }), 0, { accuracy: 1e-10 });
});

test('a saddle in 50 variables is left as a formula', () => {
  const terms = range(50, (i) => (i === 0 ? '(x0^2 - 1)^2' : `(x${i} - ${i / 100})^2`));
  const start = Object.fromEntries(range(50, (i) => [`x${i}`, 0]));
  expectAnswer(minimize(terms.join(' + '), start), 0, { accuracy: 1e-10 });
});

test('a shallow saddle among curvatures from 1 to 100 is left', () => {
  const weight = (i) => (i === 0 ? 0.01 : i);
  const f = (x) => x.reduce((sum, entry, i) => sum + weight(i) * (i === 0 ? entry ** 2 - 1 : entry - 1) ** 2, 0);
  const gradient = (x) => x.map((entry, i) => weight(i) * (i === 0 ? 4 * entry * (entry ** 2 - 1) : 2 * (entry - 1)));
  expectAnswer(minimize(f, Array(100).fill(0), { gradient }), 0, { accuracy: 1e-10 });
});
