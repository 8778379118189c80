import type { MinimizeMethod } from '../problem/method.js';
import { choice, flag, fraction, positive, readParameters, share, withDefault } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { conicBfgs, type ConicShapeParameters, conicBfgsReaders } from '../solvers/trust-region/models/conic-bfgs.js';
import {
  classicalRadius,
  type FirstRadius,
  firstRadius,
  growthFactor,
  LARGEST_RADIUS,
  thirdOfEachVariable,
} from '../solvers/trust-region/radii/classical.js';
import {
  alternatingConicStep,
  type AlternatingConicStepParameters,
  alternatingConicStepReaders,
  conicDogleg,
} from '../solvers/trust-region/steps/conic-steps.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface ConicAlternatingParameters
  extends ConicShapeParameters, AlternatingConicStepParameters, ScalingParameters {
  /** The solver of the subproblem: the paper's ADCTR, or the DCTR that it compares with. Default `'alternating'`. */
  step?: 'alternating' | 'dogleg';
  /** Δ_0. Default 0.3·√n, a step of about a third of each scaled variable, or the paper's 1 if not `scaled`. */
  firstRadius?: FirstRadius;
  /** Δ̄. The paper's is 10, which puts a distant minimum out of reach. No limit by default. */
  largestRadius?: number;
  /** η_1: a trial is accepted from this ratio on. Default 0.01. */
  threshold?: number;
  /** η_2: the radius grows after a step to the boundary from this ratio on. Default 0.75. */
  good?: number;
  /** δ_1, the factor on the radius after a rejection. Default 0.5. */
  shrink?: number;
  /** δ_2, the factor by which the radius grows. Default 2. */
  growth?: number;
  /** Whether f is called again when a rejected point is proposed again, as the paper counts. Default false. */
  reevaluate?: boolean;
}

/**
 * A quasi-Newton trust region on a conic model, whose subproblem is solved in two turns: along the horizon, and across
 * it. Zhu, Ni and Dang, "A new alternating direction trust region method based on conic model for solving
 * unconstrained optimization", Algorithm 3.1.
 */
export function conicAlternating(parameters?: ConicAlternatingParameters): MinimizeMethod {
  const name = 'conicAlternating';
  const given = readParameters(name, parameters, {
    ...conicBfgsReaders(),
    ...alternatingConicStepReaders(),
    step: choice('alternating', 'dogleg'),
    firstRadius: withDefault(undefined, firstRadius(1)),
    largestRadius: positive(LARGEST_RADIUS),
    threshold: share(0.01),
    good: share(0.75),
    shrink: fraction(0.5),
    growth: growthFactor(2),
    reevaluate: flag(false),
    scaled: flag(true),
  });
  const { horizon, interpolates, rescale, step, poleMargin, threshold, reevaluate, scaled, ...region } = given;
  return trustRegion({
    name,
    scaled,
    reevaluate,
    model: conicBfgs({ horizon, interpolates, rescale }),
    step: step === 'dogleg' ? conicDogleg() : alternatingConicStep({ poleMargin }),
    acceptance: sufficientDecrease({ threshold }),
    radius: classicalRadius({
      ...region,
      firstRadius: region.firstRadius ?? (scaled ? thirdOfEachVariable : 1),
      poor: 0,
      basis: 'radius',
      growsOnBoundaryOnly: true,
    }),
  });
}
