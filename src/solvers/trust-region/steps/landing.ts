/** The steps of an interior method only approach a bound. These close the last, negligible distance. */
import type { Vector } from '../../../../bindings/arrays.js';
import type { Evaluator } from '../../../problem/evaluator.js';
import type { Task } from '../../../run/task.js';

/** A change of f within this many rounding errors is not to be told from none. */
const WITHIN_NOISE = 10;
/** Newton's step covers 1/k of the way to a root of multiplicity k, so this share recognizes a triple one. */
const LEAST_APPROACH = 0.3;

/**
 * Puts the variables on their bound that have all but arrived, if f is no higher there.
 * @param move - Newton's step, which covers most of the way to a bound that is active. It is overwritten.
 */
export function* landOnBounds(evaluator: Evaluator, move: Vector): Task<void> {
  const { current } = evaluator;
  const noise = WITHIN_NOISE * evaluator.noise(current);
  current.gradient.values.forEach((slope, i) => {
    const room = evaluator.roomDownhill(i);
    const isNear = evaluator.isNegligible(i, room) || room * Math.abs(slope) <= noise;
    const isDrawn = -Math.sign(slope) * move.values[i] >= room / 2 || room <= Number.EPSILON * evaluator.size(i);
    move.values[i] = isNear && isDrawn ? -Math.sign(slope) * room : 0;
  });
  if (move.maxNorm() > 0) yield* moveIfNoHigher(evaluator, move);
}

/**
 * The same for a root, where the gradient vanishes and so names no bound. The other variables take Newton's step.
 * @param move - Newton's step. It is overwritten.
 * @returns Whether the point has moved.
 */
export function* landOnRoot(evaluator: Evaluator, move: Vector): Task<boolean> {
  const { bounds, current, n } = evaluator;
  if (!bounds) return false;
  const [x, moves] = [current.x.values, move.values];
  let arrives = false;
  for (let i = 0; i < n; i++) {
    const [down, up] = [bounds.lower[i] - x[i], bounds.upper[i] - x[i]];
    const way = -down < up ? down : up;
    const isDrawn =
      moves[i] / way >= LEAST_APPROACH || Math.abs(way) <= WITHIN_NOISE * Number.EPSILON * evaluator.size(i);
    if (way === 0 || !isDrawn || !evaluator.isNegligible(i, Math.abs(way))) continue;
    moves[i] = way;
    arrives = true;
  }
  return arrives && (yield* moveIfNoHigher(evaluator, move));
}

function* moveIfNoHigher(evaluator: Evaluator, move: Vector): Task<boolean> {
  const { best, current, trial } = evaluator;
  const highest = current.value + WITHIN_NOISE * evaluator.noise(current);
  evaluator.place(trial, 1, move);
  yield* evaluator.evaluate(trial);
  // A run that fails returns its best point, and of two that are equally good that should be the one on the bound.
  if (trial.value === best.value) best.moveTo(trial);
  const moves = trial.value <= highest && (yield* evaluator.differentiate(trial));
  if (moves) evaluator.acceptTrial();
  return moves;
}
