import { MinimumTest } from '../convergence/minimum.js';
import { sufficientDecrease } from '../parts/acceptance.js';
import { exactModel, MoreSorensenStep, TruncatedNewtonStep } from '../parts/exact-curvature.js';
import { interpolatingRadius } from '../parts/radius.js';
import { windowedAverage } from '../parts/reference.js';
import { scaleByCurvature, scaleByGradient } from '../parts/scaling.js';
import { TrustRegion } from '../trust-region/driver.js';
import type { MinimizeMethod } from './method.js';

/**
 * Newton's method in a trust region: Moré-Sorensen steps on `hessian`, or Steihaug's conjugate gradients on
 * `hessianProduct`. Given neither, it takes differences.
 */
export function newton(): MinimizeMethod {
  const name = 'newton';
  return {
    name,
    solves: { minimize: true },
    create(gateway) {
      const usesMatrix = gateway.curvature.prefersMatrix && !gateway.curvature.isMatrixFree;
      return new TrustRegion(name, gateway, {
        scaling: usesMatrix ? scaleByCurvature : scaleByGradient,
        model: exactModel,
        step: (context) => (usesMatrix ? new MoreSorensenStep(context) : new TruncatedNewtonStep(context)),
        reference: windowedAverage(),
        acceptance: sufficientDecrease(),
        radius: interpolatingRadius(() => 0.3 * Math.sqrt(gateway.n), { growth: 3 }),
        convergence: (context) => new MinimumTest(context, 1),
      });
    },
  };
}
