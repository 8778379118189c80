import { RootTest } from '../termination/root.js';
import type { FindRootMethod } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { refuseParameters } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { interpolatingRadius } from '../solvers/trust-region/radii/classical.js';
import { windowedAverage } from '../solvers/trust-region/references/windowed-average.js';
import { BroydenCorrection } from '../solvers/trust-region/residuals/broyden-correction.js';
import { GaussNewtonModel, radiusOfOwnSize } from '../solvers/trust-region/residuals/gauss-newton.js';
import { NewtonDoglegStep } from '../solvers/trust-region/residuals/newton-dogleg.js';
import type { Composition } from '../solvers/trust-region/composition.js';
import { TrustRegion } from '../solvers/trust-region/driver.js';

/**
 * Newton's method for a square system without bounds, by LU, kept in a trust region by the dogleg of Powell,
 * "A hybrid method for nonlinear equations". The residual may rise for a while, which lets full steps cross a valley.
 * Where a full step does well, Broyden's updates carry it on without a new Jacobian.
 */
export function newtonDogleg(...none: []): FindRootMethod {
  refuseParameters('newtonDogleg', none);
  const name = 'newtonDogleg';
  const parts: Omit<Composition<Residuals, GaussNewtonModel>, 'model' | 'step'> = {
    reference: windowedAverage({ weight: 0.85 }),
    acceptance: sufficientDecrease(),
    radius: interpolatingRadius({ firstRadius: radiusOfOwnSize }),
    convergence: (_, model) => new RootTest(model),
  };
  return {
    name,
    solves: { findRoot: true },
    create(evaluator) {
      const { m, n, bounds } = evaluator;
      if (bounds) throw new RangeError(`${name} cannot keep to bounds. Use levenbergMarquardt.`);
      if (m !== n) throw new RangeError(`${name} needs a square system, not ${m} × ${n}. Use levenbergMarquardt.`);
      evaluator.requireDense(name);
      const model = new GaussNewtonModel(evaluator);
      const step = new NewtonDoglegStep(model);
      const correction = (): BroydenCorrection => new BroydenCorrection(model, step);
      return new TrustRegion(name, evaluator, { ...parts, model: () => model, step: () => step, correction });
    },
  };
}
