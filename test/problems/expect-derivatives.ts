import { expect } from 'vitest';
import { uniform } from '../seeded.js';
import { sum } from './problem.js';

/** Expects `matrix` to be the Jacobian of `f` at x, entry by entry, within the error of central differences. */
export function expectDerivatives(f, matrix, x) {
  const values = f(x);
  expect(matrix.map((row) => row.length)).toEqual(Array.from(values, () => x.length));
  x.forEach((entry, j) => {
    const step = 1e-6 * (Math.abs(entry) + 0.01);
    const [ahead, behind] = [f(x.with(j, entry + step)), f(x.with(j, entry - step))];
    values.forEach((value, i) => {
      const difference = (ahead[i] - behind[i]) / (2 * step);
      const rounding = (100 * Number.EPSILON * (1 + Math.abs(value))) / step;
      const error = Math.abs(matrix[i][j] - difference);
      expect(error, `entry (${i}, ${j})`).toBeLessThanOrEqual(1e-6 * Math.abs(difference) + rounding);
    });
  });
}

/** Many starts are symmetric or zero, which would hide a wrong index or a missing term. */
export function pointNear(start) {
  const random = uniform(1981);
  return start.map((entry) => entry + 0.2 * (Math.abs(entry) || 1) * (random() - 0.5));
}

export function expectSecondOrder({ gradient, hessian, hessianProduct }, x) {
  const H = hessian(x);
  expectDerivatives(gradient, H, x);
  expect(H).toEqual(H.map((row, i) => row.map((_, j) => H[j][i])));
  const v = x.map((_, j) => Math.cos(j));
  const product = hessianProduct(x, v);
  H.forEach((row, i) => {
    const terms = row.map((entry, j) => entry * v[j]);
    expect(Math.abs(product[i] - sum(terms))).toBeLessThanOrEqual(1e-12 * sum(terms.map(Math.abs)));
  });
}
