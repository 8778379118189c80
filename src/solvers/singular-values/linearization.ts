/**
 * A quadratic model of ‖σ(x) − σ*‖², as a linear least-squares problem in the step. Steps are in the problem's `units`.
 *
 * Newton's equations are u_iᵀ·A·v_i = σ*_i. They fail where targets are equal or zero, since σ(x) has no derivative
 * there, and hold only very near the solution where targets are nearly so. What they miss is the curvature along these
 * parts of a change E in A, each of which becomes a further equation, weighted by the root of its curvature:
 * - (u_iᵀ·E·v_k + u_kᵀ·E·v_i)/√2, with the curvature 1 − (σ*_i − σ*_k)/(σ_i − σ_k), for two close targets;
 * - (u_iᵀ·E·v_k − u_kᵀ·E·v_i)/√2, with 1 − (σ*_i + σ*_k)/(σ_i + σ_k), for two small ones;
 * - (I − UUᵀ)·E·v_i, with 1 − σ*_i/σ_i, for a small one.
 *
 * For equal targets the first is the equation that Friedland, Nocedal and Overton add for eigenvalues in "The
 * formulation and analysis of numerical methods for inverse eigenvalue problems".
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { multiply } from '../../../bindings/dense/product.js';
import { Svd } from '../../../bindings/dense/svd.js';
import type { SingularValueProblem } from './problem.js';

/** The Jacobian's entries are at most 1 and have errors of a few ε, so singular values below this count as zero. */
const RANK_TOLERANCE = 1e-14;

/** A target is small, and two are close, below this fraction of the largest. Others get no further equations. */
const NEAR = 1e-2;
/** A curvature below this is left out, so that near a solution with distinct targets the model is Newton's. */
const LEAST_CURVATURE = 0.5;

/** The symmetric (sign 1) or skew-symmetric (sign −1) part of the entries (i, k) and (k, i) of UᵀEV. */
interface Pair {
  readonly i: number;
  readonly k: number;
  readonly sign: 1 | -1;
}

export interface Prediction {
  /** The fraction of the squared residual norm that the step should remove. */
  readonly decrease: number;
  /** ‖Js‖ / ‖s‖: a damping of this size about halves the step. */
  readonly stiffness: number;
}

export class Linearization {
  private readonly pairs: Pair[] = [];
  /** The indices of the small targets, unless U is square. */
  private readonly small: number[] = [];
  /** Row j is the derivative of the equations by variable j. */
  private readonly jacobian: Matrix;
  private readonly svd: Svd;
  /** Row i is A_j·v_i. */
  private readonly images: Matrix;
  private readonly residuals: Vector;
  /** The residuals along the singular vectors of the Jacobian, over their norm. */
  private readonly components: Vector;
  private readonly weights: Vector;
  private readonly origin: Vector;
  private residualNorm = 0;

  constructor(private readonly problem: SingularValueProblem) {
    const { workspace, m, n, targets, x } = problem;
    const near = NEAR * targets[0];
    for (let i = 0; i < n; i++) {
      const isSmall = targets[i] <= near;
      if (isSmall && m > n) this.small.push(i);
      for (let k = i + 1; k < n && targets[i] - targets[k] <= near; k++) {
        this.pairs.push({ i, k, sign: 1 });
        if (isSmall) this.pairs.push({ i, k, sign: -1 });
      }
    }
    const equations = n + this.pairs.length + this.small.length * m;
    this.jacobian = workspace.matrix(x.length, equations);
    this.svd = new Svd(workspace, x.length, equations);
    this.images = workspace.matrix(n, m);
    this.residuals = workspace.vector(equations);
    this.components = workspace.vector(this.svd.values.length);
    this.weights = workspace.vector(this.svd.values.length);
    this.origin = workspace.vector(x.length);
  }

  /**
   * Builds the model at the problem's point, which must be decomposed. Returns false if it is not finite.
   * @param isCurved - Whether it has the further equations, or Newton's alone.
   */
  update(isCurved: boolean): boolean {
    const { problem, jacobian, residuals, svd } = this;
    const { basis, units, targets, singularValues } = problem;
    basis.forEach((matrix, j) => {
      const row = jacobian.row(j);
      this.differentiate(matrix, isCurved, row);
      row.setScaled(units.values[j], row);
    });
    if (!svd.factor(jacobian)) return false;

    const norm = (this.residualNorm = problem.residualNorm);
    targets.forEach((target, i) => (residuals.values[i] = (singularValues.values[i] - target) / norm));
    svd.right.multiply(residuals, this.components);
    this.origin.copyFrom(problem.x);
    return true;
  }

  /** Sets the problem's `x` by the shortest step s that minimizes ‖r + Js‖² + damping²·‖s‖². */
  step(damping: number): Prediction {
    const { svd, weights, problem } = this;
    const components = this.components.values;
    let decrease = 0;
    let imageSquared = 0;
    svd.values.values.forEach((value, i) => {
      const weight = value > RANK_TOLERANCE ? (value * components[i]) / (value ** 2 + damping ** 2) : 0;
      const image = value * weight;
      weights.values[i] = weight;
      decrease += image * (2 * components[i] - image);
      imageSquared += image ** 2;
    });
    const { x } = problem;
    svd.left.multiplyTransposed(weights, x);
    x.setProducts(x, problem.units);
    x.setCombination(1, this.origin, -this.residualNorm, x);
    return { decrease, stiffness: Math.sqrt(imageSquared) / weights.norm() };
  }

  private differentiate(matrix: Matrix, isCurved: boolean, out: Vector): void {
    const { images, problem } = this;
    const { targets, m, n, vectors } = problem;
    const sigma = problem.singularValues.values;
    const { values } = out;
    multiply(vectors.v, matrix, images);
    const entry = (i: number, k: number): number => vectors.u.row(i).dot(images.row(k));
    let next = 0;
    for (let i = 0; i < n; i++) values[next++] = entry(i, i);
    values.fill(0, next);
    if (!isCurved) return;
    for (const { i, k, sign } of this.pairs) {
      const weight = this.weightOf(targets[i] - sign * targets[k], sigma[i] - sign * sigma[k]);
      values[next++] = weight && weight * Math.SQRT1_2 * (entry(i, k) + sign * entry(k, i));
    }
    for (const i of this.small) {
      const image = images.row(i);
      image.setScaled(this.weightOf(targets[i], sigma[i]), image);
      for (let k = 0; k < n; k++) image.addScaled(-entry(k, i), vectors.u.row(k));
      values.set(image.values, next);
      next += m;
    }
  }

  /**
   * The weight of a further equation, from the distances of its targets and its singular values from a tie or from
   * zero.
   */
  private weightOf(wanted: number, actual: number): number {
    const curvature = wanted <= this.problem.resolution ? 1 : 1 - wanted / actual;
    return curvature >= LEAST_CURVATURE ? Math.sqrt(curvature) : 0;
  }
}
