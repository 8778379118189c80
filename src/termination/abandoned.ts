/**
 * A peak that narrows to a spike meets a point or two exactly and lets go of all others. The gradient then vanishes
 * term by term, and not as a balance between residuals: the sum of squares is on a plateau.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { Residuals } from '../problem/residuals.js';
import { feasibleStart } from '../problem/start.js';
import type { Task } from '../run/task.js';
import { STRIDE } from './valley.js';

/** No residual is being traded if, without any cancellation, no variable would change f by this share over its size. */
const FAINT = 1e-6;
/** The way from the start had this many times that effect on the same residuals. */
const ONCE = 1e5;

/**
 * Whether what is left of the residuals no longer depends on the variables, though it once did.
 * @param valleys - The directions that J hardly sees.
 */
export function* hasAbandonedResiduals(evaluator: Residuals, valleys: Iterable<Vector>): Task<boolean> {
  const { current, probe, typical, n } = evaluator;
  if (evaluator.form !== 'dense') return false;
  const least = FAINT * current.outputs.norm();
  if (!current.outputs.values.some((residual) => Math.abs(residual) <= least)) return false;
  const unmet = evaluator.trial.outputs;
  unmet.values.set(current.outputs.values.map((residual) => (Math.abs(residual) > least ? residual : 0)));
  function* effectAtProbe(): Task<number> {
    const change = yield* evaluator.evaluate(probe);
    change.addScaled(-1, current.outputs);
    return change.absoluteDot(unmet);
  }
  const faint = FAINT * current.value;
  let effect = 0;
  for (let j = 0; j < n; j++) effect += evaluator.jacobian.row(j).absoluteDot(unmet) * evaluator.size(j);
  if (!(effect <= faint)) return false;
  // A residual at its own minimum, as 1 + x² is at 0, has no slope either.
  let isLevel = false;
  for (const valley of valleys) {
    evaluator.place(probe, STRIDE / valley.sizeRelativeTo(current.x, typical), valley);
    effect += yield* effectAtProbe();
    isLevel = effect <= faint;
  }
  if (!isLevel) return false;
  probe.x.values.set(feasibleStart(evaluator));
  return (yield* effectAtProbe()) > Math.max(faint, ONCE * effect);
}
