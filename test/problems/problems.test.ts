import { describe, expect, test } from 'vitest';
import { uniform } from '../seeded.js';
import { extendedRosenbrock, freudensteinRoth, mghProblems, objectiveOf, reachesKnownMinimum } from './index.js';

/** Expects `matrix` to be the Jacobian of `f` at x, entry by entry, within the error of central differences. */
function expectDerivatives(f, matrix, x) {
  const values = f(x);
  expect(matrix.map((row) => row.length)).toEqual(values.map(() => x.length));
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

describe.each(mghProblems)('$name', (problem) => {
  // Many starts are symmetric or zero, which would hide a wrong index or a missing term.
  const random = uniform(1981);
  const nearby = problem.start.map((entry) => entry + 0.2 * (Math.abs(entry) || 1) * (random() - 0.5));

  test('has the Jacobian that differences give', () => {
    for (const x of [problem.start, nearby]) expectDerivatives(problem.residuals, problem.jacobian(x), x);
  });

  test('has the gradient that differences give', () => {
    const { value, gradient } = objectiveOf(problem);
    expectDerivatives((x) => [value(x)], [gradient(nearby)], nearby);
  });

  test('takes typed arrays', () => {
    expect(problem.residuals(Float64Array.from(nearby))).toEqual(problem.residuals(nearby));
    expect(problem.jacobian(Float64Array.from(nearby))).toEqual(problem.jacobian(nearby));
  });

  test('has a known minimum, and does not start at one', () => {
    expect(problem.minima[0]).toBe(Math.min(...problem.minima));
    expect(reachesKnownMinimum(problem, objectiveOf(problem).value(problem.start))).toBe(false);
  });
});

test('the collection has 35 different problems', () => {
  expect(new Set(mghProblems.map(({ name }) => name)).size).toBe(35);
});

test('a minimum is reached only to its published digits', () => {
  const reaches = (value) => reachesKnownMinimum(freudensteinRoth, value);
  expect([0, 1e-14, 48.98425].filter(reaches)).toHaveLength(3);
  expect([2e-14, 48.985, 48.983, NaN].filter(reaches)).toEqual([]);
});

test('a size that splits a block is refused', () => {
  expect(() => extendedRosenbrock(3)).toThrow('n must be a multiple of 2, but is 3.');
});
