import { minimize, type MinimizeResult } from '../../src/index.js';
import type { SparseMinimization } from '../../test/problems/index.js';

/** What `minimize` gets beside the gradient. */
export const SECOND_ORDER = ['Hessian', 'pattern'] as const;
export type SecondOrder = (typeof SECOND_ORDER)[number];

/** Runs the default method. */
export function solve(problem: SparseMinimization, given: SecondOrder, maxIterations?: number): MinimizeResult {
  const { value, start, lower, upper, fillGradient, hessian, pattern } = problem;
  const secondOrder = given === 'Hessian' ? { hessian } : { hessianPattern: pattern };
  return minimize(value, start, { gradient: fillGradient, ...secondOrder, lower, upper, maxIterations });
}
