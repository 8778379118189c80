import type { MinimizeMethod } from '../problem/method.js';
import {
  choice,
  flag,
  fraction,
  number,
  positive,
  readParameters,
  share,
  withDefault,
} from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { conicBfgs, type ConicShapeParameters, selfScaling } from '../solvers/trust-region/models/conic-bfgs.js';
import {
  classicalRadius,
  type FirstRadius,
  firstRadius,
  growthFactor,
  LARGEST_RADIUS,
  thirdOfEachVariable,
} from '../solvers/trust-region/radii/classical.js';
import { discountedAverage, exponentialAverage } from '../solvers/trust-region/references/running-averages.js';
import { armijoBacktracking } from '../solvers/trust-region/rescues/armijo-backtracking.js';
import {
  affineScalingStep,
  type AffineScalingStepParameters,
  affineScalingStepReaders,
} from '../solvers/trust-region/steps/affine-scaling.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface ConicAffineScalingParameters
  extends Pick<ConicShapeParameters, 'rescale'>, AffineScalingStepParameters, ScalingParameters {
  /** What the horizon lies along: the last gradient or step. `'none'` is the quadratic NTRLS. Default `'gradient'`. */
  horizon?: 'gradient' | 'step' | 'none';
  /** Whether the model matches f and g at the last point. With `false` b has the printed sign. Default true. */
  interpolates?: boolean;
  /** Whether an update of B with too little curvature is damped, or as in the paper skipped if sᵀy ≤ 0. Default true. */
  damped?: boolean;
  /** Before an update B is scaled down by sᵀy/sᵀBs, but at most by this factor. Default 0.7; the paper has 1. */
  selfScaling?: number;
  /** How the reference (1.6) weighs the past: by a constant μ, or as Zhang and Hager do (1.3). Default `'constant'`. */
  average?: 'constant' | 'discounted';
  /** μ, by default 0.15, or the discount, by default 0.85. With 0 the method is monotone. */
  weight?: number;
  /** Whether a rejected step is searched along (2.15), or only shrinks the radius as in CTR. Default true. */
  lineSearch?: boolean;
  /** λ, the factor on the step in that search. Default 0.5. */
  contraction?: number;
  /** δ, the fraction of the slope that the search asks for. Default 0.2. */
  slopeShare?: number;
  /** Δ_0. Default 0.3·√n, a step of about a third of each scaled variable, or the paper's 5 if not `scaled`. */
  firstRadius?: FirstRadius;
  /** Δ_max. The paper's is 10, which puts a distant minimum out of reach. No limit by default. */
  largestRadius?: number;
  /** η_1: a trial is accepted from this ratio on. Default 0.001. */
  threshold?: number;
  /** η_2: the radius grows from this ratio on. Default 0.75. */
  good?: number;
  /** γ_2, the factor on the radius after a ratio below η_1. Default 0.5. */
  shrink?: number;
  /** γ_3, the factor by which the radius grows. Default 2. */
  growth?: number;
  /** Whether it grows only after a step to the boundary, which stands in for Δ_max. Default true. */
  growsOnBoundaryOnly?: boolean;
  /** How far a variable that starts on a bound is moved inward, up to a quarter of its range. Default 0. */
  inset?: number;
  /** Whether f is called again when a rejected point is proposed again, as the paper counts. Default false. */
  reevaluate?: boolean;
}

/**
 * A nonmonotone trust region on a conic model for bounds, whose steps stay inside them and which searches along a
 * rejected step. Zhao, "Nonmonotone conic trust region method with line search technique for bound constrained
 * optimization", Algorithm 2.1.
 */
export function conicAffineScaling(parameters?: ConicAffineScalingParameters): MinimizeMethod {
  const name = 'conicAffineScaling';
  const given = readParameters(name, parameters, {
    ...affineScalingStepReaders(),
    horizon: choice('gradient', 'step', 'none'),
    interpolates: flag(true),
    rescale: flag(true),
    damped: flag(true),
    selfScaling: selfScaling(0.7),
    average: choice('constant', 'discounted'),
    weight: share(undefined),
    lineSearch: flag(true),
    contraction: fraction(0.5),
    slopeShare: fraction(0.2),
    firstRadius: withDefault(undefined, firstRadius(5)),
    largestRadius: positive(LARGEST_RADIUS),
    threshold: share(0.001),
    good: share(0.75),
    shrink: fraction(0.5),
    growth: growthFactor(2),
    growsOnBoundaryOnly: flag(true),
    inset: number(0, 'a finite number from 0', (value) => value >= 0 && value < Infinity),
    reevaluate: flag(false),
    scaled: flag(true),
  });
  const { horizon, interpolates, rescale, damped, region, horizonLimit, largestDistance, weight, threshold } = given;
  const { contraction, slopeShare, largestRadius, good, shrink, growth, growsOnBoundaryOnly, scaled } = given;
  const method = trustRegion({
    name,
    scaled,
    reevaluate: given.reevaluate,
    model: conicBfgs({ horizon, interpolates, rescale, damped, selfScaling: given.selfScaling, secant: 'conic' }),
    step: affineScalingStep({ region, horizonLimit, largestDistance, mostCorrections: given.mostCorrections }),
    reference:
      given.average === 'constant'
        ? exponentialAverage({ weight: weight ?? 0.15, settles: false })
        : discountedAverage({ discount: weight ?? 0.85 }),
    acceptance: sufficientDecrease({ threshold }),
    // The whole step has just failed a weaker test. The curvature condition (2.16) is left out: no shorter step need meet it.
    rescue: given.lineSearch ? armijoBacktracking({ firstMultiple: contraction, contraction, slopeShare }) : undefined,
    radius: classicalRadius({
      firstRadius: given.firstRadius ?? (scaled ? thirdOfEachVariable : 5),
      largestRadius,
      poor: threshold,
      good,
      shrink,
      growth,
      basis: 'radius',
      growsOnBoundaryOnly,
    }),
  });
  return { ...method, inset: () => given.inset };
}
