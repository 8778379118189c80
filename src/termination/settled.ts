import type { Vector } from '../../bindings/arrays.js';
import type { Evaluator } from '../problem/evaluator.js';
import type { Task } from '../run/task.js';

/** A variable may be on its way to zero if it and its remaining step are each at least this fraction of the other. */
const VANISHING = 1e-3;
/** A step below this fraction of x is not on its way to a solution at zero, even a multiple one. */
const SETTLING = 0.01;

/** What a model with true second derivatives says is left to gain at the current point. */
export interface Remainder {
  /** The step to the model's minimizer, in the user's units. */
  readonly step: Vector;
  /** How far the model falls along it. */
  decrease: number;
  /** The model's curvature along each variable. */
  readonly curvatures: Vector;
}

/**
 * Measures what is left to gain at the current point of a scalar function, by a Newton step on its true curvature.
 * A quasi-Newton model cannot do this: it knows nothing of the directions in which it has not moved.
 */
export interface NewtonRemainder {
  readonly remainder: Remainder;
  /** Whether the last Hessian was singular or nearly so, as far as that is known. */
  readonly isSingular: boolean;
  /** Whether it was singular even to working precision, so that the step rests on a curvature that was made up. */
  readonly isLevel?: boolean;
  /**
   * Fills `remainder`, and gives a direction of doubtful or negative curvature if it meets one.
   * @param resolution - Curvatures below this fraction of the variables' own are taken for errors, and raised to it.
   */
  measure(resolution?: number): Task<Vector | undefined>;
  /** Walks along the valleys of a Hessian that was singular. It overwrites the remainder's step. */
  walkValleys?(): Task<void>;
  /** The direction of least curvature. */
  weakest?(): Vector;
}

export function reserveRemainder({ workspace, n }: Evaluator): Remainder {
  return { step: workspace.vector(n), decrease: NaN, curvatures: workspace.vector(n) };
}

/** The accuracy that one more step gives where convergence is quadratic. */
export function finest(tolerance: number): number {
  return Math.max(tolerance ** 2, 10 * Number.EPSILON);
}

/** Whether x is settling on a solution far smaller than the start, whose last digits one more step would give. */
export function lacksDigits({ current, tolerance }: Evaluator, move: Vector): boolean {
  const size = move.sizeRelativeTo(current.x, current.x);
  return size > tolerance && size < SETTLING;
}

/**
 * The test of convergence: the remaining step is negligible, both in f and in every variable. No term of it changes
 * with the units of f or of a variable.
 *
 * A variable near zero has no size of its own. It is measured against the distance over which it would change f by
 * f's own size, or, if f vanishes too, against a small fraction of its size at the start.
 */
export function isSettled(evaluator: Evaluator, remainder: Remainder, stepTolerance = evaluator.tolerance): boolean {
  const { current, tolerance } = evaluator;
  const { decrease } = remainder;
  // For a variable that is mostly an offset, this test is the stricter one.
  if (!(decrease <= tolerance ** 2 * evaluator.valueScale)) return false;

  // Towards a singular minimum of zero, errors in the curvature make the steps far shorter than the way that is left.
  const size = Math.abs(current.value);
  const isCreeping = decrease <= size / 2 && size <= tolerance ** 2 * evaluator.valueScale;
  const [x, typical] = [current.x.values, evaluator.typical.values];
  const [step, curvatures] = [remainder.step.values, remainder.curvatures.values];
  let isExcused = false;
  for (let i = 0; i < evaluator.n; i++) {
    const reach = Math.min(Math.sqrt(size / curvatures[i]) || 0, typical[i]);
    if (Math.abs(step[i]) <= stepTolerance * Math.max(Math.abs(x[i]), reach)) continue;
    // A variable that is merely small must get its own digits, and so must one that is about to leave zero.
    const share = Math.abs(step[i] / x[i]);
    if (share > 1 / VANISHING || (share < VANISHING && !isCreeping)) return false;
    isExcused = true;
    if (!(decrease <= tolerance ** 3 * curvatures[i] * typical[i] ** 2)) return false;
  }
  return !isExcused || hasVanished(evaluator, remainder);
}

/** Whether f is negligible beside the effect of every variable that has one. A fall from a wild start does not show that. */
function hasVanished(evaluator: Evaluator, { curvatures }: Remainder): boolean {
  const { current, tolerance } = evaluator;
  return curvatures.values.every((curvature, i) => {
    const share = Math.abs(current.value) / (curvature * evaluator.size(i) ** 2);
    return !(share > tolerance && share < 1 / tolerance);
  });
}
