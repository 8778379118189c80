import { FitTest } from '../termination/fit.js';
import type { LeastSquaresMethod } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { choice, count, flag, fraction, readParameters, share } from '../api/input/parameters.js';
import {
  classicalRadius,
  type FirstRadius,
  firstRadius,
  growthFactor,
} from '../solvers/trust-region/radii/classical.js';
import { residualNormRadius } from '../solvers/trust-region/radii/residual-norm-radius.js';
import { slidingMaximum } from '../solvers/trust-region/references/sliding-maximum.js';
import { confirmedByGaussNewton } from '../solvers/trust-region/residuals/confirmed.js';
import { radiusOfOwnSize } from '../solvers/trust-region/residuals/gauss-newton.js';
import { DoglegSecantStep, ExactSecantStep } from '../solvers/trust-region/residuals/secant-steps.js';
import { StructuredSecantModel } from '../solvers/trust-region/residuals/structured-secant.js';
import type { Composition } from '../solvers/trust-region/composition.js';
import { TrustRegion } from '../solvers/trust-region/driver.js';
import type { Acceptance, Context } from '../solvers/trust-region/parts.js';

/** The parameters of {@link structuredSecant}. */
export interface StructuredSecantParameters {
  /**
   * The secant equation: that of Dennis, Martínez and Tapia; of Zhang, Xue and Zhang; or of Zhou and Chen. `'none'`
   * leaves Gauss-Newton. Default `'dmt'`.
   */
  update?: 'dmt' | 'zxz' | 'zch' | 'none';
  /** Whether the learned term shrinks before an update where it has proved too large. Default: as `scaled`. */
  sized?: boolean;
  /** Only `'exact'` keeps to bounds. Default `'exact'`, and the paper's `'doubleDogleg'` with `scaled: false`. */
  step?: 'exact' | 'doubleDogleg' | 'dogleg';
  /** The paper's radius, which follows ‖r‖, or the classical one of its baseline. Default `'residualNorm'`. */
  rule?: 'residualNorm' | 'classical';
  /** N, the number of earlier values that a trial may be held against. Default 5. */
  memory?: number;
  /** θ, the fraction of the largest recent ‖r‖ in the radius. Default 0.5. */
  weight?: number;
  /** η, the least ratio that is accepted. Default 0.1. */
  threshold?: number;
  /** c, the factor on the radius after a rejection. Default 0.5. */
  shrink?: number;
  /** The factor after a good step. Default 2, and 1 for the paper's rule with `scaled: false`. */
  growth?: number;
  /** δ₀. By default a step of each variable's own size. With `scaled: false` it is ½‖r‖², or 1 for the classical rule. */
  firstRadius?: FirstRadius;
  /** Whether a step is measured by its effect on the residuals, so that units do not matter. Default true. */
  scaled?: boolean;
}

/**
 * Adds to JᵀJ a secant estimate of the curvature that Gauss-Newton leaves out, and so converges fast where the
 * residuals stay large. The sum of squares may rise for a while, and the radius follows the norm of the residuals.
 * Croceri, Pizarro and Sottosanto, "An adaptive nonmonotone trust region method based on a structured quasi Newton
 * equation for the nonlinear least squares problem", Algorithm 1.
 */
export function structuredSecant(parameters?: StructuredSecantParameters): LeastSquaresMethod {
  const name = 'structuredSecant';
  const isScaled = parameters?.scaled !== false;
  const isClassical = parameters?.rule === 'classical';
  const rules = readParameters(name, parameters, {
    update: choice('dmt', 'zxz', 'zch', 'none'),
    sized: flag(isScaled),
    step: isScaled ? choice('exact', 'doubleDogleg', 'dogleg') : choice('doubleDogleg', 'dogleg', 'exact'),
    rule: choice('residualNorm', 'classical'),
    memory: count(5),
    weight: share(0.5),
    threshold: fraction(0.1),
    shrink: fraction(0.5),
    growth: growthFactor(isScaled || isClassical ? 2 : 1),
    firstRadius: firstRadius(isScaled ? radiusOfOwnSize : isClassical ? 1 : ({ value }) => value),
    scaled: flag(true),
  });
  if (isClassical && parameters.weight !== undefined) {
    throw new TypeError(`weight of ${name} does not apply to the rule "classical"`);
  }
  const { step, memory, threshold, shrink, growth } = rules;
  const parts: Omit<Composition<Residuals, StructuredSecantModel>, 'model' | 'acceptance'> = {
    step: (_, model) =>
      step === 'exact' ? new ExactSecantStep(model) : new DoglegSecantStep(model, step === 'doubleDogleg'),
    reference: slidingMaximum({ memory }),
    radius: isClassical
      ? classicalRadius({ firstRadius: rules.firstRadius, poor: 0, shrink, growth, basis: 'radius' })
      : residualNormRadius(rules),
    convergence: (_, { gaussNewton }) => confirmedByGaussNewton(new FitTest(gaussNewton), gaussNewton),
  };
  return {
    name,
    solves: { leastSquares: true },
    create(evaluator) {
      evaluator.requireDense(name);
      if (evaluator.bounds && step !== 'exact') {
        throw new RangeError(`${name} cannot keep to bounds with the step "${step}". Use the step "exact".`);
      }
      const model = new StructuredSecantModel(evaluator, rules);
      const acceptance = (context: Context): Acceptance => fallFromReference(context, model, threshold);
      return new TrustRegion(name, evaluator, { ...parts, model: () => model, acceptance });
    },
  };
}

/** (5) and (6): the predicted decrease, too, is measured from the reference. */
function fallFromReference(context: Context, model: StructuredSecantModel, threshold: number): Acceptance {
  return {
    accepts({ step, reference, value, predictedDecrease, noise }) {
      const isEnough = reference - value + noise >= threshold * (reference - context.value + predictedDecrease + noise);
      if (isEnough) model.leave(step);
      return isEnough;
    },
  };
}
