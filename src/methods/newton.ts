import type { MinimizeMethod } from '../gateway/method.js';
import { refuseParameters } from '../input/parameters.js';
import { exactHessian } from '../parts/models/hessian.js';
import { interpolatingRadius } from '../parts/radii/classical.js';
import { windowedAverage } from '../parts/references/windowed-average.js';
import { cautiousStep } from '../parts/steps/cautious-step.js';
import { steihaugCg } from '../parts/steps/steihaug.js';
import type { ModelPart } from '../trust-region/parts.js';
import { trustRegion } from './trust-region.js';

/**
 * Newton's method in a trust region: Moré-Sorensen steps on `hessian`, or Steihaug's conjugate gradients on
 * `hessianProduct` and where they do nearly as well on an indefinite Hessian. Given neither, it takes differences.
 */
export function newton(...none: []): MinimizeMethod {
  refuseParameters('newton', none);
  return newtonOn(exactHessian());
}

/** @internal */
export function newtonOn(hessian: ModelPart): MinimizeMethod {
  return trustRegion({
    name: 'newton',
    model: hessian,
    step: (context, model) => (model.isHessianMatrix ? cautiousStep() : steihaugCg())(context, model),
    reference: windowedAverage(),
    radius: interpolatingRadius({ firstRadius: ({ n }) => Math.sqrt(n) }),
  });
}
