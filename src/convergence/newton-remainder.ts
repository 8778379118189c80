/**
 * Measures what is left to gain at the current point of a scalar function, by a Newton step on its true curvature.
 * A quasi-Newton model cannot do this: it knows nothing of the directions in which it has not moved.
 */
import type { Matrix, Vector } from '../../bindings/arrays.js';
import { Cholesky } from '../../bindings/dense/cholesky.js';
import { SymmetricEigen } from '../../bindings/dense/symmetric-eigen.js';
import { SteihaugCg } from '../../bindings/steps/steihaug.js';
import type { Objective } from '../gateway/objective.js';
import { scaleSymmetrically } from '../parts/models/hessian.js';
import { iterateCg } from '../parts/steps/steihaug.js';
import type { Task } from '../run/task.js';
import type { Frame } from '../trust-region/frame.js';
import { arbitrary } from './arbitrary.js';
import { type Remainder, reserveRemainder } from './settled.js';
import { walkValley } from './valley.js';

/** With a unit diagonal, eigenvalues below this many per variable are rounding errors. */
const LEAST_EIGENVALUE = 100 * Number.EPSILON;
/** An eigenvalue below this is within the error of a Hessian by differences. */
const NEARLY_SINGULAR = 1e-8;
const MOST_VALLEYS = 3;
/** Conjugate gradients end at this relative residual, or after this many products and one per ten steps of the run. */
const CG_TOLERANCE = 1e-4;
const CG_PRODUCTS = 20;
/** The search for negative curvature from an arbitrary direction is given this many products. */
const SADDLE_PRODUCTS = 100;

export interface NewtonRemainder {
  readonly remainder: Remainder;
  /** Whether the last Hessian was singular or nearly so, as far as that is known. */
  readonly isSingular: boolean;
  /**
   * Fills `remainder`, and gives a direction of doubtful or negative curvature if it meets one.
   * @param resolution - Curvatures below this share of the variables' own are taken for errors, and raised to it.
   */
  measure(resolution?: number): Task<Vector | undefined>;
  /** Walks along the valleys of a Hessian that was singular. It overwrites the remainder's step. */
  walkValleys?(): Task<void>;
}

export function newtonRemainder(frame: Frame<Objective>, isMatrixAtHand: boolean): NewtonRemainder {
  return isMatrixAtHand || frame.gateway.curvature.isMatrixCheap ? new ByMatrix(frame.gateway) : new ByProducts(frame);
}

class ByMatrix implements NewtonRemainder {
  readonly remainder: Remainder;
  isSingular = false;
  private readonly hessian: Matrix;
  private readonly scaled: Matrix;
  private readonly scale: Vector;
  private readonly gradient: Vector;
  private readonly cholesky: Cholesky;
  private eigen: SymmetricEigen | undefined;

  constructor(private readonly gateway: Objective) {
    const { workspace, n } = gateway;
    this.remainder = reserveRemainder(gateway);
    this.hessian = gateway.curvature.reserveMatrix();
    this.scaled = workspace.matrix(n, n);
    this.scale = workspace.vector(n);
    this.gradient = workspace.vector(n);
    this.cholesky = new Cholesky(workspace, n);
  }

  *measure(resolution = 0): Task<Vector | undefined> {
    const { gateway, remainder, scale, gradient } = this;
    const { step } = remainder;
    remainder.decrease = Infinity;
    if (!(yield* gateway.curvature.updateMatrix())) return undefined;

    this.equilibrate();
    gradient.setProducts(gateway.current.gradient, scale);
    const floor = Math.max(LEAST_EIGENVALUE * gateway.n, resolution);
    const lowest = this.cholesky.factor(this.scaled, floor) ? undefined : this.solveIndefinite(floor);
    if (!lowest) this.cholesky.solve(gradient, step);
    this.isSingular = !this.cholesky.factor(this.scaled, -NEARLY_SINGULAR);
    // Large entries off the diagonal of an indefinite matrix must not hide what one variable alone could gain.
    remainder.decrease = Math.max(gradient.dot(step), gradient.maxNorm() ** 2) / 2;
    step.setProducts(step, scale);
    step.setScaled(-1, step);
    return lowest;
  }

  *walkValleys(): Task<void> {
    const { gateway, scale, gradient } = this;
    const offset = this.remainder.step;
    const { values, vectors } = this.decompose();
    let weak = 0;
    while (weak < gateway.n && values.values[weak] < NEARLY_SINGULAR) weak++;
    function* correct(): Task<void> {
      gradient.setProducts(yield* gateway.probeGradient(), scale);
      offset.setQuotients(offset, scale);
      for (let k = weak; k < gateway.n; k++)
        offset.addScaled(-vectors.row(k).dot(gradient) / values.values[k], vectors.row(k));
      offset.setProducts(offset, scale);
    }
    for (let k = 0; k < 2 * Math.min(weak, MOST_VALLEYS); k++) {
      offset.setProducts(vectors.row(k >> 1), scale);
      yield* walkValley(gateway, offset, (-1) ** k, correct);
    }
  }

  /** Scales the Hessian to a unit diagonal, which removes all units. */
  private equilibrate(): void {
    const { gateway, hessian, scale } = this;
    const curvatures = this.remainder.curvatures.values;
    for (let i = 0; i < gateway.n; i++) {
      curvatures[i] = Math.abs(hessian.values[i * gateway.n + i]);
      scale.values[i] = 1 / Math.sqrt(curvatures[i]);
      if (curvatures[i] === 0) scale.values[i] = gateway.size(i) / Math.sqrt(gateway.valueScale || 1);
    }
    scaleSymmetrically(hessian, scale, this.scaled);
  }

  /** Solves with the eigenvalues' magnitudes, for the case that the negative ones prove to be errors. */
  private solveIndefinite(floor: number): Vector {
    const { gradient, gateway } = this;
    const { step } = this.remainder;
    const eigen = this.decompose();
    step.fill(0);
    for (let k = 0; k < gateway.n; k++) {
      const vector = eigen.vectors.row(k);
      step.addScaled(vector.dot(gradient) / Math.max(Math.abs(eigen.values.values[k]), floor), vector);
    }
    const lowest = eigen.vectors.row(0);
    lowest.setProducts(lowest, this.scale);
    return lowest;
  }

  /** The eigenvalues are NaN if they cannot be found. */
  private decompose(): SymmetricEigen {
    const eigen = (this.eigen ??= new SymmetricEigen(this.gateway.workspace, this.gateway.n));
    if (!eigen.factor(this.scaled)) eigen.values.fill(NaN);
    return eigen;
  }
}

class ByProducts implements NewtonRemainder {
  readonly remainder: Remainder;
  readonly isSingular = false;
  private readonly cg: SteihaugCg;
  private readonly downhill: Vector;
  /** The curvature along the first direction of the last run. */
  private firstCurvature = 0;

  constructor(private readonly frame: Frame<Objective>) {
    this.remainder = reserveRemainder(frame.gateway);
    this.cg = new SteihaugCg(frame.gateway.workspace, frame.n);
    this.downhill = frame.vector();
  }

  *measure(): Task<Vector | undefined> {
    const { frame, remainder } = this;
    const { gateway, scale, unit } = frame;
    const { step, curvatures } = remainder;
    const { isSupplied } = gateway.curvature;
    let curvature = 0;
    let isSaddle = false;

    // The gradient has no part along the way out of a saddle that was approached head-on, so it cannot find it.
    if (isSupplied || gateway.current.optimality === 0) {
      curvatures.values.forEach((_, i, direction) => (direction[i] = arbitrary(i)));
      isSaddle = yield* this.run(curvatures, CG_TOLERANCE ** 2, isSupplied ? SADDLE_PRODUCTS : 1);
      curvature = this.firstCurvature;
    }

    frame.refresh();
    const products = CG_PRODUCTS + Math.ceil(gateway.monitor.iterations / 10);
    if (yield* this.run(frame.gradient, CG_TOLERANCE, products)) isSaddle = true;
    const decrease = unit * this.cg.report.predictedDecrease;
    remainder.decrease = gateway.current.optimality > 0 && !(decrease > 0) ? Infinity : decrease;
    step.setProducts(step, scale);
    // One curvature, in the scaled variables, has to stand for all.
    curvatures.fill(unit * Math.max(this.firstCurvature || curvature, 0));
    curvatures.setQuotients(curvatures, scale);
    curvatures.setQuotients(curvatures, scale);
    return isSaddle ? this.downhill : undefined;
  }

  /** Minimizes the model with the gradient g. True if it meets negative curvature, whose direction it then keeps. */
  private *run(g: Vector, tolerance: number, products: number): Task<boolean> {
    const { frame, cg } = this;
    let curvature: number | undefined;
    function* multiply(v: Vector, out: Vector): Task<void> {
      yield* frame.hessianProduct(v, out);
      curvature ??= v.dot(out) / v.dot(v);
    }
    const { negativeCurvature } = yield* iterateCg(
      cg,
      { multiply },
      g,
      Infinity,
      tolerance,
      products,
      this.remainder.step,
    );
    this.firstCurvature = curvature ?? 0;
    if (negativeCurvature) this.downhill.setProducts(cg.direction, frame.scale);
    return negativeCurvature;
  }
}
