import type { MinimizeMethod } from '../problem/method.js';
import { choice, count, flag, fraction, positive, readParameters, share } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { limitedMemory } from '../solvers/trust-region/models/quasi-newton.js';
import {
  classicalRadius,
  type FirstRadius,
  firstRadius,
  gradientNorm,
  thirdOfEachVariable,
} from '../solvers/trust-region/radii/classical.js';
import {
  gradientNormRadius,
  type GradientNormRadiusParameters,
  gradientNormReaders,
} from '../solvers/trust-region/radii/gradient-norm-radius.js';
import { modelMinimumRadius } from '../solvers/trust-region/radii/model-minimum-radius.js';
import { steihaugCg } from '../solvers/trust-region/steps/steihaug.js';
import type { RadiusPart } from '../solvers/trust-region/parts.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface AdaptiveRadiusParameters extends GradientNormRadiusParameters, ScalingParameters {
  /**
   * The paper's rule (ATRN), or one of its baselines: the classical rule (TTR), or Shi and Guo's (ATRS).
   * Default `'gradientNorm'`.
   */
  rule?: 'gradientNorm' | 'classical' | 'modelMinimum';
  /** Δ₀. Default 0.3·√n. With `scaled: false` it is ‖g₀‖, or 10 for the classical rule. */
  firstRadius?: FirstRadius;
  /** μ₁, the least ratio that is accepted. Default 1e-5, and 0.1 for `'modelMinimum'`. */
  threshold?: number;
  /** γ₁, the factor after a rejection. Default 0.25, and 0.75 for `'modelMinimum'`. */
  shrink?: number;
  /** m, the number of pairs in the model. Default 5. */
  modelMemory?: number;
  /** What a pair with sᵀy ≤ 0 does: a damped update, or nothing as in the paper. Default `'damp'`. */
  concave?: 'damp' | 'skip';
  /** The root mean square of the first scaled gradient's entries, which sets the length that R means. Default 1e8. */
  gradientSize?: number;
  /** The `tolerance` of `steihaugCg`. Default 1e-6, and the paper's 0.01 with `scaled: false`. */
  stepTolerance?: number;
  /** Whether f is called again when a rejected point is proposed again, as the paper counts. Default false. */
  reevaluate?: boolean;
}

type Rule = NonNullable<AdaptiveRadiusParameters['rule']>;

/** The constants of section 4. */
const PUBLISHED = { threshold: 1e-5, modelMinimumThreshold: 0.1, classicalRadius: 10, stepTolerance: 0.01 };
/**
 * A gradient's norm stands for the way that is left only if the curvature is about 1, and a run crawls where it is
 * less. With this size of the first gradient, the curvature may fall about as much before that happens.
 */
const GRADIENT_SIZE = 1e8;
/** The model has at most 2m + 1 distinct eigenvalues, so an accurate step takes few products. */
const STEP_TOLERANCE = 1e-6;

/** The parameters that mean nothing to a rule. */
const FOREIGN: Record<Rule, (keyof GradientNormRadiusParameters)[]> = {
  gradientNorm: [],
  classical: ['memory', 'weight', 'poor', 'poorShare'],
  modelMinimum: ['memory', 'weight', 'poor', 'poorShare', 'good', 'growth', 'basis'],
};

/**
 * Steihaug steps on a limited-memory BFGS model, within a radius that follows the recent norms of the gradient. It
 * needs memory in proportion to the number of variables. Esmaeili and Kimiaei, "An improved adaptive trust-region
 * method for unconstrained optimization", Algorithm 1.
 */
export function adaptiveRadius(parameters?: AdaptiveRadiusParameters): MinimizeMethod {
  const name = 'adaptiveRadius';
  const isUnscaled = parameters?.scaled === false;
  const publishedRadius = parameters?.rule === 'classical' ? PUBLISHED.classicalRadius : gradientNorm;
  const read = readParameters(name, parameters, {
    ...gradientNormReaders,
    rule: choice('gradientNorm', 'classical', 'modelMinimum'),
    firstRadius: firstRadius(isUnscaled ? publishedRadius : thirdOfEachVariable),
    threshold: share(parameters?.rule === 'modelMinimum' ? PUBLISHED.modelMinimumThreshold : PUBLISHED.threshold),
    shrink: fraction(undefined),
    modelMemory: count(5, 1),
    concave: choice('damp', 'skip'),
    gradientSize: positive(GRADIENT_SIZE),
    stepTolerance: fraction(isUnscaled ? PUBLISHED.stepTolerance : STEP_TOLERANCE),
    reevaluate: flag(false),
    scaled: flag(true),
  });
  const { rule, threshold, modelMemory, concave, gradientSize, stepTolerance, reevaluate, scaled, ...constants } = read;
  const foreign = FOREIGN[rule].find((key) => parameters?.[key] !== undefined);
  if (foreign) throw new TypeError(`${foreign} of ${name} does not apply to the rule "${rule}"`);
  return trustRegion({
    name,
    model: limitedMemory({ memory: modelMemory, concave, firstCurvature: scaled ? undefined : 1 }),
    step: steihaugCg({ tolerance: stepTolerance }),
    acceptance: sufficientDecrease({ threshold }),
    radius: radiusOf(rule, constants),
    gradientSize,
    reevaluate,
    scaled,
  });
}

function radiusOf(rule: Rule, constants: GradientNormRadiusParameters): RadiusPart {
  if (rule === 'gradientNorm') return gradientNormRadius(constants);
  const { firstRadius, shrink, good, growth, basis } = constants;
  if (rule === 'modelMinimum') return modelMinimumRadius({ firstRadius, shrink });
  return classicalRadius({ firstRadius, shrink, poor: 0, good, growth, basis });
}
