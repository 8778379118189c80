/** When a sum of squares has been minimized. */
import type { Vector } from '../../bindings/arrays.js';
import type { StepReport } from '../../bindings/steps/report.js';
import type { Residuals } from '../gateway/residuals.js';
import type { GaussNewtonModel } from '../parts/gauss-newton.js';
import { CONVERGED, CONVERGED_TO_NOISE, NO_PROGRESS, type Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import type { Convergence } from '../trust-region/parts.js';
import { drownsInNoise } from './noise.js';
import { isSettled, type Remainder, reserveRemainder } from './settled.js';
import { Surroundings } from './surroundings.js';

/** With this cosine between r and a column of J, that variable alone could gain about a thousand rounding errors. */
const ORTHOGONAL = 1e-6;

export class FitTest implements Convergence {
  private readonly gateway: Residuals;
  private readonly remainder: Remainder;
  private readonly surroundings: Surroundings;

  constructor(private readonly model: GaussNewtonModel) {
    this.gateway = model.gateway;
    this.remainder = reserveRemainder(this.gateway);
    this.surroundings = new Surroundings(this.gateway);
  }

  /** A step inside the region is the Gauss-Newton step, so the cheap test is the real one. */
  isNear(move: Vector, report: StepReport): boolean {
    if (report.onBoundary) return false;
    this.remainder.step.copyFrom(move);
    return this.isNegligible(report.predictedDecrease);
  }

  *examine(isStuck: boolean): Task<Outcome | undefined> {
    const { gateway, model, remainder } = this;
    if (gateway.current.outputs.maxNorm() === 0) return CONVERGED;
    let success = this.isNegligible(model.minimize(Infinity, remainder.step).predictedDecrease) ? CONVERGED : undefined;
    if (!success && isStuck) {
      if (gateway.sharpen()) yield* gateway.differentiate(gateway.current);
      model.prepare();
      const isNegligible = this.isNegligible(model.minimize(Infinity, remainder.step).predictedDecrease);
      if (!isNegligible && !(yield* drownsInNoise(gateway, remainder))) {
        if (!this.isStationary()) return NO_PROGRESS;
        remainder.decrease = 0;
      }
      success = CONVERGED_TO_NOISE;
    }
    remainder.isSingular = this.isRankDeficient();
    return success && ((yield* this.surroundings.objection(remainder)) ?? success);
  }

  private isNegligible(decrease: number): boolean {
    const { gateway, remainder } = this;
    const { current, columnNorms, tolerance } = gateway;
    remainder.decrease = decrease;
    remainder.curvatures.setProducts(columnNorms, columnNorms);
    if (2 * decrease <= gateway.rounding(current) ** 2) return true;
    // Where the residuals vanish convergence is quadratic, and one more step gives many more digits.
    return isSettled(gateway, remainder, decrease > current.value / 2 ? tolerance ** 1.5 : tolerance);
  }

  private isRankDeficient(): boolean {
    const { gateway } = this;
    const isFree = (_: number, j: number): boolean => !gateway.isHeld(gateway.current, j);
    return gateway.factorization().rank < gateway.current.x.values.filter(isFree).length;
  }

  /**
   * Whether the gradient vanishes. At a minimum with large residuals and a singular Jacobian, the curvature that the
   * Gauss-Newton model leaves out is all there is, and the model's step stays long however close the point.
   */
  private isStationary(): boolean {
    const { gateway, surroundings } = this;
    const { current, columnNorms } = gateway;
    const residualNorm = current.outputs.norm();
    return columnNorms.values.every(
      (norm, j) =>
        Math.abs(current.gradient.values[j]) <= ORTHOGONAL * norm * residualNorm ||
        gateway.isHeld(current, j) ||
        surroundings.isWeak(j, norm * norm),
    );
  }
}
