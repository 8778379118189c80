import { flag, fraction, readParameters, share } from '../../../api/input/parameters.js';
import type { RadiusPart } from '../parts.js';
import { type FirstRadius, firstRadius, GOOD, gradientNorm, growthFactor, LARGEST_RADIUS, POOR } from './classical.js';

/** The parameters of {@link parabolicRadius}. */
export interface ParabolicRadiusParameters {
  /** Default ‖g‖. */
  firstRadius?: FirstRadius;
  /** η1: below this ratio the radius shrinks. Default 0.25. */
  poor?: number;
  /** η2: from this ratio on it does not. Default 0.75. */
  good?: number;
  /** σ1: the least factor that shrinks it. Default 0.25. */
  sharpShrink?: number;
  /** σ2: the largest factor that shrinks it. Default 0.5. */
  shrink?: number;
  /** σ3: the largest factor. Default 4. */
  growth?: number;
  /**
   * Whether a step to the boundary counts as no shorter than the radius. Default true: a preconditioned region has a
   * norm of its own, and a radius that followed the Euclidean length might never grow again.
   */
  ownNorm?: boolean;
}

/**
 * Aims at the minimum of the parabola along the step, within limits that the ratio sets. Lin and Moré, "Newton's method
 * for large bound-constrained optimization problems", section 6.
 */
export function parabolicRadius(parameters?: ParabolicRadiusParameters): RadiusPart<unknown> {
  const rule = readParameters('parabolicRadius', parameters, {
    firstRadius: firstRadius(gradientNorm),
    poor: share(POOR),
    good: share(GOOD),
    sharpShrink: fraction(0.25),
    shrink: fraction(0.5),
    growth: growthFactor(4),
    ownNorm: flag(true),
  });
  const { poor, good, sharpShrink, shrink, growth, ownNorm } = rule;
  return (context) => ({
    first: () => rule.firstRadius(context),
    next({ accepted, referenceRatio, radius, length, onBoundary, slope, decrease }) {
      const bend = -decrease - slope;
      const factor = bend > 0 ? Math.max(sharpShrink, -slope / (2 * bend)) : growth;
      const aim = factor * (ownNorm && onBoundary ? Math.max(length, radius) : length);
      if (!accepted) return Math.min(aim, shrink * radius);
      const most = Math.min((referenceRatio < poor ? shrink : growth) * radius, LARGEST_RADIUS);
      return Math.max((referenceRatio < good ? sharpShrink : 1) * radius, Math.min(aim, most));
    },
  });
}
