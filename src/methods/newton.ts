import { exactStep } from '../parts/exact-step.js';
import { exactHessian } from '../parts/hessian.js';
import { interpolatingRadius } from '../parts/radius.js';
import { steihaugCg } from '../parts/steihaug.js';
import { windowedAverage } from '../parts/windowed-average.js';
import type { MinimizeMethod } from './method.js';
import { trustRegion } from './trust-region.js';

/**
 * Newton's method in a trust region: Moré-Sorensen steps on `hessian`, or Steihaug's conjugate gradients on
 * `hessianProduct`. Given neither, it takes differences.
 */
export function newton(): MinimizeMethod {
  return trustRegion({
    name: 'newton',
    model: exactHessian(),
    step: (context, model) => (model.isHessianMatrix ? exactStep() : steihaugCg())(context, model),
    reference: windowedAverage(),
    radius: interpolatingRadius({ growth: 3 }),
  });
}
