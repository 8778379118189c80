/** The local model from the Hessian as a dense matrix. It is scaled to a unit diagonal, which removes all units. */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { Cholesky } from '../../../bindings/dense/cholesky.js';
import { SymmetricEigen } from '../../../bindings/dense/symmetric-eigen.js';
import type { Evaluator } from '../../problem/evaluator.js';
import type { Task } from '../../run/task.js';
import { scaleSymmetrically } from '../../derivatives/hessian/scaling.js';
import { arbitrary } from '../arbitrary.js';
import { equilibrate, type LocalModel, NewtonStep, type Valley } from '../local-model.js';
import { FreeVariables } from './free-variables.js';

/** With a unit diagonal, eigenvalues below this many per variable are rounding errors. */
const LEAST_EIGENVALUE = 100 * Number.EPSILON;
/** Where the values have contradicted the model, an eigenvalue below this may be that of a curved valley. */
const NARROW = 1e-4;
/** Of a larger space without curvature, only so many directions are probed one by one. */
const MOST_VALLEYS = 3;

/** The error of a Hessian relative to its diagonal, by its source. */
export const HESSIAN_ERROR = { supplied: LEAST_EIGENVALUE, fromGradients: 1e-8, fromValues: 1e-7 };

/** Second derivatives of the evaluator's value. */
export interface HessianSource {
  readonly matrix: Matrix;
  /** The error of the matrix, relative to its diagonal. */
  readonly error: number;
  /** Brings the matrix to the current point. False if it is not finite. */
  update(): Task<boolean>;
  /** Makes the next matrix the best that can be had. False if it already is. */
  raiseOrder(): Task<boolean>;
  /** The gradient at the evaluator's probe. */
  probeGradient(): Task<Vector>;
}

export class HessianMatrixModel implements LocalModel {
  readonly newton: NewtonStep;
  readonly isDifferenced: boolean;
  private readonly scaled: Matrix;
  private readonly scale: Vector;
  private readonly work: Vector;
  private readonly move: Vector;
  private readonly cholesky: Cholesky;
  private readonly free: FreeVariables;
  private eigen: SymmetricEigen | undefined;
  /** The error of an eigenvalue. */
  private resolution = 0;
  private isFinite = false;
  /** Whether all eigenvalues exceed their error. Then `cholesky` holds the scaled matrix, and else `eigen` does. */
  private isDefinite = false;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly source: HessianSource,
  ) {
    const { workspace, n } = evaluator;
    this.newton = new NewtonStep(evaluator);
    this.isDifferenced = source.error > HESSIAN_ERROR.supplied;
    this.scaled = workspace.matrix(n, n);
    this.scale = workspace.vector(n);
    this.work = workspace.vector(n);
    this.move = workspace.vector(n);
    this.cholesky = new Cholesky(workspace, n);
    this.free = new FreeVariables(evaluator);
  }

  *measure(): Task<void> {
    const { evaluator, source, newton } = this;
    const { n } = evaluator;
    this.isFinite = yield* source.update();
    for (let i = 0; i < n; i++) newton.curvatures.values[i] = Math.abs(source.matrix.values[i * n + i]);
    this.solve();
  }

  /** @param weak - If given, the step is truncated. */
  solve(weak?: readonly number[]): void {
    const { evaluator, newton, free, work } = this;
    const { gradient } = evaluator.current;
    newton.decrease = Infinity;
    if (!this.isFinite) return;
    free.choose(newton.curvatures);
    this.resolution = Math.max(this.source.error, LEAST_EIGENVALUE * evaluator.n);
    for (const i of weak ?? []) free.mask.values[i] = 0;
    let alone = 0;
    do {
      this.factor();
      work.setProducts(gradient, this.scale);
      // Large entries off the diagonal of an indefinite matrix must not hide what one variable alone could gain.
      alone ||= work.maxNorm() ** 2 / 2;
      this.applyInverse(work, newton.step, weak !== undefined);
      newton.step.setScaled(-1, newton.step);
    } while (free.holdAgainst(newton.step));
    newton.decrease = Math.max(-gradient.dot(newton.step) / 2, alone);
    free.complete(newton);
  }

  raiseOrder(): Task<boolean> {
    return this.source.raiseOrder();
  }

  truncate(weak: readonly number[]): void {
    this.solve(weak);
  }

  /** The inverse favours the directions of least curvature, which are the likeliest to be wrong. */
  witness(out: Vector): number | undefined {
    const { work, move, free } = this;
    work.values.forEach((_, i, all) => (all[i] = free.mask.values[i] * arbitrary(i)));
    this.applyInverse(work, out, true);
    free.exclude(out);
    if (out.maxNorm() === 0) return this.isDefinite ? undefined : 0;
    this.source.matrix.multiply(out, move);
    return move.dot(out);
  }

  valleys(weak: readonly number[], isInDoubt: boolean): Valley[] {
    const { free, newton } = this;
    if (!this.isFinite) return [];
    if (isInDoubt) free.choose(newton.curvatures);
    if (free.releaseFaint(newton.curvatures) || isInDoubt) this.factor(isInDoubt);
    if (this.isDefinite && weak.length === 0) return [];
    const directions = this.doubtfulDirections();
    if (weak.length > 0) {
      // A variable without a curvature of its own may still be part of a saddle, as both are of xy.
      directions.length = this.eigen && !this.isDefinite && this.eigen.values.values[0] < -this.resolution ? 1 : 0;
      for (const i of weak) free.mask.values[i] = 0;
      this.factor(isInDoubt);
      directions.push(...this.doubtfulDirections());
    }
    const isWide = isInDoubt && this.eigen !== undefined && this.eigen.values.values[0] >= NARROW;
    return directions.map((direction) => ({ direction, isCurved: true, isWide }));
  }

  *correct(offset: Vector): Task<number> {
    const { work, move } = this;
    const gradient = yield* this.source.probeGradient();
    work.setProducts(gradient, this.scale);
    this.applyInverse(work, move, true);
    offset.addScaled(-1, move);
    return gradient.dot(move) / 2;
  }

  /** The eigenvectors whose curvature is negative or within the error, and the part of the gradient that lies in them. */
  private doubtfulDirections(): Float64Array[] {
    const { evaluator, eigen, scale, work, move } = this;
    if (this.isDefinite || !eigen) return [];
    const directions: Float64Array[] = [];
    const add = (direction: Vector): void => {
      directions.push(direction.values.map((entry, i) => entry * scale.values[i]));
    };
    work.setProducts(evaluator.current.gradient, scale);
    move.fill(0);
    let count = 0;
    for (; count < evaluator.n && eigen.values.values[count] < this.resolution; count++) {
      const vector = eigen.vectors.row(count);
      move.addScaled(-vector.dot(work), vector);
      if (count < MOST_VALLEYS) add(vector);
    }
    if (count > 1) add(move);
    return directions;
  }

  /** Scales and factors the Hessian in the free variables. A variable that is held has no entry but its diagonal. */
  private factor(isInDoubt = false): void {
    const { evaluator, scale, scaled, cholesky } = this;
    const { n } = evaluator;
    const mask = this.free.mask.values;
    equilibrate(evaluator, this.newton.curvatures, scale);
    scale.setProducts(scale, this.free.mask);
    scaleSymmetrically(this.source.matrix, scale, scaled);
    for (let i = 0; i < n; i++) if (mask[i] === 0) scaled.values[i * n + i] = 1;
    this.isDefinite = !isInDoubt && cholesky.factor(scaled, -this.resolution) && cholesky.factor(scaled);
    if (this.isDefinite) return;
    const eigen = (this.eigen ??= new SymmetricEigen(evaluator.workspace, n));
    if (!eigen.factor(scaled)) eigen.values.fill(NaN);
    // The error may then be anything, so the least curvature is doubtful unless it is about that of a single variable.
    if (isInDoubt) this.resolution = Math.max(NARROW, Math.min(2 * eigen.values.values[0], 1 / 2));
  }

  /** out ← H⁻¹b in the user's units, for a scaled b. Negative eigenvalues count by their size, as they may be errors. */
  private applyInverse(b: Vector, out: Vector, isTruncated: boolean): void {
    const { eigen, resolution } = this;
    const { n } = this.evaluator;
    if (this.isDefinite || !eigen) {
      this.cholesky.solve(b, out);
    } else {
      out.fill(0);
      for (let k = 0; k < n; k++) {
        const [value, vector] = [eigen.values.values[k], eigen.vectors.row(k)];
        if (isTruncated && value < resolution) continue;
        out.addScaled(vector.dot(b) / Math.max(Math.abs(value), LEAST_EIGENVALUE * n), vector);
      }
    }
    out.setProducts(out, this.scale);
  }
}
