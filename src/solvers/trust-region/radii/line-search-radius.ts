import { choice, fraction, type Reader, readParameters } from '../../../api/input/parameters.js';
import type { Context, RadiusPart } from '../parts.js';
import { type FirstRadius, firstRadius, growthFactor, LARGEST_RADIUS } from './classical.js';

/** The parameters of {@link lineSearchRadius}. */
export interface LineSearchRadiusParameters {
  /** Δ_0. Default 10. */
  firstRadius?: FirstRadius;
  /** c2, the factor on the radius after a step that was accepted as it stood. Default 2. */
  growth?: number;
  /** c1, the factor on the length of a step that nothing could rescue. Default 0.25. */
  shrink?: number;
  /**
   * The radius after a rescue, which the paper leaves anywhere in [c1‖s‖, Δ]: the length of the step taken, the lower
   * end, or the upper end. Default `'step'`.
   */
  afterRescue?: 'step' | 'shrink' | 'keep';
}

/**
 * Grows after every step that needed no rescue, and else follows the length that the rescue found. Mirzaei and Ashrafi,
 * "Incorporating non-monotone trust region algorithm with line search method for unconstrained optimization", steps 4
 * and 5 of Algorithm 1.
 */
export function lineSearchRadius(parameters?: LineSearchRadiusParameters): RadiusPart<unknown> {
  const rule = readParameters('lineSearchRadius', parameters, lineSearchRadiusReaders());
  return (context) => ({
    first: () => rule.firstRadius(context),
    next({ accepted, rescued, radius, length, step, value, reference, predictedDecrease, noise }) {
      if (!accepted) return rule.shrink * Math.min(length, radius);
      // Growth after a step that passed only by the allowance for rounding would alternate with rejections for ever.
      const fellShort = value >= reference && predictedDecrease > noise;
      if (!rescued) return fellShort ? radius : Math.min(rule.growth * radius, LARGEST_RADIUS);
      if (rule.afterRescue === 'keep') return radius;
      return Math.min(radius, (rule.afterRescue === 'shrink' ? rule.shrink : 1) * step.norm());
    },
  });
}

/** @internal */
export function lineSearchRadiusReaders(): {
  firstRadius: Reader<(context: Context) => number>;
  growth: Reader<number>;
  shrink: Reader<number>;
  afterRescue: Reader<'step' | 'shrink' | 'keep'>;
} {
  return {
    firstRadius: firstRadius(10),
    growth: growthFactor(2),
    shrink: fraction(0.25),
    afterRescue: choice('step', 'shrink', 'keep'),
  };
}
