import type { Residuals } from '../../gateway/residuals.js';
import { clampTo } from '../../input/bounds.js';
import type { Task } from '../../run/task.js';

/** A variable is worth a test if it would have to move by this many times its size to matter. */
const WORTH_TESTING = 10;
/** Each probe goes this much farther than the last, so that only a variable that has passed is sent far. */
const STRIDE = 1e3;
/** The residuals are linear if they miss the predicted change by less than this share of it. */
const MOST_DEVIATION = 0.01;

/**
 * Whether variable j is far too small to explain the residuals, and they are linear in it all the way to where it
 * would: an amplitude that starts at 1 for data in the billions.
 */
export function* isLinearAndFar(gateway: Residuals, j: number): Task<boolean> {
  const { current, probe, bounds } = gateway;
  const [norm, residualNorm] = [gateway.columnNorms.values[j], Math.sqrt(2 * current.value)];
  const x = current.x.values[j];
  const needed = residualNorm / norm;
  if (!(needed > WORTH_TESTING * gateway.size(j) && needed < Infinity)) return false;

  const downhill = current.gradient.values[j] > 0 ? -1 : 1;
  // The change in the residuals has to stand out from their rounding.
  for (let distance = Math.max(gateway.size(j), needed / STRIDE ** 3); ; distance *= STRIDE) {
    const target = x + downhill * Math.min(distance, needed);
    probe.x.copyFrom(current.x);
    probe.x.values[j] = clampTo(bounds, j, target);
    const move = probe.x.values[j] - x;
    if (move === 0) return false;
    const deviation = yield* gateway.evaluate(probe);
    deviation.addScaled(-1, current.outputs);
    deviation.addScaled(-move, gateway.jacobian.row(j));
    if (!(deviation.norm() <= MOST_DEVIATION * Math.abs(move) * norm)) return false;
    if (distance >= needed || probe.x.values[j] !== target) return true;
  }
}
