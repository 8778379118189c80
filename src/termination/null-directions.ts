import type { Vector } from '../../bindings/arrays.js';
import { jacobianSpectrum } from '../derivatives/jacobian/spectrum.js';
import type { Residuals } from '../problem/residuals.js';
import type { GaussNewtonModel } from '../solvers/trust-region/residuals/gauss-newton.js';
import type { Task } from '../run/task.js';

const MOST_DIRECTIONS = 8;

export type NullSpace = (out: Vector) => Iterable<Vector>;

/**
 * The directions that J does not see, for a Jacobian of any form, or nothing if it has full rank. Each call of the
 * result writes them to its argument in turn. Unless J is dense they are one mixture of all, which is kept in `room`.
 */
export function* findNullSpace({ evaluator, iterative }: GaussNewtonModel, room: Vector): Task<NullSpace | undefined> {
  if (!iterative) return isRankDeficient(evaluator) ? (out) => nullDirections(evaluator, out) : undefined;
  if (!(yield* iterative.findNullDirection(room))) return undefined;
  return (out) => {
    out.copyFrom(room);
    return [out];
  };
}

/** Whether the last Gauss-Newton step found the free columns of a dense J dependent. */
function isRankDeficient(evaluator: Residuals): boolean {
  return evaluator.factorization().rank < evaluator.freeVariables().length;
}

/**
 * Directions that J does not see, written to `out` one after the other. The sum of squares may curve down along them,
 * as it does where two terms of a model have the same parameters.
 */
function* nullDirections(evaluator: Residuals, out: Vector): Generator<Vector> {
  const { free, norms, vectors, rank } = jacobianSpectrum(evaluator);
  const k = free.length;
  for (let s = rank; s < Math.min(k, rank + MOST_DIRECTIONS); s++) {
    out.fill(0);
    free.forEach((j, a) => (out.values[j] = vectors[s * k + a] / norms[a]));
    yield out;
  }
}
