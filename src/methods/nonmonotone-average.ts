import type { MinimizeMethod } from '../problem/method.js';
import { readFunction } from '../api/input/checks.js';
import { choice, flag, fraction, type Reader, readParameters, share, withDefault } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { bfgs } from '../solvers/trust-region/models/quasi-newton.js';
import {
  classicalRadius,
  type FirstRadius,
  firstRadius,
  growthFactor,
} from '../solvers/trust-region/radii/classical.js';
import { windowedAverage } from '../solvers/trust-region/references/windowed-average.js';
import { steihaugCg } from '../solvers/trust-region/steps/steihaug.js';
import type { ModelPart, ReferencePart } from '../solvers/trust-region/parts.js';
import { type ScalingParameters, trustRegion } from './trust-region.js';

export interface NonmonotoneAverageParameters extends ScalingParameters {
  /**
   * T_k. Default `windowedAverage()`, whose `opening` gives (14) and (15). The paper compares them with `monotone()`,
   * `slidingMaximum()`, `discountedAverage()`, `exponentialAverage()` and `blendedMaximum()`.
   */
  reference?: ReferencePart;
  /** B_k. Default `bfgs()`. The paper's is `bfgs({ rescale: false, concave: 'update' })`. */
  model?: ModelPart;
  /** μ1, the least ratio of a step that is accepted. Default 0.05. */
  threshold?: number;
  /** μ2, the ratio from which the radius grows. Default 0.9. */
  good?: number;
  /** c1, the factor after a rejection. Default 0.25. */
  shrink?: number;
  /** c2, the factor after a good step. Default 2.5. */
  growth?: number;
  /** What the factors multiply: the length of the step (section 4), or the radius (Algorithm 2). Default `'step'`. */
  basis?: 'step' | 'radius';
  /** δ_0. Default 0.1‖g_0‖, as in section 4. Algorithm 2 has ‖g_0‖. */
  firstRadius?: FirstRadius;
}

/**
 * A BFGS trust region that holds each trial against a weighted average of the recent values, so that steps may go
 * uphill in a curved valley. Ahookhosh and Ghaderi, "Two globally convergent nonmonotone trust-region methods for
 * unconstrained optimization", Algorithm 2.
 */
export function nonmonotoneAverage(parameters?: NonmonotoneAverageParameters): MinimizeMethod {
  const name = 'nonmonotoneAverage';
  const { reference, model, threshold, scaled, ...radius } = readParameters(name, parameters, {
    reference: withDefault(windowedAverage(), readFunction as Reader<ReferencePart>),
    model: withDefault(bfgs(), readFunction as Reader<ModelPart>),
    threshold: fraction(0.05),
    good: share(0.9),
    shrink: fraction(0.25),
    growth: growthFactor(2.5),
    basis: choice('step', 'radius'),
    firstRadius: firstRadius(({ gradient }) => 0.1 * gradient.norm()),
    scaled: flag(true),
  });
  return trustRegion({
    name,
    model,
    step: steihaugCg(),
    reference,
    acceptance: sufficientDecrease({ threshold }),
    radius: classicalRadius({ ...radius, poor: threshold }),
    scaled,
  });
}
