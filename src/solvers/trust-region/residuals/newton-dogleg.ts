/** Powell's dogleg between the steepest descent and Newton's step for a square system, which comes from LU. */
import type { Vector } from '../../../../bindings/arrays.js';
import { Lu } from '../../../../bindings/dense/lu.js';
import { Dogleg } from '../../../../bindings/steps/dogleg.js';
import type { StepReport } from '../../../../bindings/steps/report.js';
import type { Step } from '../parts.js';
import type { GaussNewtonModel } from './gauss-newton.js';

/** It works in the variables Ds, in which the region is a ball. */
export class NewtonDoglegStep implements Step {
  private readonly lu: Lu;
  private readonly dogleg: Dogleg;
  private readonly newton: Vector;
  private readonly gradient: Vector;
  private readonly equationSizes: Vector;
  private readonly image: Vector;
  private curvature = NaN;
  isSingular = false;

  constructor(private readonly model: GaussNewtonModel) {
    const { workspace, n } = model.evaluator;
    this.lu = new Lu(workspace, n);
    this.dogleg = new Dogleg(workspace, n);
    this.newton = workspace.vector(n);
    this.gradient = workspace.vector(n);
    this.equationSizes = workspace.vector(n);
    this.image = workspace.vector(n);
  }

  prepare(): void {
    const { evaluator, weights } = this.model;
    this.isSingular = !this.factor();
    if (this.isSingular) return;

    this.stepFor(evaluator.current.outputs, this.newton);
    this.gradient.setQuotients(evaluator.current.gradient, weights);
    this.curvature = NaN;
  }

  /** out ← −DJ⁻¹·residuals, unless J is singular. */
  stepFor(residuals: Vector, out: Vector): void {
    const { evaluator, weights } = this.model;
    this.image.setQuotients(residuals, this.equationSizes);
    this.lu.solveTransposed(this.image, out);
    out.setQuotients(out, evaluator.columnNorms);
    out.setProducts(out, weights);
    out.setScaled(-1, out);
  }

  solve(radius: number, step: Vector): StepReport {
    const { model, gradient, image } = this;
    // A singular system has no Newton point. The Levenberg-Marquardt step is the dogleg's exact counterpart.
    if (this.isSingular) return model.minimizeDense(radius, step);

    if (Number.isNaN(this.curvature) && this.newton.norm() > radius) {
      step.setScaled(1 / gradient.norm(), gradient);
      step.setQuotients(step, model.weights);
      model.evaluator.jacobian.multiplyTransposed(step, image);
      this.curvature = image.dot(image);
    }
    const report = this.dogleg.solve(gradient, this.newton, this.curvature, radius, step);
    step.setQuotients(step, model.weights);
    return report;
  }

  /** Factors Jᵀ with variables and equations equilibrated, so that units cannot make it look singular. */
  private factor(): boolean {
    const { lu, equationSizes } = this;
    const { jacobian, columnNorms, n, rankTolerance } = this.model.evaluator;
    const { factors } = lu;
    equationSizes.fill(0);
    for (let j = 0; j < n; j++) {
      factors.row(j).setScaled(1 / columnNorms.values[j], jacobian.row(j));
      equationSizes.addAbsolute(1, factors.row(j));
    }
    for (let j = 0; j < n; j++) factors.row(j).setQuotients(factors.row(j), equationSizes);
    return lu.factor(factors) && lu.reciprocalCondition() > rankTolerance;
  }
}
