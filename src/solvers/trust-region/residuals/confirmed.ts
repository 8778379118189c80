import type { Convergence } from '../../../termination/convergence.js';
import type { GaussNewtonModel } from './gauss-newton.js';

/**
 * A test of convergence for steps that come from another model. Such a step may be short only because a learned or
 * raised curvature is too high, so the Gauss-Newton step has to pass too.
 */
export function confirmedByGaussNewton(test: Convergence, model: GaussNewtonModel): Convergence {
  const { evaluator } = model;
  const move = evaluator.workspace.vector(evaluator.n);
  evaluator.reserveFactorization();
  return {
    isNear(proposal) {
      if (!test.isNear(proposal)) return false;
      const { predictedDecrease } = model.minimizeDense(Infinity, move);
      const size = move.sizeRelativeTo(evaluator.current.x, evaluator.typical);
      return test.isNear({ move, size, predictedDecrease, onBoundary: false, negativeCurvature: false });
    },
    examine: (isStuck) => test.examine(isStuck),
  };
}
