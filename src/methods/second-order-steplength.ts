import type { MinimizeMethod } from '../problem/method.js';
import { count, flag, readParameters } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { exactHessian } from '../solvers/trust-region/models/hessian.js';
import {
  ceilingRadius,
  type RadiusLimit,
  radiusLimit,
  sizeOfPoint,
} from '../solvers/trust-region/radii/radius-limit.js';
import { slidingMaximum } from '../solvers/trust-region/references/sliding-maximum.js';
import {
  curvedSearch,
  type CurvedSearchParameters,
  searchReaders,
} from '../solvers/trust-region/rescues/curved-search.js';
import { descentPair, type DescentPairParameters, pairReaders } from '../solvers/trust-region/steps/descent-pair.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface SecondOrderSteplengthParameters
  extends ScalingParameters, DescentPairParameters, CurvedSearchParameters {
  /** M, the number of earlier values of f that a trial is held against. Default 10; 0 gives McCormick's rule. */
  memory?: number;
  /** The longest step. Default max(‖x‖, √n) at each point; the paper has Infinity. */
  largestRadius?: RadiusLimit;
}

/**
 * Newton's method with a nonmonotone search along a curve that follows negative curvature, so that it leaves a saddle
 * even from the saddle itself. Zhou and Sun, "A nonmonotone second-order steplength method for unconstrained
 * minimization", Algorithm 2.3.
 */
export function secondOrderSteplength(parameters?: SecondOrderSteplengthParameters): MinimizeMethod {
  const { memory, scaled, largestRadius, threshold, contraction, mostTrials, ...pair } = readParameters(
    'secondOrderSteplength',
    parameters,
    {
      memory: count(10),
      scaled: flag(true),
      largestRadius: radiusLimit(sizeOfPoint),
      ...pairReaders,
      ...searchReaders,
    },
  );
  return trustRegion({
    name: 'secondOrderSteplength',
    model: exactHessian(),
    step: descentPair(pair),
    reference: slidingMaximum({ memory }),
    acceptance: sufficientDecrease({ threshold }),
    rescue: curvedSearch({ threshold, contraction, mostTrials }),
    radius: ceilingRadius({ largestRadius }),
    scaled,
  });
}
