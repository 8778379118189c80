import type { MinimizeMethod } from '../problem/method.js';
import { refuseParameters } from '../api/input/parameters.js';
import { exactHessian } from '../solvers/trust-region/models/hessian.js';
import { interpolatingRadius } from '../solvers/trust-region/radii/classical.js';
import { windowedAverage } from '../solvers/trust-region/references/windowed-average.js';
import { cautiousStep } from '../solvers/trust-region/steps/cautious-step.js';
import { steihaugCg } from '../solvers/trust-region/steps/steihaug.js';
import type { ModelPart } from '../solvers/trust-region/parts.js';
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
