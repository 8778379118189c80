/**
 * The acceptance test and the radius rule of Xiao and Zhou, "Nonmonotone trust region methods with curvilinear path in
 * unconstrained optimization", Algorithm 2.2. Both turn on the shortfall μ̄ − ρ of the ratio from a relaxed threshold.
 */
import { choice, fraction, number, readParameters, share } from '../../../api/input/parameters.js';
import type { AcceptancePart, Context, RadiusPart, Trial } from '../parts.js';
import { type FirstRadius, firstRadius, growthFactor, LARGEST_RADIUS } from '../radii/classical.js';
import { type RadiusLimit, radiusLimit, sizeOfPoint } from '../radii/radius-limit.js';

/** The parameters of {@link relaxedRatio}. */
export interface RelaxedRatioParameters {
  /** μ, the ratio at which a trial is always accepted. Default 0.7. */
  threshold?: number;
  /** γ: a trial is also accepted γδ‖g‖ below the reference value. Default 1e-3; Infinity leaves only the ratio. */
  gradientShare?: number;
  /**
   * What δ is: the radius, as in the paper's tables, or the length of the step, as in its printed Step 2. Default
   * `'radius'`.
   */
  basis?: 'radius' | 'step';
}

/** The parameters of {@link nearMissRadius}. */
export interface NearMissRadiusParameters extends RelaxedRatioParameters {
  /** η: a ratio that falls short by less than this is a near miss. Default 0.1. */
  nearMiss?: number;
  /** γ₁, the factor on δ after a near miss. Default 0.75. */
  nearShrink?: number;
  /** The factor on δ after any other miss. Default 0.5. */
  shrink?: number;
  /** γ₂, the factor on δ after every accepted trial. Default 2. */
  growth?: number;
  /** Δ₀. Default 0.1·√n. */
  firstRadius?: FirstRadius;
  /** Δ̄. Default max(‖x‖, √n) at each point. */
  largestRadius?: RadiusLimit;
}

/**
 * The first step, as a fraction of each scaled variable. It is short because the radius doubles whatever the ratio, and
 * because nearly any step passes while f at the start is the reference.
 */
const FIRST_SHARE = 0.1;

const ratioReaders = {
  threshold: fraction(0.7),
  gradientShare: number(1e-3, 'a positive number or Infinity', (value) => value > 0),
  basis: choice('radius', 'step'),
};

/** @internal */
export const nearMissReaders = {
  ...ratioReaders,
  nearMiss: share(0.1),
  nearShrink: fraction(0.75),
  shrink: fraction(0.5),
  growth: growthFactor(2),
  firstRadius: firstRadius(({ n }) => FIRST_SHARE * Math.sqrt(n)),
  largestRadius: radiusLimit(sizeOfPoint),
};

/** Accepts a trial whose ratio reaches μ, or whose value is γδ‖g‖ below the reference: (2.9) to (2.11). */
export function relaxedRatio(parameters?: RelaxedRatioParameters): AcceptancePart {
  const test = readParameters('relaxedRatio', parameters, ratioReaders);
  return (context) => ({ accepts: (trial) => shortfall(test, context, trial) <= 0 });
}

/**
 * Grows after every accepted trial, however poor its ratio, and shrinks gently after one that nearly passed the test
 * of `relaxedRatio` with the same parameters: Steps 5 and 6.
 */
export function nearMissRadius(parameters?: NearMissRadiusParameters): RadiusPart<unknown> {
  const rule = readParameters('nearMissRadius', parameters, nearMissReaders);
  return (context) => ({
    first: () => Math.min(rule.firstRadius(context), rule.largestRadius(context)),
    next(trial) {
      const basis = basisOf(rule, trial);
      if (trial.rescued) return rule.shrink * basis;
      if (trial.accepted) return Math.min(rule.growth * basis, rule.largestRadius(context), LARGEST_RADIUS);
      return (shortfall(rule, context, trial) < rule.nearMiss ? rule.nearShrink : rule.shrink) * basis;
    },
  });
}

function basisOf({ basis }: Required<RelaxedRatioParameters>, { radius, length }: Trial): number {
  return basis === 'radius' ? radius : length;
}

/** μ̄ − ρ, at the point that the trial starts from. */
function shortfall(test: Required<RelaxedRatioParameters>, { gradient }: Context, trial: Trial): number {
  const { ratio, referenceRatio, predictedDecrease, noise } = trial;
  const demanded = test.gradientShare * basisOf(test, trial) * gradient.norm();
  const fromThreshold = test.threshold - ratio;
  // At g = 0 an infinite factor demands NaN, which must leave the ratio alone to decide.
  return demanded < Infinity
    ? Math.min(fromThreshold, demanded / (predictedDecrease + noise) - referenceRatio)
    : fromThreshold;
}
