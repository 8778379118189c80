import type { MinimizeMethod } from '../problem/method.js';
import { choice, flag, fraction, readParameters, share } from '../api/input/parameters.js';
import {
  gradientFilter,
  type GradientFilterParameters,
  gradientFilterReaders,
} from '../solvers/trust-region/acceptance/gradient-filter.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { exactHessian } from '../solvers/trust-region/models/hessian.js';
import {
  classicalRadius,
  type FirstRadius,
  firstRadius,
  growthFactor,
  thirdOfEachVariable,
} from '../solvers/trust-region/radii/classical.js';
import { retrospectiveRadius } from '../solvers/trust-region/radii/retrospective-radius.js';
import { exactStep } from '../solvers/trust-region/steps/exact-step.js';
import { steihaugCg } from '../solvers/trust-region/steps/steihaug.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface FilterRetrospectiveParameters extends GradientFilterParameters, ScalingParameters {
  /** Whether there is a filter. Without one, a trial needs a ratio of `threshold`. Default true. */
  filter?: boolean;
  /** λ, the fraction of the retrospective ratio in the one that sets the radius. Default 0.5. */
  weight?: number;
  /** Δ₀. Default 0.3·√n, and the paper's 1 with `scaled: false`. */
  firstRadius?: FirstRadius;
  /** η₁. The radius shrinks below this ratio. Default 0.1. */
  poor?: number;
  /** η₂. It grows from this ratio on. Default 0.9. */
  good?: number;
  /** γ₁. Default 0.25. */
  shrink?: number;
  /** γ₃. Default 2. */
  growth?: number;
  /** What these factors multiply: the length of the step, or the radius as in the paper. Default `'step'`. */
  basis?: 'step' | 'radius';
  /** The `tolerance` of `exactStep`, or of `steihaugCg` where the Hessian comes as products. By default theirs. */
  stepTolerance?: number;
  /** Whether f is called again when a rejected point is proposed again, as the paper does. Default false. */
  reevaluate?: boolean;
}

/**
 * Newton's method in a trust region, which accepts a step that improves some component of the gradient even if f
 * rises, and sets the radius by how well both the old and the new model explain the step. Chen, Sun, de Sampaio and
 * Yuan, "A modified filter retrospective trust region method for unconstrained optimization", Algorithm 2.3.
 */
export function filterRetrospective(parameters?: FilterRetrospectiveParameters): MinimizeMethod {
  const name = 'filterRetrospective';
  const { scaled, filter, weight, stepTolerance, reevaluate, ...rest } = readParameters(name, parameters, {
    ...gradientFilterReaders,
    filter: flag(true),
    weight: share(0.5),
    firstRadius: firstRadius(parameters?.scaled === false ? 1 : thirdOfEachVariable),
    poor: share(0.1),
    good: share(0.9),
    shrink: fraction(0.25),
    growth: growthFactor(2),
    basis: choice('step', 'radius'),
    stepTolerance: fraction(undefined),
    reevaluate: flag(false),
    scaled: flag(true),
  });
  const { threshold, margin, marginNorm, adds, headroom, mostEntries, ...factors } = rest;
  return trustRegion({
    name,
    model: exactHessian(),
    step: (context, model) =>
      (model.isHessianMatrix ? exactStep : steihaugCg)({ tolerance: stepTolerance })(context, model),
    acceptance: filter
      ? gradientFilter({ threshold, margin, marginNorm, adds, headroom, mostEntries })
      : sufficientDecrease({ threshold }),
    radius: retrospectiveRadius({ weight, rule: classicalRadius(factors) }),
    reevaluate,
    scaled,
  });
}
