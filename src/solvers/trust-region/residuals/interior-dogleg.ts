/**
 * The step of Bellavia, Macconi and Morini, "STRSCNE: A Scaled Trust-Region Solver for Constrained Nonlinear
 * Equations": a dogleg in the region ‖p/w‖ ≤ Δ, which is narrow towards near bounds, cut short of the first bound that
 * it meets. `widths` is w, the inverse of the paper's D, divided by the model's own weights.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { Dogleg } from '../../../../bindings/steps/dogleg.js';
import { interiorScale, keepInside, multipleToBound } from '../../../../bindings/steps/interior.js';
import { emptyReport, type StepReport } from '../../../../bindings/steps/report.js';
import type { Residuals } from '../../../problem/residuals.js';
import { optional, perform, type Task } from '../../../run/task.js';
import type { Step } from '../parts.js';
import { landOnBounds, landOnRoot } from '../steps/landing.js';
import type { GaussNewtonModel } from './gauss-newton.js';
import { newtonStep } from './newton-step.js';

export interface InteriorDoglegRule {
  /** Whether distances and lengths are relative to the size of each variable. */
  readonly scaled: boolean;
  /** θ of (2.9). */
  readonly stepBack: number;
  /** β_1 of (2.12). */
  readonly cauchyShare: number;
  /** Whether a Newton step that leaves the box gives way to the minimizer of the model within it. */
  readonly boundedNewton: boolean;
}

export class InteriorDoglegStep implements Step {
  /** Where the last step came from. */
  kind: 'newton' | 'dogleg' | 'cauchy' = 'newton';
  /** The factor by which the bounds shortened it. */
  shortening = 1;
  readonly report = emptyReport();
  private readonly evaluator: Residuals;
  private readonly findNewton: (out: Vector) => Task<StepReport>;
  private readonly dogleg: Dogleg;
  private readonly widths: Vector;
  /** The widths, with Infinity for zero, so that a variable that cannot move drops out of a quotient. */
  private readonly divisors: Vector;
  /** ĝ = w∘g. */
  private readonly gradient: Vector;
  /** In the variables p/w. */
  private readonly newton: Vector;
  private readonly cauchy: Vector;
  private readonly scratch: Vector;
  private readonly image: Vector;
  /** That of the model along ĝ. */
  private curvature = NaN;

  constructor(
    private readonly model: GaussNewtonModel,
    private readonly rule: InteriorDoglegRule,
  ) {
    const { workspace, m, n } = (this.evaluator = model.evaluator);
    this.findNewton = newtonStep(model);
    this.dogleg = new Dogleg(workspace, n);
    this.widths = workspace.vector(n);
    this.divisors = workspace.vector(n);
    this.gradient = workspace.vector(n);
    this.newton = workspace.vector(n);
    this.cauchy = workspace.vector(n);
    this.scratch = workspace.vector(n);
    this.image = workspace.vector(m);
  }

  /** ‖ĝ‖ at the current point. */
  scaledGradientNorm(): number {
    this.model.prepare();
    this.scale();
    return this.gradient.norm();
  }

  *prepare(): Task<void> {
    const { evaluator, newton, gradient, scratch, image } = this;
    const { box, current } = evaluator;
    const isAnyHeld = this.scale();
    if (!isAnyHeld) yield* this.findNewton(newton);
    if (isAnyHeld || (box && this.rule.boundedNewton && multipleToBound(box, current.x, newton) < 1)) {
      yield* perform(this.model.minimize(Infinity, newton));
    }
    newton.setQuotients(newton, this.divisors);

    scratch.setScaled(1 / (gradient.norm() || 1), gradient);
    scratch.setProducts(scratch, this.widths);
    yield* optional(evaluator.multiply(scratch, image));
    this.curvature = image.dot(image);
  }

  *solve(radius: number, step: Vector): Task<StepReport> {
    const { gradient, curvature, cauchy, scratch, report } = this;
    // Procedure 1, whose steepest-descent branch is printed without its minus sign.
    report.onBoundary = this.dogleg.solve(gradient, this.newton, curvature, radius, step).onBoundary;
    this.kind = report.onBoundary ? 'dogleg' : 'newton';
    this.shortening = this.stepBack(step);
    report.predictedDecrease = yield* this.decreaseAt(step);

    // (2.10) and (2.11). Along this direction the model is a known parabola.
    const slope = gradient.norm();
    const reach = Math.min(slope / curvature, radius);
    cauchy.setScaled(-reach / slope, gradient);
    const shortening = this.stepBack(cauchy);
    const length = shortening * reach;
    if (report.predictedDecrease < this.rule.cauchyShare * length * (slope - (length * curvature) / 2)) {
      step.copyFrom(cauchy);
      this.kind = 'cauchy';
      this.shortening = shortening;
      report.onBoundary = reach === radius;
      report.predictedDecrease = yield* this.decreaseAt(step);
    }
    scratch.setQuotients(step, this.divisors);
    report.length = scratch.norm();
    return report;
  }

  /** Iterates only approach a root on a bound. Newton's step tells which bounds these are, and the gradient which hold a minimum. */
  *finish(): Task<void> {
    const { evaluator, scratch } = this;
    if (!evaluator.bounds) return;
    scratch.setProducts(this.newton, this.widths);
    if (yield* landOnRoot(evaluator, scratch)) return;
    scratch.setScaled(-1, evaluator.current.gradient);
    yield* landOnBounds(evaluator, scratch);
  }

  /** Sets w and ĝ. Returns whether a variable cannot move, being fixed or held on a bound. */
  private scale(): boolean {
    const { evaluator, widths, divisors } = this;
    const { box, current, typical } = evaluator;
    if (box) interiorScale(box, current.x, current.gradient, this.rule.scaled ? typical : undefined, widths);
    else widths.fill(1);
    widths.setQuotients(widths, this.model.weights);
    this.gradient.setProducts(widths, current.gradient);
    divisors.values.set(widths.values.map((width) => width || Infinity));
    return divisors.maxNorm() === Infinity;
  }

  /** Takes a step from the variables p/w to the user's, and short of the bounds: α(p) of (2.9). Returns the factor. */
  private stepBack(step: Vector): number {
    const { box, current, typical } = this.evaluator;
    step.setProducts(step, this.widths);
    if (!box) return 1;
    const multiple = multipleToBound(box, current.x, step);
    const length = this.rule.scaled ? step.sizeRelativeTo(current.x, typical) : step.norm();
    const factor = multiple > 1 ? 1 : Math.max(this.rule.stepBack, 1 - length) * multiple;
    step.setScaled(factor, step);
    keepInside(box, current.x, step);
    return factor;
  }

  private *decreaseAt(step: Vector): Task<number> {
    const { evaluator, image } = this;
    yield* optional(evaluator.multiply(step, image));
    return -evaluator.current.outputs.dot(image) - image.dot(image) / 2;
  }
}
