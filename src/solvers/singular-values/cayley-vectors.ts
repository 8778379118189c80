/**
 * Approximate singular vectors that Cayley transforms keep orthogonal. With W = UᵀAV, the skew-symmetric H and K solve
 * Σ* + HΣ* − Σ*K = W off the diagonal. Equation numbers are those of Bai, Morini and Xu.
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { Lu } from '../../../bindings/dense/lu.js';
import { gram, multiply, transpose } from '../../../bindings/dense/product.js';
import { Qr } from '../../../bindings/dense/qr.js';
import type { SingularValueProblem, SingularVectors } from './problem.js';

/** Orthonormal rows Q, with the skew-symmetric S that turns them next. */
class Frame {
  readonly rows: Matrix;
  readonly skew: Matrix;
  /** The matrix and the right-hand side of the transform. */
  readonly lu: Lu;
  readonly right: Matrix;

  constructor({ workspace }: SingularValueProblem, count: number, length: number) {
    this.rows = workspace.matrix(count, length);
    this.skew = workspace.matrix(count, count);
    this.lu = new Lu(workspace, count);
    this.right = workspace.matrix(count, length);
  }

  setSkew(i: number, j: number, value: number): void {
    const { values, columns } = this.skew;
    values[i * columns + j] = value;
    values[j * columns + i] = -value;
  }

  /** Poses (8) or (9) as Q₊ = (I + S/2)⁻¹·2Q − Q, which needs no product. */
  pose(): void {
    const { factors } = this.lu;
    factors.entries.setScaled(0.5, this.skew.entries);
    for (let i = 0; i < factors.rows; i++) factors.values[i * factors.rows + i] = 1;
    this.right.entries.setScaled(2, this.rows.entries);
  }

  turn(): void {
    const { lu, right, rows } = this;
    lu.factor(lu.factors);
    lu.solveInPlace(right);
    rows.entries.setCombination(1, right.entries, -1, rows.entries);
  }
}

export class CayleyVectors implements SingularVectors {
  /** n × m in the thin form, m × m in the full one. */
  readonly u: Matrix;
  readonly v: Matrix;
  private readonly left: Frame;
  private readonly right: Frame;
  /** Row i is A·v_i. */
  private readonly images: Matrix;
  private readonly tall: Matrix;
  private readonly w: Matrix;
  private readonly square: Matrix;
  /**
   * Row i is the part of A·v_i/σ*_i outside the span of u_1, …, u_n. In the thin form it stands for H's lower block.
   */
  private readonly outside: Matrix;
  private readonly gap: Vector;
  /** Completes U. It exists only in the full form of a matrix that is not square. */
  private readonly qr: Qr | undefined;

  /** @param freeBlock - τ, the entries of H that (7) leaves free. */
  constructor(
    private readonly problem: SingularValueProblem,
    isFull: boolean,
    private readonly freeBlock: number,
  ) {
    const { workspace, m, n } = problem;
    const count = isFull ? m : n;
    this.left = new Frame(problem, count, m);
    this.right = new Frame(problem, n, n);
    this.u = this.left.rows;
    this.v = this.right.rows;
    this.images = workspace.matrix(n, m);
    this.tall = workspace.matrix(m, n);
    this.w = workspace.matrix(count, n);
    this.square = workspace.matrix(n, n);
    this.outside = workspace.matrix(n, m);
    this.gap = workspace.vector(m);
    this.qr = count > n ? new Qr(workspace, m, n) : undefined;
  }

  /** Takes the vectors of the problem's last decomposition. */
  restart(): void {
    const { u, v, qr } = this;
    const { vectors, m, n } = this.problem;
    v.entries.copyFrom(vectors.v.entries);
    u.entries.part(0, n * m).copyFrom(vectors.u.entries);
    if (!qr) return;
    qr.factors.entries.copyFrom(vectors.u.entries);
    qr.factor(false);
    for (let i = n; i < m; i++) {
      u.row(i).fill(0);
      u.row(i).values[i] = 1;
      qr.applyQ(u.row(i));
    }
  }

  /** out_i ← u_iᵀ·A·v_i. For A_j that is column j of J in (10), where the paper misprints v_j. */
  diagonalOf(matrix: Matrix, out: Vector): void {
    const { u, v, images } = this;
    multiply(v, matrix, images);
    for (let i = 0; i < v.rows; i++) out.values[i] = u.row(i).dot(images.row(i));
  }

  /**
   * Finds H and K for the problem's matrix. Gives √(‖H‖² + ‖K‖²) with ‖·‖_F/√2 for the paper's spectral norm: that
   * bounds it for a skew-symmetric matrix, and needs no SVD.
   */
  aim(): number {
    const { left, right, problem } = this;
    const { targets, n } = problem;
    multiply(this.v, problem.matrix, this.images);
    transpose(this.images, this.tall);
    multiply(this.u, this.tall, this.w);
    const w = this.w.values;
    for (let i = 0; i < n; i++) {
      for (let j = i + 1; j < n; j++) {
        // The paper's quotients by σ_j² − σ_i² in partial fractions, which square nothing.
        const symmetric = (w[i * n + j] + w[j * n + i]) / (targets[j] - targets[i]) / 2;
        const skew = (w[i * n + j] - w[j * n + i]) / (targets[j] + targets[i]) / 2;
        left.setSkew(i, j, symmetric + skew);
        right.setSkew(i, j, symmetric - skew);
      }
    }
    for (let i = n; i < this.u.rows; i++) {
      for (let j = 0; j < n; j++) left.setSkew(i, j, w[i * n + j] / targets[j]);
      for (let j = n; j < i; j++) left.setSkew(j, i, this.freeBlock);
    }
    const inside = Math.SQRT1_2 * Math.hypot(left.skew.entries.norm(), right.skew.entries.norm());
    return this.isThin ? Math.hypot(inside, this.findOutside()) : inside;
  }

  /** Applies the transforms of the last `aim`. Gives ‖UᵀAV − Σ*‖_F, which bounds the residual norm from above. */
  turn(): number {
    const { left, right, outside, images, gap, u, problem } = this;
    left.pose();
    right.pose();
    if (this.isThin) {
      // Eliminating the last m − n rows of (8) leaves (I + H₁₁/2 + GᵀG/4)(U₊ + U)ᵀ = (2U + G)ᵀ, with G = `outside`ᵀ.
      transpose(outside, this.tall);
      gram(this.tall, this.square);
      left.lu.factors.entries.addScaled(0.25, this.square.entries);
      left.right.entries.addScaled(1, outside.entries);
    }
    left.turn();
    right.turn();
    multiply(this.v, problem.matrix, images);
    return problem.targets.reduce((norm, target, i) => {
      gap.setCombination(1, images.row(i), -target, u.row(i));
      return Math.hypot(norm, gap.norm());
    }, 0);
  }

  private get isThin(): boolean {
    return this.u.rows < this.problem.m;
  }

  /** Gives the Frobenius norm. */
  private findOutside(): number {
    const { outside, images, square } = this;
    transpose(this.w, square);
    multiply(square, this.u, outside);
    this.problem.targets.forEach((target, i) =>
      outside.row(i).setCombination(1 / target, images.row(i), -1 / target, outside.row(i)),
    );
    return outside.entries.norm();
  }
}
