import type { Indices, Matrix, Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';

/** The Householder factorization AP = QR of a matrix of any shape. */
export class Qr {
  /** columns × rows. Row j is column j of A before `factor`; after it, column j of R and then reflector j. */
  readonly factors: Matrix;
  /** Entry j is the index in A of column j of QR. */
  readonly permutation: Indices;
  private readonly tau: Vector;
  private readonly work: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly rows: number,
    private readonly columns: number,
  ) {
    this.factors = workspace.matrix(columns, rows);
    this.permutation = workspace.indices(columns);
    this.tau = workspace.vector(Math.min(rows, columns));
    this.work = workspace.vector(2 * columns);
  }

  /** Factors the matrix whose transpose is in `factors`. With `pivoting` the diagonal of R falls in magnitude. */
  factor(pivoting: boolean): void {
    const { rows, columns, factors, tau, permutation } = this;
    const { kernels, budget } = this.workspace;
    budget.spend(rows * columns * tau.length);
    if (pivoting) {
      kernels.pivotedQr(rows, columns, factors.pointer, rows, tau.pointer, permutation.pointer, this.work.pointer);
    } else {
      kernels.qr(rows, columns, factors.pointer, rows, tau.pointer);
      const order = permutation.values;
      for (let j = 0; j < columns; j++) order[j] = j;
    }
  }

  /** x ← Qx, for the square Q. */
  applyQ(x: Vector): void {
    const { rows, tau } = this;
    this.workspace.kernels.applyQ(rows, tau.length, this.factors.pointer, rows, tau.pointer, x.pointer);
  }

  /** x ← Qᵀx, for the square Q. */
  applyQTransposed(x: Vector): void {
    const { rows, tau } = this;
    this.workspace.kernels.applyQTransposed(rows, tau.length, this.factors.pointer, rows, tau.pointer, x.pointer);
  }

  /** Writes column j of Q to row j of `out`, which is min(rows, columns) × rows. */
  expandQ(out: Matrix): void {
    const { rows, tau } = this;
    this.workspace.kernels.expandQ(rows, tau.length, this.factors.pointer, rows, tau.pointer, out.pointer, rows);
  }

  /** x ← R⁻¹x, for the leading `order` × `order` block of R and as many entries of x. */
  solveR(order: number, x: Vector): void {
    this.workspace.kernels.solveLowerTransposed(order, this.factors.pointer, this.rows, x.pointer);
  }

  /** x ← R⁻ᵀx, likewise. */
  solveRTransposed(order: number, x: Vector): void {
    this.workspace.kernels.solveLower(order, this.factors.pointer, this.rows, x.pointer);
  }
}
