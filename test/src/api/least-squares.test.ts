import { describe, expect, test } from 'vitest';
import { leastSquares } from '../../../src/index.js';
import { meyer, mghProblems, powellBadlyScaled, reachesKnownMinimum, rosenbrock } from '../../problems/index.js';
import { expectClose, expectSolution } from '../../solutions.js';

describe.each([
  ['with a Jacobian', true],
  ['by differences', false],
])('%s', (_, hasJacobian) => {
  const run = ({ residuals, jacobian }, start, options) =>
    leastSquares(residuals, start, { ...options, jacobian: hasJacobian ? jacobian : undefined });

  test.each(mghProblems)('reaches a known minimum of $name', (problem) => {
    const result = run(problem, problem.start);
    expect(result.status).toBe('converged');
    expect(reachesKnownMinimum(problem, result.sumOfSquares), `Σr² = ${result.sumOfSquares}`).toBe(true);
  });

  test('follows a curved valley from a far start', () => {
    const result = run(
      meyer,
      meyer.start.map((x) => 10 * x),
    );
    expect(result.status).toBe('converged');
    expect(reachesKnownMinimum(meyer, result.sumOfSquares)).toBe(true);
  });

  test('ends exactly on a bound, with the other variable at its best', () => {
    const result = run(rosenbrock, [-1.2, 1], { upper: [0.5, Infinity] });
    expectSolution(result, [0.5, 0.25]);
    expect(result.x[0]).toBe(0.5);
    // The curvature along y is 100, and the gradient along x, which the bound holds, is 0.5.
    expect(result.optimality).toBeLessThan(100 * 1e-8);
  });
});

test.each([2, 3, 5])(
  'cut off after %d evaluations, gives the best point with its own sum of squares',
  (maxEvaluations) => {
    const result = leastSquares(rosenbrock.residuals, [-1.2, 1], { maxEvaluations });
    expect(result.status).toBe('evaluation-limit');
    expect(result.sumOfSquares).toBeLessThanOrEqual(24.2);
    expect(result.sumOfSquares).toBeCloseTo(Math.hypot(...rosenbrock.residuals(result.x)) ** 2, 12);
  },
);

test('equal bounds fix a variable, or all', () => {
  const residuals = ([x, y]) => [x - y, y - 5];
  expectSolution(leastSquares(residuals, [0, 2], { lower: [-9, 2], upper: [9, 2] }), [2, 2]);
  expectSolution(leastSquares(residuals, [0, 2], { lower: [1, 2], upper: [1, 2] }), [1, 2], 0);
});

test('bounds may be closer than a difference step, or lie where the slope is infinite', () => {
  expectSolution(
    leastSquares(([x]) => [x - 5], [1], { lower: 1, upper: 1 + 1e-12 }),
    [1 + 1e-12],
    0,
  );
  expectSolution(
    leastSquares(([x]) => [Math.sqrt(x) + 1], [1], { lower: 0 }),
    [0],
    0,
  );
});

test.each([
  ['fewer residuals than variables', ([x, y, z]) => [x * x + y * y + z * z - 1], [1, 2, 3]],
  ['a Jacobian of zero at the start', ([x, y]) => [x * y - 1], [0, 0]],
  ['a saddle met head-on', ([x, y]) => [x, y * y - 1], [1, 0]],
])('drives the residuals to zero with %s', (_, residuals, start) => {
  const result = leastSquares(residuals, start);
  expect(result.status).toBe('converged');
  expect(result.sumOfSquares).toBeLessThan(1e-24);
});

test('accepts a minimum at which the Jacobian vanishes and the residual does not', () => {
  const result = leastSquares(([x]) => [x * x + 1], [3]);
  expectSolution(result, [0], 1e-6);
  expectClose(result.residuals, [1], 1e-12);
});

test('stalls on a wrong Jacobian', () => {
  const jacobian = ([x]) => [
    [20 * x, 10],
    [1, 0],
  ];
  expect(leastSquares(rosenbrock.residuals, [-1.2, 1], { jacobian }).status).toBe('stalled');
});

test('claims no success in a curved valley that falls too gently for any straight step', () => {
  expect(leastSquares(powellBadlyScaled.residuals, [1e-10, 1e6]).status).toBe('stalled');
});
