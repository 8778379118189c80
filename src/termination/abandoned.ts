/**
 * A peak that narrows to a spike, or an exponential that grows too fast, meets a point or two exactly and loses its effect
 * on all others. The gradient then vanishes term by term, and not as a balance between residuals. The valley that leads
 * back bends too sharply to follow, so the probe looks at the abandoned residuals alone.
 */
import type { Residuals } from '../problem/residuals.js';
import type { Task } from '../run/task.js';
import { classify } from './probe.js';

/** A residual, or its change, is faint below this fraction of the norm of all. */
const FAINT = 1e-5;

/** Whether the residuals that are left respond to one of these variables, but only at a distance. */
export function* hasAbandonedResiduals(evaluator: Residuals, variables: readonly number[]): Task<boolean> {
  const { current, probe, bounds } = evaluator;
  if (variables.length === 0 || current.value === 0) return false;
  const least = FAINT * current.outputs.norm();
  const unmet = current.outputs.values.map((residual) => (Math.abs(residual) > least ? residual : 0));
  const effect = (j: number): number =>
    evaluator.jacobian
      .row(j)
      .values.reduce((sum, slope, i) => sum + Math.abs(slope * unmet[i] * current.x.values[j]), 0);
  if (!unmet.includes(0) || !variables.every((j) => effect(j) <= FAINT * current.value)) return false;
  for (const j of variables) {
    const [x, size] = [current.x.values[j], evaluator.size(j)];
    const [lower, upper] = bounds ? [bounds.lower[j], bounds.upper[j]] : [-Infinity, Infinity];
    const trend = yield* classify({
      *riseAt(distance) {
        probe.x.copyFrom(current.x);
        probe.x.values[j] = Math.min(Math.max(x + distance * size, lower), upper);
        const { values } = yield* evaluator.evaluate(probe);
        return unmet.reduce((sum, residual, i) => sum + (residual && values[i] ** 2 - residual ** 2), 0) / 2;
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
