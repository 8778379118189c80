import type { Residuals } from '../../../problem/residuals.js';
import { clampTo } from '../../../api/input/bounds.js';
import type { Task } from '../../../run/task.js';

/** A variable is worth a test if it would have to move by this many times its size to matter. */
const WORTH_TESTING = 10;
/** Among more variables than this, none alone could explain the residuals, and only its own part of them counts. */
const MANY = 50;
/** Each probe goes this much farther than the last, so that only a variable that has passed is sent far. */
const STRIDE = 1e3;
/** The residuals are linear if they miss the predicted change by less than this fraction of it. */
const MOST_DEVIATION = 0.01;

/**
 * Whether variable j is far too small to explain the residuals, and they are linear in it all the way to where it
 * would: an amplitude that starts at 1 for data in the billions.
 */
export function* isLinearAndFar(evaluator: Residuals, j: number): Task<boolean> {
  const { current, probe, bounds } = evaluator;
  const [norm, residualNorm] = [evaluator.columnNorms.values[j], Math.sqrt(2 * current.value)];
  const x = current.x.values[j];
  const needed = residualNorm / norm;
  const wanted = evaluator.n > MANY ? Math.abs(current.gradient.values[j]) / norm / norm : needed;
  if (!(wanted > WORTH_TESTING * evaluator.size(j) && needed < Infinity)) return false;

  const downhill = current.gradient.values[j] > 0 ? -1 : 1;
  // The change in the residuals has to stand out from their rounding.
  const first = Math.max(evaluator.size(j), needed / STRIDE ** 3);
  for (let distance = first; ; distance *= STRIDE) {
    const target = x + downhill * Math.min(distance, needed);
    probe.x.copyFrom(current.x);
    probe.x.values[j] = clampTo(bounds, j, target);
    const move = probe.x.values[j] - x;
    if (move === 0) return false;
    const deviation = yield* evaluator.evaluate(probe);
    deviation.addScaled(-1, current.outputs);
    deviation.addScaled(-move, evaluator.jacobian.row(j));
    if (!(deviation.norm() <= MOST_DEVIATION * Math.abs(move) * norm)) {
      if (distance > first || !(yield* isColumnWrong(evaluator, j, move))) return false;
      return (
        evaluator.raiseOrder() && (yield* evaluator.differentiate(current)) && (yield* isLinearAndFar(evaluator, j))
      );
    }
    if (distance >= needed || probe.x.values[j] !== target) return true;
  }
}

/**
 * Whether the deviation that the probe holds grows in proportion to the move. Forward differences are then at fault,
 * as they are for a model in single precision.
 */
function* isColumnWrong(evaluator: Residuals, j: number, move: number): Task<boolean> {
  const { current, probe, trial, differences } = evaluator;
  if (!differences || differences.isCentral) return false;
  trial.x.copyFrom(current.x);
  trial.x.values[j] += move / 2;
  const bend = yield* evaluator.evaluate(trial);
  bend.addScaled(-1, current.outputs);
  bend.addScaled(-move / 2, evaluator.jacobian.row(j));
  bend.addScaled(-1 / 2, probe.outputs);
  return bend.norm() < MOST_DEVIATION ** 2 * probe.outputs.norm();
}
