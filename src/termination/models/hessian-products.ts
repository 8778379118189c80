/**
 * The local model from products with a Hessian that is not stored as a dense matrix.
 *
 * Conjugate gradients give the Newton step. The gradient has no part along the way out of a saddle that was approached
 * head-on, so a second run starts from an arbitrary vector. That is the Lanczos process: it cannot damp the part of its
 * residual along a negative eigenvalue, so it either meets negative curvature, or converges and shows that there is none.
 * Royer, O'Neill and Wright, "A Newton-CG algorithm with complexity guarantees for smooth unconstrained optimization".
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { StepReport } from '../../../bindings/steps/report.js';
import type { Evaluator } from '../../problem/evaluator.js';
import { optional, perform, type Task, type Work } from '../../run/task.js';
import { arbitrary } from '../arbitrary.js';
import { type LocalModel, NewtonStep, type Valley } from '../local-model.js';
import { FreeVariables } from './free-variables.js';

/** The relative residual of the Newton step. */
const STEP_TOLERANCE = 1e-4;
/** The Lanczos process ends when its residual is below this fraction of one entry of its first vector. */
const HIDDEN_PART = 0.1;
/** The products that the step and the Lanczos process may take, each with one more for every ten steps of the run. */
const MOST_PRODUCTS = { step: 20, lanczos: 100 };

/** Conjugate gradients on the Hessian in the free variables. All vectors are in the user's units. */
export interface HessianIteration {
  /** After a report of negative curvature, that direction. */
  readonly direction: Vector;
  /** The error of a product, relative to the diagonal. */
  readonly error: number;
  /** Brings the Hessian to the current point, and writes the size of its diagonal, or an estimate. */
  prepare(curvatures: Vector): Work<void>;
  /** Minimizes gᵀs + ½sᵀHs in the variables where `mask` is 1. */
  solve(g: Vector, mask: Vector, tolerance: number, products: number, step: Vector): Work<StepReport>;
}

export class HessianProductsModel implements LocalModel {
  readonly newton: NewtonStep;
  private readonly free: FreeVariables;
  private readonly work: Vector;
  /** A direction of negative or doubtful curvature, if `hasValley`. */
  private readonly valley: Vector;
  private readonly spare: Vector;
  private hasValley = false;
  private isSearched = false;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly iteration: HessianIteration,
    readonly raiseOrder: () => Task<boolean>,
  ) {
    this.newton = new NewtonStep(evaluator);
    this.free = new FreeVariables(evaluator);
    this.work = evaluator.workspace.vector(evaluator.n);
    this.spare = evaluator.workspace.vector(evaluator.n);
    this.valley = evaluator.workspace.vector(evaluator.n);
  }

  *measure(): Task<void> {
    yield* optional(this.iteration.prepare(this.newton.curvatures));
    yield* this.solve();
  }

  *solve(): Task<void> {
    const { evaluator, newton, free, work } = this;
    const { gradient } = evaluator.current;
    this.hasValley = this.isSearched = false;
    free.choose(newton.curvatures);
    newton.decrease = (yield* this.run(gradient, STEP_TOLERANCE, MOST_PRODUCTS.step, newton.step)).predictedDecrease;
    work.setProducts(gradient, free.mask);
    if (!(newton.decrease > 0) && work.maxNorm() > 0) {
      // The first product failed, so the diagonal must serve.
      newton.step.values.set(work.values.map((slope, i) => slope && -slope / newton.curvatures.values[i]));
      newton.decrease = -work.dot(newton.step) / 2;
    }
    free.complete(newton);
  }

  /** The solution of the Lanczos process, which favours the directions of least curvature. */
  *witness(out: Vector): Task<number | undefined> {
    const { evaluator, free, work, iteration } = this;
    const { curvatures } = this.newton;
    this.isSearched = true;
    free.releaseFaint(curvatures);
    work.values.set(curvatures.values.map((c, i) => arbitrary(i) * (Math.sqrt(c) || 1 / evaluator.size(i))));
    const tolerance = HIDDEN_PART / Math.sqrt(evaluator.n);
    const curvature = 2 * (yield* this.run(work, tolerance, MOST_PRODUCTS.lanczos, out)).predictedDecrease;
    work.setProducts(out, curvatures);
    if (!this.hasValley && curvature < iteration.error * work.dot(out)) {
      this.valley.copyFrom(out);
      this.hasValley = true;
    }
    if (out.maxNorm() === 0) return undefined;
    return this.hasValley || free.exclude(out) ? NaN : curvature;
  }

  *valleys(): Task<Valley[]> {
    if (!this.isSearched) yield* this.witness(this.spare);
    return this.hasValley ? [{ direction: this.valley.values.slice(), isCurved: false }] : [];
  }

  private *run(g: Vector, tolerance: number, products: number, step: Vector): Task<StepReport> {
    const { evaluator, iteration, free } = this;
    const most = products + Math.ceil(evaluator.monitor.iterations / 10);
    const report = yield* perform(iteration.solve(g, free.mask, tolerance, most, step));
    if (report.negativeCurvature) this.valley.copyFrom(iteration.direction);
    this.hasValley ||= report.negativeCurvature;
    return report;
  }
}
