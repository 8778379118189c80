import type { MinimizeMethod } from '../problem/method.js';
import { readFunction } from '../api/input/checks.js';
import { flag, fraction, type Reader, readParameters, withDefault } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { bfgs } from '../solvers/trust-region/models/quasi-newton.js';
import {
  lineSearchRadius,
  type LineSearchRadiusParameters,
  lineSearchRadiusReaders,
} from '../solvers/trust-region/radii/line-search-radius.js';
import {
  resettingMaximum,
  type ResettingMaximumParameters,
  resettingMaximumReaders,
} from '../solvers/trust-region/references/resetting-maximum.js';
import {
  armijoBacktracking,
  type ArmijoBacktrackingParameters,
  armijoBacktrackingReaders,
} from '../solvers/trust-region/rescues/armijo-backtracking.js';
import { steihaugCg } from '../solvers/trust-region/steps/steihaug.js';
import type { ModelPart } from '../solvers/trust-region/parts.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface TrustRegionLineSearchParameters
  extends ResettingMaximumParameters, ArmijoBacktrackingParameters, LineSearchRadiusParameters, ScalingParameters {
  /** B_k. Default `bfgs()`. The paper's is `bfgs({ rescale: false })`. */
  model?: ModelPart;
  /** μ0, the least ratio of a step that is accepted without a search. Default 0.1. */
  threshold?: number;
}

/** The paper gives none. This one gives its count on Diagonal 4, which the usual 0.1 does not. */
const CG_TOLERANCE = 0.01;

/**
 * A nonmonotone BFGS trust region that searches along a rejected step instead of solving again, so that an iteration
 * costs one subproblem and one gradient. Mirzaei and Ashrafi, "Incorporating non-monotone trust region algorithm with
 * line search method for unconstrained optimization", Algorithm 1.
 */
export function trustRegionLineSearch(parameters?: TrustRegionLineSearchParameters): MinimizeMethod {
  const name = 'trustRegionLineSearch';
  const { model, threshold, scaled, memory, gap, mostRises, firstRadius, growth, shrink, afterRescue, ...search } =
    readParameters(name, parameters, {
      ...resettingMaximumReaders(),
      ...armijoBacktrackingReaders(),
      ...lineSearchRadiusReaders(),
      model: withDefault(bfgs(), readFunction as Reader<ModelPart>),
      threshold: fraction(0.1),
      scaled: flag(true),
    });
  return trustRegion({
    name,
    model,
    step: steihaugCg({ tolerance: CG_TOLERANCE }),
    reference: resettingMaximum({ memory, gap, mostRises }),
    acceptance: sufficientDecrease({ threshold }),
    rescue: armijoBacktracking(search),
    radius: lineSearchRadius({ firstRadius, growth, shrink, afterRescue }),
    scaled,
  });
}
