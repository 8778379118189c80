import { describe, expect, test } from 'vitest';
import { expectDerivatives, expectSecondOrder, pointNear } from './expect-derivatives.js';
import { extendedRosenbrock, freudensteinRoth, mghProblems, objectiveOf, reachesKnownMinimum } from './index.js';

describe.each(mghProblems)('$name', (problem) => {
  const nearby = pointNear(problem.start);

  test('has the Jacobian that differences give', () => {
    for (const x of [problem.start, nearby]) expectDerivatives(problem.residuals, problem.jacobian(x), x);
  });

  test('has the gradient that differences give', () => {
    const { value, gradient } = objectiveOf(problem);
    expectDerivatives((x) => [value(x)], [gradient(nearby)], nearby);
  });

  test('has the second derivatives that differences give', () => {
    const hessians = problem.residuals(nearby).map(() => nearby.map(() => nearby.map(() => 0)));
    for (const [i, j, k, value] of problem.secondDerivatives(nearby)) hessians[i][k][j] = hessians[i][j][k] += value;
    hessians.forEach((hessian, i) => expectDerivatives((x) => problem.jacobian(x)[i], hessian, nearby));
    expectSecondOrder(objectiveOf(problem), nearby);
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
