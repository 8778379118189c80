import { fraction, positive, type Reader, readParameters, share } from '../../../api/input/parameters.js';
import type { Context, RadiusPart, Trial } from '../parts.js';
import { type FirstRadius, firstRadius, growthFactor, LARGEST_RADIUS } from './classical.js';

/** The parameters of {@link fiveBandRadius}. */
export interface FiveBandRadiusParameters {
  /** Δ_1. Default 1. */
  firstRadius?: FirstRadius;
  /** η4. Below this ratio the factor is `sharpShrink`. Default 0.001. */
  veryPoor?: number;
  /** η1. Below this ratio the factor is `shrink`. Default 0.1. */
  poor?: number;
  /** η2. From this ratio on the factor is `growth`. Default 0.75. */
  good?: number;
  /** η3. From this ratio on the factor is `cautiousGrowth`. Default 1.5. */
  tooGood?: number;
  /** α4. Default 0.25. Equal to `shrink`, it gives the paper's starred methods. */
  sharpShrink?: number;
  /** α1. Default 0.5. */
  shrink?: number;
  /** α2. Default 2. */
  growth?: number;
  /** α3. Default 1.5. */
  cautiousGrowth?: number;
}

type Rule = Required<Omit<FiveBandRadiusParameters, 'firstRadius'>> & { firstRadius: (context: Context) => number };

/**
 * Multiplies the radius by one of five factors, as the ratio from the reference value is very poor, poor, fair, good,
 * or so large that the model must be wrong. Xu and An, "A Trust Region Method with Regularized Barzilai-Borwein
 * Step-Size for Large-Scale Unconstrained Optimization", equation (21).
 */
export function fiveBandRadius(parameters?: FiveBandRadiusParameters): RadiusPart<unknown> {
  const rule = readParameters('fiveBandRadius', parameters, fiveBandRadiusReaders());
  const { veryPoor, poor, good, tooGood } = rule;
  if (veryPoor > poor || poor > good || good > tooGood) {
    throw new RangeError(
      `veryPoor, poor, good and tooGood must be in rising order, but are ${veryPoor}, ${poor}, ${good} and ${tooGood}`,
    );
  }
  return (context) => ({
    first: () => rule.firstRadius(context),
    next: (trial) => Math.min(factorAfter(trial, rule) * trial.radius, LARGEST_RADIUS),
  });
}

/** @internal */
export function fiveBandRadiusReaders(): { [Name in keyof Rule]: Reader<Rule[Name]> } {
  return {
    firstRadius: firstRadius(1),
    veryPoor: share(0.001),
    poor: fraction(0.1),
    good: share(0.75),
    tooGood: positive(1.5),
    sharpShrink: fraction(0.25),
    shrink: fraction(0.5),
    growth: growthFactor(2),
    cautiousGrowth: growthFactor(1.5),
  };
}

function factorAfter({ accepted, referenceRatio }: Trial, rule: Rule): number {
  if (!(referenceRatio >= rule.veryPoor)) return rule.sharpShrink;
  if (!accepted || referenceRatio < rule.poor) return rule.shrink;
  if (referenceRatio < rule.good) return 1;
  return referenceRatio < rule.tooGood ? rule.growth : rule.cautiousGrowth;
}
