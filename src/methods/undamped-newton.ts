import { RootTest } from '../termination/root.js';
import type { Method } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { monotone } from '../solvers/trust-region/references/sliding-maximum.js';
import {
  GaussNewtonModel,
  levenbergMarquardtStep,
  radiusOfOwnSize,
} from '../solvers/trust-region/residuals/gauss-newton.js';
import { NewtonDoglegStep } from '../solvers/trust-region/residuals/newton-dogleg.js';
import type { Composition } from '../solvers/trust-region/composition.js';
import { TrustRegion } from '../solvers/trust-region/driver.js';

/** A step may change the variables by this many times their size. */
const REACH = 10;
/** The factor on a step that led to where F is not finite. */
const SHRINK = 0.25;

/**
 * Newton's method, or Gauss-Newton's, within the bounds, which takes every step however far ‖F‖ rises. Nothing makes it
 * converge, but nothing holds it in a minimum of ‖F‖ either, so it is the last resort of the default of `findRoot`.
 */
export function undampedNewton(): Method<Residuals> {
  const name = 'undampedNewton';
  const parts: Composition<Residuals, GaussNewtonModel> = {
    model: ({ evaluator }) => new GaussNewtonModel(evaluator),
    // LU is equilibrated, and so heeds an equation that QR would lose beside a far larger one.
    step: ({ evaluator: { m, n, bounds } }, model) =>
      m === n && !bounds ? new NewtonDoglegStep(model) : levenbergMarquardtStep(model),
    reference: monotone(),
    acceptance: () => ({ accepts: () => true }),
    radius(frame) {
      const first = (): number => REACH * radiusOfOwnSize(frame);
      return { first, next: ({ accepted, length }) => (accepted ? first() : SHRINK * length) };
    },
    convergence: (_, model) => new RootTest(model),
  };
  return { name, create: (evaluator) => new TrustRegion(name, evaluator, parts) };
}
