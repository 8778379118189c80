import type { Gateway } from '../gateway/gateway.js';
import type { Context, Radius, Trial } from '../trust-region/parts.js';

/** The usual bounds of a poor and of a good ratio. */
const POOR = 0.25;
const GOOD = 0.75;
/** A model's relative error grows with the step. One that was nearly exact earns the radius at which it would be this. */
const HARMLESS_ERROR = 0.01;
const MOST_GROWTH = 100;

/**
 * Grows after a good step, and after a poor one shrinks to the minimum of a parabola along it, within a tenth and a
 * half of its length. Moré, "The Levenberg-Marquardt algorithm: implementation and theory", section 7.
 */
export function interpolatingRadius<G extends Gateway>(
  first: (context: Context<G>) => number,
  { growth = 2 } = {},
): (context: Context<G>) => Radius {
  return (context) => ({
    first: () => first(context),
    next(trial) {
      if (!trial.accepted || trial.referenceRatio < POOR)
        return shrinkFactor(trial) * Math.min(trial.length, trial.radius);
      if (trial.ratio < GOOD) return trial.radius;
      const earned = trial.onBoundary ? Math.min(HARMLESS_ERROR / Math.abs(1 - trial.ratio), MOST_GROWTH) : 0;
      return Math.max(trial.radius, Math.max(growth, earned) * trial.length);
    },
  });
}

function shrinkFactor({ slope, decrease }: Readonly<Trial>): number {
  const minimum = slope / (2 * (decrease + slope));
  return minimum > 0.1 ? Math.min(minimum, 0.5) : decrease >= 0 ? 0.5 : 0.1;
}
