import type { MinimizeMethod } from '../problem/method.js';
import { count, flag, fraction, readParameters } from '../api/input/parameters.js';
import {
  nearMissRadius,
  type NearMissRadiusParameters,
  nearMissReaders,
  relaxedRatio,
} from '../solvers/trust-region/acceptance/relaxed-ratio.js';
import { exactHessian } from '../solvers/trust-region/models/hessian.js';
import { slidingMaximum } from '../solvers/trust-region/references/sliding-maximum.js';
import {
  conjugateGradientPath,
  type ConjugateGradientPathParameters,
  pathReaders,
} from '../solvers/trust-region/steps/conjugate-gradient-path.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface CurvilinearPathParameters
  extends ScalingParameters, Omit<ConjugateGradientPathParameters, 'tolerance'>, NearMissRadiusParameters {
  /** The `tolerance` of `conjugateGradientPath`. By default its own. */
  stepTolerance?: number;
  /** M, the number of earlier values of f that a trial is held against. Default 10; 0 gives Algorithm 2.1. */
  memory?: number;
  /** Whether f is called again when a rejected Newton point is proposed again, as the paper counts. Default false. */
  reevaluate?: boolean;
}

/**
 * Newton's method in a nonmonotone trust region, with steps confined to the path of conjugate gradients. Xiao and Zhou,
 * "Nonmonotone trust region methods with curvilinear path in unconstrained optimization", Algorithm 2.2.
 */
export function curvilinearPath(parameters?: CurvilinearPathParameters): MinimizeMethod {
  const { memory, scaled, reevaluate, stepTolerance, productsPerVariable, mostVertices, ...rule } = readParameters(
    'curvilinearPath',
    parameters,
    {
      memory: count(10),
      scaled: flag(true),
      reevaluate: flag(false),
      stepTolerance: fraction(undefined),
      ...pathReaders,
      ...nearMissReaders,
    },
  );
  // (2.9): without a memory only the ratio counts.
  const gradientShare = memory > 0 ? rule.gradientShare : Infinity;
  return trustRegion({
    name: 'curvilinearPath',
    model: exactHessian(),
    step: conjugateGradientPath({ tolerance: stepTolerance, productsPerVariable, mostVertices }),
    reference: slidingMaximum({ memory }),
    acceptance: relaxedRatio({ threshold: rule.threshold, gradientShare, basis: rule.basis }),
    radius: nearMissRadius({ ...rule, gradientShare }),
    scaled,
    reevaluate,
  });
}
