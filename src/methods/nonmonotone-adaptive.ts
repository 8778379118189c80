import { RootTest } from '../termination/root.js';
import type { FindRootMethod } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { choice, count, flag, fraction, readParameters, share } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { type FirstRadius, firstRadius, LARGEST_RADIUS, POOR } from '../solvers/trust-region/radii/classical.js';
import { firstPowerBelow } from '../solvers/trust-region/radii/power-backtracking.js';
import { slidingMaximum } from '../solvers/trust-region/references/sliding-maximum.js';
import { confirmedByGaussNewton } from '../solvers/trust-region/residuals/confirmed.js';
import { radiusOfOwnSize } from '../solvers/trust-region/residuals/gauss-newton.js';
import { SpectralModel } from '../solvers/trust-region/residuals/spectral-model.js';
import type { Composition } from '../solvers/trust-region/composition.js';
import { TrustRegion } from '../solvers/trust-region/driver.js';
import type { Context, Radius } from '../solvers/trust-region/parts.js';

/** The parameters of {@link nonmonotoneAdaptive}. */
export interface NonmonotoneAdaptiveParameters {
  /** B: JᵀJ, or BFGS updates as in the paper's experiments. Default `'gaussNewton'`. */
  model?: 'gaussNewton' | 'bfgs';
  /** The paper's radius, or that of its baseline. Default `'adaptive'`. */
  rule?: 'adaptive' | 'classical';
  /** M, the number of earlier values that a trial may be held against. Default 2, and 0 for `'classical'`. */
  memory?: number;
  /** ρ, the least ratio that is accepted. Default 0.1. */
  threshold?: number;
  /** β, the power of ‖g‖ in the adaptive radius. Default 0.6. */
  exponent?: number;
  /** c, the factor on the adaptive radius after a rejection. Default 0.5. */
  shrink?: number;
  /** For `'classical'`. By default a step of each variable's own size, and 1 with `scaled: false`. */
  firstRadius?: FirstRadius;
  /**
   * Singular values of J are raised to this fraction of the largest, which keeps B positive definite. Default 2⁻⁵², and
   * 1e-10 with `scaled: false`.
   */
  floor?: number;
  /** Whether every power of c is tried, with a call of F even where the point is the same. Default false. */
  reevaluate?: boolean;
  /** Whether a step is measured by its effect on F, and ‖g‖ against its first value. Default true. */
  scaled?: boolean;
}

/** The floor for the paper's table. It is not the default, since it ends in a crawl at a singular root. */
const UNSCALED_FLOOR = 1e-10;
/** The baseline of section 4. */
const CLASSICAL = { stepShare: 0.125, radiusShare: 0.25, growth: 1.5 };

/** The parameters that mean nothing to a rule. */
const FOREIGN = { adaptive: ['firstRadius'], classical: ['exponent', 'shrink'] } as const;

/**
 * Exact steps within a radius c^p·‖g‖^β·‖B⁻¹‖ that each iteration derives afresh, held against the largest recent
 * residual. Liu, "A non-monotone adaptive trust region algorithm for nonlinear equations".
 */
export function nonmonotoneAdaptive(parameters?: NonmonotoneAdaptiveParameters): FindRootMethod {
  const name = 'nonmonotoneAdaptive';
  const rules = readParameters(name, parameters, {
    model: choice('gaussNewton', 'bfgs'),
    rule: choice('adaptive', 'classical'),
    memory: count(parameters?.rule === 'classical' ? 0 : 2),
    threshold: fraction(0.1),
    exponent: share(0.6),
    shrink: fraction(0.5),
    firstRadius: firstRadius(parameters?.scaled === false ? 1 : radiusOfOwnSize),
    floor: fraction(parameters?.scaled === false ? UNSCALED_FLOOR : Number.EPSILON),
    reevaluate: flag(false),
    scaled: flag(true),
  });
  const { rule, memory, threshold } = rules;
  const foreign = FOREIGN[rule].find((key) => parameters?.[key] !== undefined);
  if (foreign) throw new TypeError(`${foreign} of ${name} does not apply to the rule "${rule}"`);
  const parts: Composition<Residuals, SpectralModel> = {
    model: ({ evaluator }) => new SpectralModel(evaluator, rules),
    scaling: (_, model) => model.begin(),
    step: (_, model) => ({ solve: (radius, step) => model.minimize(radius, step) }),
    reference: slidingMaximum({ memory }),
    acceptance: sufficientDecrease({ threshold }),
    radius: (frame, model) =>
      rule === 'adaptive' ? freshRadius(model, rules) : baselineRadius(frame, rules.firstRadius),
    convergence: (_, { gaussNewton }) => confirmedByGaussNewton(new RootTest(gaussNewton), gaussNewton),
    reevaluates: rules.reevaluate,
  };
  return {
    name,
    solves: { findRoot: true },
    create(evaluator) {
      evaluator.requireDense(name);
      if (evaluator.bounds) throw new RangeError(`${name} cannot keep to bounds. Use levenbergMarquardt.`);
      return new TrustRegion(name, evaluator, parts);
    },
  };
}

type FreshRule = Required<Pick<NonmonotoneAdaptiveParameters, 'exponent' | 'shrink' | 'reevaluate' | 'scaled'>>;

/** Newton's step is at most ‖g‖·‖B⁻¹‖ long, so it is tried first wherever ‖g‖ is below its unit. */
function freshRadius(model: SpectralModel, { exponent, shrink, reevaluate, scaled }: FreshRule): Radius {
  let unit = scaled ? 0 : 1;
  const derive = (): number =>
    Math.min(unit * (model.gradientNorm / unit) ** exponent * model.inverseNorm, LARGEST_RADIUS);
  return {
    first() {
      // A restart comes where the gradient is tiny, and that as the unit would keep all later steps short.
      if (scaled) unit = Math.max(unit, model.gradientNorm) || 1;
      return derive();
    },
    next: (trial) => (trial.accepted ? derive() : reevaluate ? shrink * trial.radius : firstPowerBelow(trial, shrink)),
  };
}

function baselineRadius(context: Context, first: (context: Context) => number): Radius {
  const { stepShare, radiusShare, growth } = CLASSICAL;
  return {
    first: () => first(context),
    next: ({ accepted, referenceRatio, radius, length }) =>
      accepted && referenceRatio >= POOR
        ? Math.min(growth * radius, LARGEST_RADIUS)
        : stepShare * length + radiusShare * radius,
  };
}
