import { runAsync, runSync } from '../run/task.js';
import { brentMinimum } from '../solvers/scalar/minimum.js';
import { type ScalarSolver, solveScalar } from '../solvers/scalar/search.js';
import type { ScalarFunction, ScalarOptions, ScalarResult } from './types/scalar.js';
import type { VectorInput } from './input/vector.js';

const SOLVER: ScalarSolver = { name: 'minimizeScalar', role: 'objective', merit: (value) => value, run: brentMinimum };

/**
 * Finds a local minimum of f on a closed interval, which may be at an end. f is never called outside it.
 *
 * @param interval - The two ends, which are finite, in either order.
 * @example
 * minimizeScalar((x) => x * Math.log(x), [0, 1]).x;
 */
export function minimizeScalar(f: ScalarFunction, interval: VectorInput, options?: ScalarOptions): ScalarResult {
  return runSync(solveScalar(SOLVER, false, f, interval, options));
}

/** {@link minimizeScalar} for callbacks that may return promises. */
export function minimizeScalarAsync(
  f: ScalarFunction<true>,
  interval: VectorInput,
  options?: ScalarOptions<true>,
): Promise<ScalarResult> {
  return runAsync(solveScalar(SOLVER, true, f, interval, options));
}
