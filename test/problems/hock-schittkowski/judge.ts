// The one test of "solved" for constrained problems. It shares no code with the library.
import type { ConstrainedProblem, Constraint, Limit, Limits, Variables } from './definition.js';
import { dot } from './definition.js';

/** Of the value, relative to max(1, |f*|), and of the violation, absolute. */
export const OPTIMUM_TOLERANCE = 1e-6;

/** A limit for each of `length` entries. */
export function spread(limit: Limit, length: number): number[] {
  return typeof limit === 'number' ? new Array<number>(length).fill(limit) : limit;
}

export function valuesOf(constraint: Constraint, x: Variables): number[] {
  return 'matrix' in constraint ? constraint.matrix.map((row) => dot(row, x)) : [constraint.value(x)].flat();
}

/** The two ends of the range of each of `length` entries. */
export function rangeOf({ equals, lower, upper }: Limits, length: number): { lower: number[]; upper: number[] } {
  return { lower: spread(equals ?? lower ?? -Infinity, length), upper: spread(equals ?? upper ?? Infinity, length) };
}

/** How far each value lies outside its range, negative inside it. */
export function excessesOf(limits: Limits, values: Variables): number[] {
  const { lower, upper } = rangeOf(limits, values.length);
  return Array.from(values, (value, i) => Math.max(lower[i] - value, value - upper[i]));
}

/** The most by which x misses a bound or a constraint. NaN where a constraint is. */
export function violationOf(problem: ConstrainedProblem, x: Variables): number {
  const excesses = problem.constraints.flatMap((constraint) => excessesOf(constraint, valuesOf(constraint, x)));
  return Math.max(0, ...excessesOf(problem, x), ...excesses);
}

/** Whether x is feasible and has the value of a known local minimum, both to 1e-6. */
export function reachesKnownOptimum(problem: ConstrainedProblem, x: Variables): boolean {
  const value = problem.value(x);
  const isAt = (minimum: number): boolean =>
    Math.abs(value - minimum) <= OPTIMUM_TOLERANCE * Math.max(1, Math.abs(minimum));
  return violationOf(problem, x) <= OPTIMUM_TOLERANCE && problem.minima.some(isAt);
}
