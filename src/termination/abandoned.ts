/**
 * A peak that narrows to a spike, or an exponential that grows too fast, meets a point or two exactly and loses its effect
 * on all others. The gradient then vanishes term by term, and not as a balance between residuals. The valley that leads
 * back bends too sharply to follow, so the probe looks at the abandoned residuals alone.
 */
import type { Residuals } from '../problem/residuals.js';
import type { Task } from '../run/task.js';
import { hasRunOff } from './divergence.js';
import { type GaussNewtonLocalModel, MOST_DIRECTIONS } from './models/gauss-newton.js';
import { classify } from './probe.js';

/** A residual, or its change, is faint below this fraction of the norm of all. */
const FAINT = 1e-5;
/** Errors of differences can lift a singular value of the scaled J to this, where the point is far out. */
const LIFTED = 1e-3;
/** The noisy tails of a peak may well make up most of a sum, but hardly this fraction. */
const NEARLY_ALL = 0.99;

/** Whether residuals that are left respond to a variable that J does not determine, but only at a distance. */
export function* hasAbandonedResiduals(evaluator: Residuals, model: GaussNewtonLocalModel): Task<boolean> {
  const { current } = evaluator;
  if (current.value === 0) return false;
  const saturated = evaluator.differences && saturatedResiduals(evaluator);
  const isDense = evaluator.form === 'dense';
  if (saturated) {
    const hasSpectrum = isDense && !hasRunOff(evaluator, model.newton);
    const suspects = hasSpectrum ? yield* model.undetermined(LIFTED) : evaluator.freeVariables();
    return yield* respondsFromAfar(evaluator, saturated, suspects.slice(0, MOST_DIRECTIONS));
  }
  if (!isDense) return false;

  const variables = yield* model.undetermined();
  if (variables.length === 0) return false;
  const least = FAINT * current.outputs.norm();
  const unmet = current.outputs.values.map((residual) => (Math.abs(residual) > least ? residual : 0));
  const effect = (j: number): number =>
    evaluator.jacobian
      .row(j)
      .values.reduce((sum, slope, i) => sum + Math.abs(slope * unmet[i] * current.x.values[j]), 0);
  if (!unmet.includes(0) || !variables.every((j) => effect(j) <= FAINT * current.value)) return false;
  return yield* respondsFromAfar(evaluator, unmet, variables);
}

/** The residuals on which no variable has any effect, with zeros for the others, if they make up nearly all of the sum. */
function saturatedResiduals(evaluator: Residuals): Float64Array | undefined {
  const { current, trial } = evaluator;
  trial.outputs.fill(0);
  evaluator.addTermSizes(1, trial.outputs);
  const [terms, residuals] = [trial.outputs.values, current.outputs.values];
  const isSaturated = (i: number): boolean => terms[i] <= FAINT * Math.abs(residuals[i]);
  let sum = 0;
  for (let i = 0; i < terms.length; i++) if (isSaturated(i)) sum += residuals[i] ** 2;
  return sum / 2 > NEARLY_ALL * current.value
    ? residuals.map((residual, i) => (isSaturated(i) ? residual : 0))
    : undefined;
}

function* respondsFromAfar(evaluator: Residuals, unmet: Float64Array, variables: readonly number[]): Task<boolean> {
  const { current, probe, bounds } = evaluator;
  for (const j of variables) {
    const [x, size] = [current.x.values[j], evaluator.size(j)];
    const [lower, upper] = bounds ? [bounds.lower[j], bounds.upper[j]] : [-Infinity, Infinity];
    const trend = yield* classify({
      *riseAt(distance) {
        probe.x.copyFrom(current.x);
        probe.x.values[j] = Math.min(Math.max(x + distance * size, lower), upper);
        const { values } = yield* evaluator.evaluate(probe);
        const rise = unmet.reduce((sum, residual, i) => sum + (residual && values[i] ** 2 - residual ** 2), 0) / 2;
        // From far away an exponential overflows at once, which is a response too.
        return Math.min(rise, Number.MAX_VALUE);
      },
      room: (sign) => (sign > 0 ? upper - x : x - lower) / size,
      nearest: 8 ** -5,
      farthest: 8 ** 3,
      margin: FAINT * current.value,
    });
    if (trend === 'falling' || trend === 'plateau') return true;
  }
  return false;
}
