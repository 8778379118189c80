/** Newton's step by conjugate gradients, for a Hessian that is large. A sparse one is preconditioned. */
import type { Vector } from '../../bindings/arrays.js';
import type { CsrMatrix } from '../../bindings/sparse/matrix.js';
import { PreconditionedCg } from '../../bindings/sparse/preconditioned-cg.js';
import type { StepReport } from '../../bindings/steps/report.js';
import { SteihaugCg } from '../../bindings/steps/steihaug.js';
import type { Objective } from '../problem/objective.js';
import { iterateCg } from '../solvers/trust-region/steps/steihaug.js';
import { optional, perform, type Task, type Work } from '../run/task.js';
import type { Frame } from '../solvers/trust-region/frame.js';
import type { Model } from '../solvers/trust-region/parts.js';
import { arbitrary } from './arbitrary.js';
import { FreeVariables } from './free-variables.js';
import { type NewtonRemainder, type Remainder, reserveRemainder } from './settled.js';

/** Conjugate gradients end at this relative residual, or after this many products and one per ten steps of the run. */
const CG_TOLERANCE = 1e-4;
const CG_PRODUCTS = 20;
/** The search for negative curvature from an arbitrary direction is given this many products. */
const SADDLE_PRODUCTS = 100;
/** Products with a sparse matrix call no function, so many more are affordable. */
const SPARSE_PRODUCTS = 1000;
/** The fill of the preconditioner, as Lin and Moré have it. */
const FILL = 5;

/** The scaled Hessian on the free variables. */
interface Iteration {
  /** After negative curvature, its direction. */
  readonly direction: Vector;
  /** Brings it to the current point, and chooses the free variables. */
  prepare(curvatures: Vector): Work<void>;
  /** Minimizes the model with the gradient g. */
  solve(g: Vector, tolerance: number, products: number, step: Vector): Work<StepReport>;
  /** Writes the curvature along each variable, if `prepare` did not. */
  estimate?(curvatures: Vector): void;
}

export class RemainderByProducts implements NewtonRemainder {
  readonly remainder: Remainder;
  readonly isSingular = false;
  private readonly free: FreeVariables;
  private readonly iteration: Iteration;
  private readonly gradient: Vector;
  private readonly downhill: Vector;

  constructor(
    private readonly frame: Frame<Objective>,
    private readonly model: Model,
  ) {
    this.remainder = reserveRemainder(frame.evaluator);
    this.free = new FreeVariables(frame.evaluator);
    this.iteration = model.sparse ? onSparse(frame, model, model.sparse, this.free) : onProducts(frame, this.free);
    this.gradient = frame.vector();
    this.downhill = frame.vector();
  }

  *measure(): Task<Vector | undefined> {
    const { frame, remainder, iteration, gradient } = this;
    const { evaluator, scale, unit } = frame;
    const { step, curvatures } = remainder;
    const { isSupplied } = evaluator.curvature;
    const isSparse = this.model.sparse !== undefined;
    frame.refresh();
    yield* optional(iteration.prepare(curvatures));

    // The gradient has no part along the way out of a saddle that was approached head-on, so it cannot find it.
    let isSaddle = false;
    if (isSupplied || isSparse || evaluator.current.optimality === 0) {
      gradient.values.forEach((_, i, direction) => (direction[i] = arbitrary(i)));
      isSaddle = (yield* this.run(CG_TOLERANCE ** 2, isSupplied || isSparse ? SADDLE_PRODUCTS : 1)).negativeCurvature;
    }

    gradient.copyFrom(frame.gradient);
    const products = isSparse ? SPARSE_PRODUCTS : CG_PRODUCTS + Math.ceil(evaluator.monitor.iterations / 10);
    const { negativeCurvature, predictedDecrease } = yield* this.run(CG_TOLERANCE, products);
    const decrease = unit * predictedDecrease;
    remainder.decrease = gradient.maxNorm() > 0 && !(decrease > 0) ? Infinity : decrease;
    step.setProducts(step, scale);
    this.free.complete(remainder);
    iteration.estimate?.(curvatures);
    return isSaddle || negativeCurvature ? this.downhill : undefined;
  }

  /** Minimizes the model with the free part of `gradient`, and keeps a direction of negative curvature. */
  private *run(tolerance: number, products: number): Task<StepReport> {
    const { iteration, gradient } = this;
    gradient.setProducts(gradient, this.free.mask);
    const report = yield* perform(iteration.solve(gradient, tolerance, products, this.remainder.step));
    if (report.negativeCurvature) this.downhill.setProducts(iteration.direction, this.frame.scale);
    return report;
  }
}

function onSparse(frame: Frame<Objective>, model: Model, matrix: CsrMatrix, free: FreeVariables): Iteration {
  const cg = new PreconditionedCg(frame.evaluator.workspace, frame.n, FILL, matrix.capacity);
  return {
    get direction() {
      return cg.direction;
    },
    *prepare(curvatures) {
      yield* optional(model.prepare?.());
      matrix.diagonal(curvatures);
      curvatures.values.forEach((curvature, i, all) => (all[i] = Math.abs(curvature)));
      unscale(frame, curvatures);
      free.choose(curvatures);
      cg.factor(matrix, free.mask);
    },
    solve: (g, tolerance, products, step) => cg.solve(g, Infinity, tolerance * g.norm(), products, step),
  };
}

function onProducts(frame: Frame<Objective>, free: FreeVariables): Iteration {
  const cg = new SteihaugCg(frame.evaluator.workspace, frame.n);
  /** The curvature along the first direction of the last solve that had one. In the scaled variables it stands for all. */
  let typical = 0;
  return {
    direction: cg.direction,
    prepare() {
      typical = 0;
      free.choose();
    },
    solve(g, tolerance, products, step) {
      let isFirst = true;
      function* multiply(v: Vector, out: Vector): Task<void> {
        yield* frame.hessianProduct(v, out);
        out.setProducts(out, free.mask);
        if (isFirst) typical = v.dot(out) / v.dot(v) || typical;
        isFirst = false;
      }
      return iterateCg(cg, { multiply }, g, Infinity, tolerance, products, step);
    },
    estimate(curvatures) {
      curvatures.fill(Math.max(typical, 0));
      unscale(frame, curvatures);
    },
  };
}

function unscale({ unit, scale }: Frame, curvatures: Vector): void {
  curvatures.setScaled(unit, curvatures);
  curvatures.setQuotients(curvatures, scale);
  curvatures.setQuotients(curvatures, scale);
}
