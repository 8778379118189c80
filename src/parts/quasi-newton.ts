/** The limited-memory BFGS model, and the dogleg step on it. */
import type { Vector } from '../../bindings/arrays.js';
import { Dogleg } from '../../bindings/steps/dogleg.js';
import { LimitedMemoryBfgs } from '../../bindings/steps/limited-memory-bfgs.js';
import type { StepReport } from '../../bindings/steps/report.js';
import type { Context, Model, Step } from '../trust-region/parts.js';

/** Powell's damping leaves this share of the model's curvature along a step on which f showed none. */
const DAMPED_CURVATURE = 0.2;

export class LimitedMemoryModel implements Model {
  readonly matrix: LimitedMemoryBfgs;
  private readonly damped: Vector;

  constructor(
    private readonly context: Context,
    memory: number,
  ) {
    const { workspace, n } = context.gateway;
    this.matrix = new LimitedMemoryBfgs(workspace, n, memory);
    this.damped = workspace.vector(n);
  }

  /** With this curvature the first step is the steepest descent to the edge of the region. */
  reset(radius: number): void {
    this.matrix.reset(this.context.gradient.norm() / radius || 1);
  }

  update(s: Vector, y: Vector): void {
    const { matrix, damped } = this;
    if (matrix.update(s, y)) return;
    // Skipping the update would keep the steps short all through a concave stretch.
    matrix.multiply(s, damped);
    const modelled = s.dot(damped);
    const share = ((1 - DAMPED_CURVATURE) * modelled) / (modelled - Math.min(s.dot(y), 0));
    damped.setCombination(share, y, 1 - share, damped);
    matrix.update(s, damped);
  }
}

/** Most steps are the quasi-Newton step itself, so the curvature along g is found only when one is too long. */
export class QuasiNewtonDogleg implements Step {
  report: StepReport;
  private readonly dogleg: Dogleg;
  private readonly newton: Vector;
  private readonly product: Vector;
  private curvature = NaN;

  constructor(
    private readonly context: Context,
    private readonly model: LimitedMemoryModel,
  ) {
    const { workspace, n } = context.gateway;
    this.dogleg = new Dogleg(workspace, n);
    this.report = this.dogleg.report;
    this.newton = workspace.vector(n);
    this.product = workspace.vector(n);
  }

  prepare(): void {
    this.model.matrix.solve(this.context.gradient, this.newton);
    this.newton.setScaled(-1, this.newton);
    this.curvature = NaN;
  }

  solve(radius: number, step: Vector): void {
    const { gradient } = this.context;
    if (Number.isNaN(this.curvature) && this.newton.norm() > radius) {
      step.setScaled(1 / gradient.norm(), gradient);
      const { matrix } = this.model;
      const { pairs } = matrix;
      matrix.multiply(step, this.product);
      // A product drops pairs that make the matrix singular, and the Newton point must be of the same matrix.
      if (matrix.pairs !== pairs) this.prepare();
      this.curvature = step.dot(this.product);
    }
    this.report = this.dogleg.solve(gradient, this.newton, this.curvature, radius, step);
  }
}
