import { runAsync, runSync } from '../run/task.js';
import { brentRoot } from '../solvers/scalar/root.js';
import { type ScalarSolver, solveScalar } from '../solvers/scalar/search.js';
import type { ScalarFunction, ScalarOptions, ScalarResult } from './types/scalar.js';
import type { VectorInput } from './input/vector.js';

const SOLVER: ScalarSolver = {
  name: 'findScalarRoot',
  role: 'equations',
  defaultTolerance: 0,
  merit: (value) => Math.abs(value),
  run: brentRoot,
};

/**
 * Finds a root of f on an interval at whose ends it has opposite signs. A pole or a jump has the status `stalled`.
 *
 * @param interval - The two ends, which are finite, in either order.
 * @example
 * findScalarRoot('cos(x) = x', [0, 1]).x;
 */
export function findScalarRoot(f: ScalarFunction, interval: VectorInput, options?: ScalarOptions): ScalarResult {
  return runSync(solveScalar(SOLVER, false, f, interval, options));
}

/** {@link findScalarRoot} for callbacks that may return promises. */
export function findScalarRootAsync(
  f: ScalarFunction<true>,
  interval: VectorInput,
  options?: ScalarOptions<true>,
): Promise<ScalarResult> {
  return runAsync(solveScalar(SOLVER, true, f, interval, options));
}
