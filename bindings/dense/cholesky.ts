import type { Matrix, Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';

/** The factorization A = LLᵀ of a symmetric positive definite n × n matrix. */
export class Cholesky {
  /** L, in the lower triangle. The entries above the diagonal are those of A. */
  readonly factors: Matrix;
  /** The index of the pivot that was not positive, or −1 if the last factorization succeeded. */
  failedPivot = -1;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    this.factors = workspace.matrix(n, n);
  }

  /**
   * Factors A + shift·I from the lower triangle of `a`, which is copied unless it is `factors` itself. Returns whether
   * that matrix is positive definite.
   */
  factor(a: Matrix, shift = 0): boolean {
    const { n, factors } = this;
    this.workspace.budget.spend(n ** 3 / 6);
    if (a !== factors) factors.entries.copyFrom(a.entries);
    const { values } = factors;
    for (let i = 0; i < n; i++) values[i * n + i] += shift;
    this.failedPivot = this.workspace.kernels.cholesky(n, factors.pointer, n) - 1;
    return this.failedPivot < 0;
  }

  /** out ← (LLᵀ)⁻¹b. They may be the same vector. */
  solve(b: Vector, out: Vector): void {
    const { n, factors } = this;
    out.copyFrom(b);
    this.solveLower(out);
    this.workspace.kernels.solveLowerTransposed(n, factors.pointer, n, out.pointer);
  }

  /** b ← L⁻¹b. */
  solveLower(b: Vector): void {
    this.workspace.kernels.solveLower(this.n, this.factors.pointer, this.n, b.pointer);
  }
}
