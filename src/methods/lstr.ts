import { RootTest } from '../termination/root.js';
import type { FindRootMethod } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import {
  choice,
  count,
  flag,
  fraction,
  number,
  positive,
  readParameters,
  share,
  withDefault,
} from '../api/input/parameters.js';
import { growthFactor } from '../solvers/trust-region/radii/classical.js';
import { residualRadius } from '../solvers/trust-region/radii/residual-radius.js';
import { slidingMaximum } from '../solvers/trust-region/references/sliding-maximum.js';
import { watchdog } from '../solvers/trust-region/references/watchdog.js';
import { interpolatingBacktracking } from '../solvers/trust-region/rescues/interpolating-backtracking.js';
import {
  GaussNewtonModel,
  levenbergMarquardtStep,
  radiusOfOwnSize,
} from '../solvers/trust-region/residuals/gauss-newton.js';
import { newtonFirst } from '../solvers/trust-region/residuals/newton-first.js';
import { TruncatedGaussNewtonStep } from '../solvers/trust-region/residuals/truncated-gauss-newton.js';
import { UnscaledModel } from '../solvers/trust-region/residuals/unscaled-model.js';
import { PRODUCTS_PER_VARIABLE } from '../solvers/trust-region/steps/steihaug.js';
import type { Composition } from '../solvers/trust-region/composition.js';
import { TrustRegion } from '../solvers/trust-region/driver.js';
import type { Context, Step } from '../solvers/trust-region/parts.js';

/** The parameters of {@link lstr}. */
export interface LstrParameters {
  /**
   * How ‖F‖ becomes a radius. `'radius'` multiplies it by κ = max(1, max(1, ‖x_0‖)/‖F_0‖), `'columns'` also weighs each
   * variable by its column of J, and `'none'` is the paper's. Default `'radius'`.
   */
  scaling?: 'radius' | 'columns' | 'none';
  /** Whether a dense Jacobian is factored for exact steps, in place of conjugate gradients. By default, unless `stepTolerance` is given. */
  factorize?: boolean;
  /** Conjugate gradients end at this fraction of ‖g‖. `'forcing'` is the paper's 0.1·min(1/(k + 1), ‖g‖). Default 1e-10. */
  stepTolerance?: number | 'forcing';
  /** The most steps of conjugate gradients per variable. Default 3; the paper's table has 1. */
  productsPerVariable?: number;
  /** The radius after a successful step: (9), or that of the baseline TTR, ATRZ or ATRF. Default `'nonmonotone'`. */
  rule?: 'nonmonotone' | 'classical' | 'power' | 'proportional';
  /** Whether a poor step is searched along, or else rejected. By default true only with the `'nonmonotone'` rule. */
  lineSearch?: boolean;
  /** N, the number of earlier values of ‖F‖ that the radius and the search remember. Default 10. */
  memory?: number;
  /** The search turns monotone after this many steps without a new lowest ‖F‖. Default 10; the paper has Infinity. */
  patience?: number;
  /** μ_1: a step is poor below this ratio. Default 0.1. */
  threshold?: number;
  /** μ_2: the radius is enlarged from this ratio on. Default 0.9. */
  good?: number;
  /** η_1, the factor on the radius after a poor step. Default 0.25. */
  shrink?: number;
  /** What that factor multiplies: the radius as in (9), or the step as in section 4 and by default with `'classical'`. */
  basis?: 'radius' | 'step';
  /** η_2, the factor of the enlargement. Default 3. */
  growth?: number;
  /** δ of the `'power'` radius ‖F‖^δ. Default 0.6, which gives the counts of the paper. */
  exponent?: number;
  /** M of the `'proportional'` radius M‖F‖. Default 1000. */
  multiple?: number;
  /** γ, the fraction of the slope that the search asks for. Default 1e-4. */
  slopeShare?: number;
  /** σ_1, the least factor on the step in the search. Default 0.1. */
  leastContraction?: number;
  /** σ_2, the largest. Default 0.5. */
  largestContraction?: number;
}

type Settings = Required<LstrParameters>;

const NAME = 'lstr';
/** The paper's loose rule fails where J is ill-conditioned, since the normal equations square its condition. */
const ACCURATE = 1e-10;

/**
 * A trust region for equations that solves one subproblem per iteration: a poor step is searched along, and the radius
 * follows the largest recent ‖F‖. It needs only products with the Jacobian. Amini, Shiker and Kimiaei, "A line search
 * trust-region algorithm with nonmonotone adaptive radius for a system of nonlinear equations", Algorithm 1.
 */
export function lstr(parameters?: LstrParameters): FindRootMethod {
  const settings = readLstrParameters(parameters);
  const { threshold, slopeShare, lineSearch } = settings;
  const isScaled = settings.scaling === 'columns';
  const parts: Composition<Residuals, GaussNewtonModel> = {
    model: ({ evaluator }) => (isScaled ? new GaussNewtonModel(evaluator) : new UnscaledModel(evaluator)),
    step: (_, model) => accurateStep(model, settings),
    reference: watchdog(slidingMaximum({ memory: settings.memory }), settings.patience),
    // The ratio (4) is the monotone one. The second test is the line search (5) at α = 1.
    acceptance: () => ({
      accepts: ({ ratio, value, reference, slope }) =>
        (ratio >= threshold && ratio > 0) || (lineSearch && value <= reference + slopeShare * slope),
    }),
    rescue: lineSearch ? interpolatingBacktracking(settings) : undefined,
    radius: (frame) =>
      residualRadius(
        frame,
        settings,
        settings.scaling === 'none' ? undefined : (norm) => lengthOf(norm, frame, isScaled),
      ),
    convergence: ({ evaluator }, model) => new RootTest(isScaled ? model : new GaussNewtonModel(evaluator)),
  };
  return {
    name: NAME,
    solves: { findRoot: true },
    create(evaluator) {
      if (evaluator.bounds) throw new RangeError(`${NAME} cannot keep to bounds. Use strscne or levenbergMarquardt.`);
      return new TrustRegion(NAME, evaluator, parts);
    },
  };
}

function readLstrParameters(parameters: LstrParameters | undefined): Settings {
  const given = readParameters(NAME, parameters, {
    scaling: choice('radius', 'columns', 'none'),
    factorize: withDefault(undefined, flag(true)),
    stepTolerance: (name, input) => (typeof input === 'string' ? choice('forcing') : fraction(ACCURATE))(name, input),
    productsPerVariable: positive(PRODUCTS_PER_VARIABLE),
    rule: choice('nonmonotone', 'classical', 'power', 'proportional'),
    lineSearch: withDefault(undefined, flag(true)),
    memory: count(10),
    patience: number(10, 'at least 1', (value) => value >= 1),
    threshold: share(0.1),
    good: share(0.9),
    shrink: fraction(0.25),
    basis: withDefault(undefined, choice('radius', 'step')),
    growth: growthFactor(3),
    exponent: fraction(0.6),
    multiple: positive(1000),
    slopeShare: fraction(1e-4),
    leastContraction: fraction(0.1),
    largestContraction: fraction(0.5),
  });
  const { rule, leastContraction: least, largestContraction: largest } = given;
  if (least > largest) {
    throw new RangeError(`leastContraction of ${NAME} must be at most largestContraction, ${largest}, but is ${least}`);
  }
  return {
    ...given,
    factorize: given.factorize ?? parameters?.stepTolerance === undefined,
    lineSearch: given.lineSearch ?? rule === 'nonmonotone',
    basis: given.basis ?? (rule === 'classical' ? 'step' : 'radius'),
  };
}

function accurateStep(model: GaussNewtonModel, { factorize, stepTolerance, productsPerVariable }: Settings): Step {
  const { monitor, n, form } = model.evaluator;
  if (factorize && form === 'dense') return newtonFirst(model, levenbergMarquardtStep(model));
  return new TruncatedGaussNewtonStep(model, {
    tolerance: (size) =>
      stepTolerance === 'forcing' ? 0.1 * Math.min(1 / (monitor.iterations + 1), size) : stepTolerance,
    mostProducts: Math.ceil(productsPerVariable * n),
  });
}

/** The paper's radius has the units of F, so that a system in small units cannot move. */
function lengthOf(norm: number, context: Context, isScaled: boolean): number {
  return isScaled ? radiusOfOwnSize(context) : Math.max(norm, 1, context.pointNorm);
}
