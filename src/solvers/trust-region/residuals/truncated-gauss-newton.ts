/** Steihaug's conjugate gradients on ½‖F + Js‖², by products with J and Jᵀ. It works in the variables Ds. */
import type { Vector } from '../../../../bindings/arrays.js';
import type { StepReport } from '../../../../bindings/steps/report.js';
import { SteihaugCg } from '../../../../bindings/steps/steihaug.js';
import { optional, type Task } from '../../../run/task.js';
import type { Step } from '../parts.js';
import { iterateCg } from '../steps/steihaug.js';
import type { GaussNewtonModel } from './gauss-newton.js';

export interface TruncationRule {
  /** The residual of the normal equations to ask for, relative to ‖g‖. */
  tolerance(gradientNorm: number): number;
  readonly mostProducts: number;
}

export class TruncatedGaussNewtonStep implements Step {
  private readonly solver: SteihaugCg;
  private readonly gradient: Vector;
  private readonly direction: Vector;
  private readonly image: Vector;

  constructor(
    private readonly model: GaussNewtonModel,
    private readonly rule: TruncationRule,
  ) {
    const { workspace, m, n } = model.evaluator;
    this.solver = new SteihaugCg(workspace, n);
    this.gradient = workspace.vector(n);
    this.direction = workspace.vector(n);
    this.image = workspace.vector(m);
  }

  *solve(radius: number, step: Vector): Task<StepReport> {
    const { model, rule, gradient } = this;
    gradient.setQuotients(model.evaluator.current.gradient, model.weights);
    const tolerance = rule.tolerance(gradient.norm());
    const report = yield* iterateCg(this.solver, this, gradient, radius, tolerance, rule.mostProducts, step);
    step.setQuotients(step, model.weights);
    return report;
  }

  /** out ← D⁻¹JᵀJD⁻¹v. */
  *multiply(v: Vector, out: Vector): Task<void> {
    const { direction, image } = this;
    const { evaluator, weights } = this.model;
    direction.setQuotients(v, weights);
    yield* optional(evaluator.multiply(direction, image));
    yield* optional(evaluator.multiplyTransposed(image, out));
    out.setQuotients(out, weights);
  }
}
