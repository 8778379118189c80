/**
 * The model ½‖r + Js‖² in the region ‖Ds‖ ≤ Δ, where D holds the largest norm that each column of J has had.
 * Moré, "The Levenberg-Marquardt algorithm: implementation and theory". The region is then independent of units.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { StepReport } from '../../bindings/steps/report.js';
import type { Residuals } from '../gateway/residuals.js';
import type { Context, Model, Step } from '../trust-region/parts.js';

export class GaussNewtonModel implements Model {
  readonly gateway: Residuals;
  /** The diagonal of D. */
  readonly weights: Vector;
  private readonly largestNorms: Vector;
  /** The bounds on a step, if there are any. */
  private readonly room: { lower: Vector; upper: Vector } | undefined;

  constructor({ gateway }: Context<Residuals>) {
    const { workspace, n, bounds } = gateway;
    this.gateway = gateway;
    this.weights = workspace.vector(n);
    this.largestNorms = workspace.vector(n);
    this.room = bounds && { lower: workspace.vector(n), upper: workspace.vector(n) };
  }

  reset(): void {
    this.largestNorms.fill(0);
  }

  /** The gateway holds the Jacobian, so a step leaves nothing to update. */
  update(): void {}

  /** Brings D and the bounds on the step to the current point. */
  prepare(): void {
    const { gateway, room } = this;
    const [norms, largest, weights] = [gateway.columnNorms.values, this.largestNorms.values, this.weights.values];
    const x = gateway.current.x.values;
    for (let j = 0; j < gateway.n; j++) {
      largest[j] = Math.max(largest[j], norms[j]);
      // A variable that has never had an effect does not move, whatever its weight.
      weights[j] = largest[j] || 1;
      if (!room || !gateway.bounds) continue;
      room.lower.values[j] = gateway.bounds.lower[j] - x[j];
      room.upper.values[j] = gateway.bounds.upper[j] - x[j];
    }
  }

  /** The minimizer within the region and the bounds. With an infinite radius, the Gauss-Newton step. */
  minimize(radius: number, step: Vector): StepReport {
    const { gateway, room } = this;
    return gateway.factorization().solve(this.weights, radius, gateway.rankTolerance, room?.lower, room?.upper, step);
  }
}

export class LevenbergMarquardtStep implements Step {
  report: StepReport;

  constructor(private readonly model: GaussNewtonModel) {
    this.report = model.gateway.reserveFactorization().report;
  }

  prepare(): void {
    this.model.prepare();
  }

  solve(radius: number, step: Vector): void {
    this.report = this.model.minimize(radius, step);
  }
}

/** ‖Ds‖ is a change in the residuals, and none needs to be much larger than they are. */
export function residualRadius({ gateway }: Context<Residuals>): number {
  return gateway.current.outputs.norm() || 1;
}
