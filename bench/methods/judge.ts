// The one test of "solved", after Moré and Wild, "Benchmarking Derivative-Free Optimization Algorithms".
// Their test, f − f* ≤ τ (f₀ − f*), asks nothing of a run from f₀ = 1e30, so its right side is capped here.
// A run is judged by itself, so its verdict does not depend on which other solvers ran.
import type { Evaluations } from '../../src/api/types/common.js';
import type { Point } from '../../test/problems/problem.js';
import { strictMinimumNear } from './local-minimum.js';
import type { Meter } from './meter.js';
import type { Benchmarked } from './solver.js';

export const ACCURACY = 1e-8;

/** A claim of convergence is rejected above this relative gradient. */
export const GRADIENT_LIMIT = 1e-4;

/** What a solver says when it stops. */
export interface Ending {
  readonly status: string;
  /** The point that Dogleg reports as `converged`. */
  readonly claimed?: Point;
}

export interface Run {
  readonly problem: string;
  readonly status: string;
  /** The lowest value met. */
  readonly value: number;
  /** The calls up to the first value that was accurate enough. Absent if the problem was not solved. */
  readonly toAccuracy?: Evaluations;
  readonly toStop: Evaluations;
  /** Whether the run claimed convergence at a point that the exact gradient rejects. */
  readonly isRejected: boolean;
}

export function judge(problem: Benchmarked, meter: Meter, { status, claimed }: Ending): Run {
  const startValue = problem.value(problem.start);
  const isAt = (minimum: number, value: number): boolean =>
    Math.abs(value - minimum) <= ACCURACY * Math.min(startValue - minimum, Math.max(1, Math.abs(minimum)));
  // Published minima have six digits. They serve where the Hessian is singular or the minimizer lies at infinity.
  const minimum = [strictMinimumNear(problem, meter.bestPoint), ...problem.minima].find(
    (candidate) => candidate !== undefined && isAt(candidate, meter.bestValue),
  );
  return {
    problem: problem.name,
    status,
    value: meter.bestValue,
    toAccuracy: minimum === undefined ? undefined : meter.records.find(({ value }) => isAt(minimum, value))?.calls,
    toStop: meter.calls,
    isRejected: claimed !== undefined && !(relativeGradient(problem, claimed) <= GRADIENT_LIMIT),
  };
}

/**
 * Dennis and Schnabel, "Numerical Methods for Unconstrained Optimization and Nonlinear Equations", with sizes of 1.
 * A variable counts for no more than its room to go downhill.
 */
export function relativeGradient({ value, gradient, lower, upper }: Benchmarked, x: Point): number {
  const size = Math.max(Math.abs(value(x)), 1);
  const weighted = Array.from(gradient(x), (slope, i) => {
    const room = slope > 0 ? x[i] - (lower?.[i] ?? -Infinity) : (upper?.[i] ?? Infinity) - x[i];
    return Math.abs(slope) * Math.min(Math.max(Math.abs(x[i]), 1), Math.abs(room));
  });
  return Math.max(...weighted) / size;
}
