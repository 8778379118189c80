/**
 * A curved valley may fall so gently that every straight line out of a point rises. Only a walk along its floor can
 * tell: a stride in a direction of no curvature, then Newton's corrections across it. A lower value that turns up
 * becomes the evaluator's best point.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { Evaluator } from '../problem/evaluator.js';
import { perform, type Task, type Work } from '../run/task.js';

/** In sizes of the variables. The corrections use the model of the current point, so each gains about this factor. */
export const STRIDE = 0.05;
const MOST_CORRECTIONS = 12;

/**
 * @param offset - The direction, which is overwritten.
 * @param correct - Adds to the offset a step back to the floor from the evaluator's probe, which has just been evaluated.
 */
export function* walkValley(evaluator: Evaluator, offset: Vector, sign: number, correct: () => Work<void>): Task<void> {
  const { current, probe, typical } = evaluator;
  offset.setScaled((sign * STRIDE) / offset.sizeRelativeTo(current.x, typical), offset);
  let last = Infinity;
  for (let k = 0; k <= MOST_CORRECTIONS && Number.isFinite(offset.maxNorm()); k++) {
    evaluator.place(probe, 1, offset);
    yield* evaluator.evaluate(probe);
    // A correction that fails to halve the rise has found the floor, or lost it.
    const rise = probe.value - current.value;
    if (!(rise < last / 2) || rise <= 0) return;
    last = rise;
    yield* perform(correct());
  }
}
