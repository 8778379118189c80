import type { Vector } from '../../../../bindings/arrays.js';
import { Cholesky } from '../../../../bindings/dense/cholesky.js';
import { Dogleg } from '../../../../bindings/steps/dogleg.js';
import type { StepReport } from '../../../../bindings/steps/report.js';
import { refuseParameters } from '../../../api/input/parameters.js';
import { optional, type Task, type Work } from '../../../run/task.js';
import { objectiveFrame } from '../frame.js';
import type { Context, Model, Step, StepPart } from '../parts.js';
import { ModelMatrix } from '../models/model-matrix.js';

/**
 * Two legs, from the best point along −g to the model's minimizer; for a model that is not positive definite, the
 * first leg alone. Powell, "A new algorithm for unconstrained optimization".
 */
export function dogleg(...none: []): StepPart {
  refuseParameters('dogleg', none);
  return (context, model) => new DoglegStep(context, model);
}

/** Most steps are the Newton step itself, so the curvature along g is found only when one is too long. */
class DoglegStep implements Step {
  private readonly solver: Dogleg;
  private readonly newton: Vector;
  private readonly product: Vector;
  private readonly factored: { dense: ModelMatrix; cholesky: Cholesky } | undefined;
  private curvature = NaN;

  constructor(
    private readonly context: Context,
    private readonly model: Model,
  ) {
    const { workspace, n } = objectiveFrame(context).evaluator;
    this.solver = new Dogleg(workspace, n);
    this.newton = context.vector();
    this.product = context.vector();
    if (!model.solve) this.factored = { dense: new ModelMatrix(context, model), cholesky: new Cholesky(workspace, n) };
  }

  prepare(): Work<void> {
    this.curvature = NaN;
    return this.factored ? this.factor(this.factored) : this.findNewtonPoint();
  }

  solve(radius: number, step: Vector): Work<StepReport> {
    if (Number.isNaN(this.curvature) && !(this.newton.norm() <= radius)) return this.solveWithCurvature(radius, step);
    return this.solver.solve(this.context.gradient, this.newton, this.curvature, radius, step);
  }

  private *solveWithCurvature(radius: number, step: Vector): Task<StepReport> {
    const { gradient } = this.context;
    step.setScaled(1 / gradient.norm(), gradient);
    yield* optional(this.model.multiply(step, this.product));
    this.curvature = step.dot(this.product);
    // A limited-memory product drops pairs that make the model singular, and both legs must be of one model.
    if (!this.factored) this.findNewtonPoint();
    return this.solver.solve(gradient, this.newton, this.curvature, radius, step);
  }

  private findNewtonPoint(): void {
    this.model.solve?.(this.context.gradient, this.newton);
    this.newton.setScaled(-1, this.newton);
  }

  private *factor({ dense, cholesky }: { dense: ModelMatrix; cholesky: Cholesky }): Task<void> {
    const { newton } = this;
    yield* dense.refresh();
    if (!cholesky.factor(dense.matrix)) return newton.fill(NaN);
    cholesky.solve(this.context.gradient, newton);
    newton.setScaled(-1, newton);
  }
}
