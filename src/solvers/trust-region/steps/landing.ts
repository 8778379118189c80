/** The steps of an interior method only approach a bound. These close the last, negligible distance. */
import type { Vector } from '../../../../bindings/arrays.js';
import type { Gateway } from '../../../problem/evaluator.js';
import type { Task } from '../../../run/task.js';

/** A change of f within this many rounding errors is not to be told from none. */
const WITHIN_NOISE = 10;
/** Newton's step covers 1/k of the way to a root of multiplicity k, so this share recognizes a triple one. */
const LEAST_APPROACH = 0.3;

/**
 * Puts the variables on their bound that have all but arrived, if f is no higher there.
 * @param move - Newton's step, which covers most of the way to a bound that is active. It is overwritten.
 */
export function* landOnBounds(gateway: Gateway, move: Vector): Task<void> {
  const { current } = gateway;
  const noise = WITHIN_NOISE * gateway.noise(current);
  current.gradient.values.forEach((slope, i) => {
    const room = gateway.roomDownhill(i);
    const isNear = gateway.isNegligible(i, room) || room * Math.abs(slope) <= noise;
    const isDrawn = -Math.sign(slope) * move.values[i] >= room / 2 || room <= Number.EPSILON * gateway.size(i);
    move.values[i] = isNear && isDrawn ? -Math.sign(slope) * room : 0;
  });
  if (move.maxNorm() > 0) yield* moveIfNoHigher(gateway, move);
}

/**
 * The same for a root, where the gradient vanishes and so names no bound. The other variables take Newton's step.
 * @param move - Newton's step. It is overwritten.
 * @returns Whether the point has moved.
 */
export function* landOnRoot(gateway: Gateway, move: Vector): Task<boolean> {
  const { bounds, current, n } = gateway;
  if (!bounds) return false;
  const [x, moves] = [current.x.values, move.values];
  let arrives = false;
  for (let i = 0; i < n; i++) {
    const [down, up] = [bounds.lower[i] - x[i], bounds.upper[i] - x[i]];
    const way = -down < up ? down : up;
    const isDrawn =
      moves[i] / way >= LEAST_APPROACH || Math.abs(way) <= WITHIN_NOISE * Number.EPSILON * gateway.size(i);
    if (way === 0 || !isDrawn || !gateway.isNegligible(i, Math.abs(way))) continue;
    moves[i] = way;
    arrives = true;
  }
  return arrives && (yield* moveIfNoHigher(gateway, move));
}

function* moveIfNoHigher(gateway: Gateway, move: Vector): Task<boolean> {
  const { best, current, trial } = gateway;
  const highest = current.value + WITHIN_NOISE * gateway.noise(current);
  gateway.place(trial, 1, move);
  yield* gateway.evaluate(trial);
  // A run that fails returns its best point, and of two that are equally good that should be the one on the bound.
  if (trial.value === best.value) best.moveTo(trial);
  const moves = trial.value <= highest && (yield* gateway.differentiate(trial));
  if (moves) gateway.acceptTrial();
  return moves;
}
