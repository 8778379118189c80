import { FitTest } from '../termination/fit.js';
import { RootTest } from '../termination/root.js';
import type { FindRootMethod, LeastSquaresMethod } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { refuseParameters } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { interpolatingRadius } from '../solvers/trust-region/radii/classical.js';
import { monotone } from '../solvers/trust-region/references/sliding-maximum.js';
import {
  GaussNewtonModel,
  levenbergMarquardtStep,
  radiusOfOwnSize,
} from '../solvers/trust-region/residuals/gauss-newton.js';
import { SecondOrderCorrection } from '../solvers/trust-region/residuals/second-order-correction.js';
import type { Composition } from '../solvers/trust-region/composition.js';
import { TrustRegion } from '../solvers/trust-region/driver.js';
import { once } from './once.js';

/**
 * The scaled trust-region form of Levenberg-Marquardt, with the bounds inside the subproblem and a second-order
 * correction for curved valleys. It takes any number of residuals and any rank.
 * Moré, "The Levenberg-Marquardt algorithm: implementation and theory".
 */
export function levenbergMarquardt(...none: []): LeastSquaresMethod & FindRootMethod {
  refuseParameters('levenbergMarquardt', none);
  const name = 'levenbergMarquardt';
  const parts = levenbergMarquardtParts();
  return {
    name,
    solves: { leastSquares: true, findRoot: true },
    create: (evaluator: Residuals) => new TrustRegion(name, evaluator, parts),
  };
}

/** @internal */
export function levenbergMarquardtParts(): Composition<Residuals, GaussNewtonModel> {
  return {
    model: ({ evaluator }) => new GaussNewtonModel(evaluator),
    step: (_, model) => levenbergMarquardtStep(model),
    correction: (_, model) => new SecondOrderCorrection(model),
    reference: monotone(),
    acceptance: sufficientDecrease(),
    radius: interpolatingRadius({ firstRadius: radiusOfOwnSize }),
    convergence: ({ evaluator }, model) => (evaluator.seeksRoot ? new RootTest(model) : new FitTest(model)),
  };
}

/** @internal */
export const defaultLevenbergMarquardt = /* @__PURE__ */ once(levenbergMarquardt);
