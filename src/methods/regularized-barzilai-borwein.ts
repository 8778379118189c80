import type { MinimizeMethod } from '../problem/method.js';
import { count, flag, readParameters } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import {
  barzilaiBorwein,
  type BarzilaiBorweinParameters,
  barzilaiBorweinReaders,
} from '../solvers/trust-region/models/barzilai-borwein.js';
import {
  fiveBandRadius,
  type FiveBandRadiusParameters,
  fiveBandRadiusReaders,
} from '../solvers/trust-region/radii/five-band-radius.js';
import { slidingMaximum } from '../solvers/trust-region/references/sliding-maximum.js';
import { cauchyStep } from '../solvers/trust-region/steps/cauchy-step.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface RegularizedBarzilaiBorweinParameters
  extends BarzilaiBorweinParameters, FiveBandRadiusParameters, ScalingParameters {
  /** M, the number of earlier values of f, one per trial, that a trial may be held against. Default 20. */
  memory?: number;
  /** Whether f is called again when a rejected point is proposed again, so that calls count trials. Default false. */
  reevaluate?: boolean;
}

/**
 * Nonmonotone gradient steps whose Barzilai-Borwein size is regularized the more, the smaller the trust region is. It
 * needs no matrix and no subproblem solver. A trial is accepted from the ratio `poor` on. Xu and An, "A Trust Region
 * Method with Regularized Barzilai-Borwein Step-Size for Large-Scale Unconstrained Optimization", Algorithm 1.
 */
export function regularizedBarzilaiBorwein(parameters?: RegularizedBarzilaiBorweinParameters): MinimizeMethod {
  const name = 'regularizedBarzilaiBorwein';
  const { memory, reevaluate, scaled, ...rest } = readParameters(name, parameters, {
    ...barzilaiBorweinReaders(),
    ...fiveBandRadiusReaders(),
    memory: count(20),
    reevaluate: flag(false),
    scaled: flag(true),
  });
  const { regularization, curvatureMemory, firstCurvature, leastCurvature, largestCurvature, ...bands } = rest;
  return trustRegion({
    name,
    model: barzilaiBorwein({ regularization, curvatureMemory, firstCurvature, leastCurvature, largestCurvature }),
    step: cauchyStep(),
    reference: slidingMaximum({ memory, countsRejections: true }),
    acceptance: sufficientDecrease({ threshold: bands.poor }),
    radius: fiveBandRadius(bands),
    reevaluate,
    scaled,
  });
}
