/** Newton's model of a scalar function, as a matrix or by products, with the step that suits each. */
import type { Matrix, Vector } from '../../bindings/arrays.js';
import { MoreSorensen } from '../../bindings/steps/more-sorensen.js';
import type { StepReport } from '../../bindings/steps/report.js';
import { SteihaugCg } from '../../bindings/steps/steihaug.js';
import type { Objective } from '../gateway/objective.js';
import type { Task } from '../run/task.js';
import type { Context, Model, Step } from '../trust-region/parts.js';

/** The subproblem is solved to this relative accuracy: a closer fit to the radius buys nothing. */
const SUBPROBLEM_TOLERANCE = 0.01;

/** A model that the gateway holds, and that therefore has no state of its own. */
export function exactModel(): Model {
  return { reset: () => {}, update: () => {} };
}

/** The global minimizer within the region, which follows negative curvature even where the gradient is zero. */
export class MoreSorensenStep implements Step {
  report: StepReport;
  private readonly solver: MoreSorensen;
  private readonly hessian: Matrix;
  private readonly scaled: Matrix;

  constructor(private readonly context: Context<Objective>) {
    const { workspace, n, curvature } = context.gateway;
    this.solver = new MoreSorensen(workspace, n);
    this.report = this.solver.report;
    this.hessian = curvature.reserveMatrix();
    this.scaled = workspace.matrix(n, n);
  }

  *prepare(): Task<void> {
    const { gateway, scale } = this.context;
    // Without a usable Hessian the model is linear, and the step is the steepest descent.
    if (!(yield* gateway.curvature.updateMatrix())) return this.scaled.entries.fill(0);
    scaleSymmetrically(this.hessian, scale, this.scaled);
  }

  solve(radius: number, step: Vector): void {
    this.report = this.solver.solve(this.scaled, this.context.gradient, radius, step, SUBPROBLEM_TOLERANCE);
  }
}

/** Conjugate gradients on the scaled Hessian, of which only products are known. */
export class ProductCg {
  readonly solver: SteihaugCg;
  /** The curvature along the first direction of the last run. */
  firstCurvature = 0;
  private readonly unscaled: Vector;

  constructor(private readonly context: Context<Objective>) {
    const { workspace, n } = context.gateway;
    this.solver = new SteihaugCg(workspace, n);
    this.unscaled = workspace.vector(n);
  }

  /** Minimizes the model with the gradient g, but stops once it has fallen by more than `enough`. */
  *run(g: Vector, radius: number, tolerance: number, products: number, step: Vector, enough = Infinity): Task<void> {
    const { solver, unscaled } = this;
    const { direction, product } = solver;
    const { gateway, scale } = this.context;
    this.firstCurvature = 0;
    let wantsProduct = solver.start(g, radius, tolerance, products, step);
    for (let k = 0; wantsProduct && solver.report.predictedDecrease <= enough; k++) {
      unscaled.setProducts(direction, scale);
      yield* gateway.curvature.multiply(unscaled, product);
      product.setProducts(product, scale);
      if (k === 0) this.firstCurvature = direction.dot(product) / direction.dot(direction);
      wantsProduct = solver.advance();
    }
  }
}

/** Steihaug's truncated conjugate gradients, more accurate as the gradient falls so that convergence is superlinear. */
export class TruncatedNewtonStep implements Step {
  readonly report: StepReport;
  private readonly cg: ProductCg;
  private largestGradient = 0;
  private tolerance = NaN;

  constructor(private readonly context: Context<Objective>) {
    this.cg = new ProductCg(context);
    this.report = this.cg.solver.report;
  }

  prepare(): void {
    const size = this.context.gradient.norm();
    this.largestGradient = Math.max(this.largestGradient, size);
    this.tolerance = Math.min(0.1, Math.max(Math.sqrt(size / this.largestGradient) || 0, 1e-6));
  }

  solve(radius: number, step: Vector): Task<void> {
    const { gradient } = this.context;
    // Rounding delays conjugate gradients beyond the n steps of exact arithmetic.
    return this.cg.run(gradient, radius, this.tolerance, 3 * gradient.length, step);
  }
}

/** out ← diag(scale)·matrix·diag(scale). */
export function scaleSymmetrically(matrix: Matrix, scale: Vector, out: Matrix): void {
  for (let i = 0; i < matrix.rows; i++) {
    const row = out.row(i);
    row.setProducts(matrix.row(i), scale);
    row.setScaled(scale.values[i], row);
  }
}
