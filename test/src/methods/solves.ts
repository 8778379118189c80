/** A fair set of problems for the defaults of a method for `minimize`. */
import { expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import * as problems from '../../problems/index.js';

const { objectiveOf, reachesKnownMinimum } = problems;

/** For a minimum of zero. The tolerance is on x, so at x₁ = 1e6 or on a steep f it leaves more than rounding. */
const NEGLIGIBLE = 1e-11;

const FAIR_SET = [
  problems.rosenbrock,
  problems.powellBadlyScaled,
  problems.brownBadlyScaled,
  problems.beale,
  problems.helicalValley,
  problems.bard,
  problems.box3d,
  problems.wood,
  problems.brownDennis,
  problems.penalty1(10),
  problems.variablyDimensioned(10),
  problems.chebyquad(8),
].map(objectiveOf);

/** Adds a test per problem, in which the method is given these of the problem's functions. */
export function testFairSet(method, derivatives) {
  const given = derivatives.join(' and ') || 'differences';
  test.each(FAIR_SET.map((problem) => [problem.name, problem]))(`solves %s with ${given}`, (_, problem) => {
    const options = Object.fromEntries(derivatives.map((name) => [name, problem[name]]));
    const { status, value } = minimize(problem.value, problem.start, { ...options, method });
    expect(status).toBe('converged');
    expect(value <= NEGLIGIBLE || reachesKnownMinimum(problem, value), `f = ${value}`).toBe(true);
  });
}

/** The points, up to the given number of steps, at which a method calls f. */
export function pointsTried({ value, start, gradient, hessian }, method, maxIterations) {
  const points = [];
  const spied = (x) => (points.push(Array.from(x)), value(x));
  minimize(spied, start, { gradient, hessian, method, maxIterations });
  return points;
}
