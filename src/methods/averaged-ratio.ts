import type { MinimizeMethod } from '../problem/method.js';
import { choice, flag, fraction, readParameters, share } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { bfgs } from '../solvers/trust-region/models/quasi-newton.js';
import {
  averagedRadius,
  type AveragingParameters,
  averagingReaders,
} from '../solvers/trust-region/radii/averaged-radius.js';
import {
  classicalRadius,
  type FirstRadius,
  firstRadius,
  gradientNorm,
  thirdOfEachVariable,
} from '../solvers/trust-region/radii/classical.js';
import { stepLengthRadius, type StepLengthRadiusParameters } from '../solvers/trust-region/radii/step-length-radius.js';
import { exactStep } from '../solvers/trust-region/steps/exact-step.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface AveragedRatioParameters extends AveragingParameters, StepLengthRadiusParameters, ScalingParameters {
  /** What the average drives: `stepLengthRadius`, or Δ/4, Δ and 2Δ, which is within (2.2). Default `'stepLength'`. */
  rule?: 'stepLength' | 'classical';
  /** Δ₁. Default 0.3·√n, and ‖g₁‖ with `scaled: false`. */
  firstRadius?: FirstRadius;
  /** What a pair with sᵀy ≤ 0 does: a damped update, or nothing. Default `'damp'`. */
  concave?: 'damp' | 'skip';
  /** The `tolerance` of `exactStep`. By default its own. */
  stepTolerance?: number;
}

/**
 * Exact steps on a BFGS model, within a radius that follows an average of the recent ratios. Any step that lowers f is
 * accepted. Dai and Xu, "A new family of trust region algorithms for unconstrained optimization", Algorithm 2.1.
 */
export function averagedRatio(parameters?: AveragedRatioParameters): MinimizeMethod {
  const name = 'averagedRatio';
  const { rule, concave, stepTolerance, scaled, ...rest } = readParameters(name, parameters, {
    ...averagingReaders,
    rule: choice('stepLength', 'classical'),
    firstRadius: firstRadius(parameters?.scaled === false ? gradientNorm : thirdOfEachVariable),
    poor: share(undefined),
    good: share(undefined),
    concave: choice('damp', 'skip'),
    stepTolerance: fraction(undefined),
    scaled: flag(true),
  });
  const { weight, window, clamped, shrinksOnRejection, ...limits } = rest;
  const inner = rule === 'classical' ? classicalRadius({ ...limits, basis: 'radius' }) : stepLengthRadius(limits);
  return trustRegion({
    name,
    model: bfgs({ rescale: false, concave }),
    step: exactStep({ tolerance: stepTolerance }),
    acceptance: sufficientDecrease({ threshold: 0 }),
    radius: averagedRadius({ weight, window, clamped, shrinksOnRejection, rule: inner }),
    scaled,
  });
}
