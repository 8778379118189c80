import type { Matrix, Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';

/** The positive definite BFGS matrix B = RᵀR, on which all work is O(n²). It is zero until the first `reset`. */
export class FactoredBfgs {
  /** R, upper triangular. Its diagonal may have either sign. */
  readonly factor: Matrix;
  private readonly work: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    this.factor = workspace.matrix(n, n);
    this.work = workspace.vector(2 * n);
  }

  /** B ← curvature·I. */
  reset(curvature: number): void {
    allKernels(this.workspace).bfgsReset(this.n, this.factor.pointer, Math.sqrt(curvature));
  }

  /** B ← multiple·B, for a positive multiple. */
  scale(multiple: number): void {
    this.factor.entries.setScaled(Math.sqrt(multiple), this.factor.entries);
  }

  /** Makes Bs = y. Returns false, with B unchanged, unless sᵀy and sᵀBs are positive and finite. */
  update(s: Vector, y: Vector): boolean {
    const { n, factor, work } = this;
    return Boolean(allKernels(this.workspace).factoredUpdate(n, factor.pointer, s.pointer, y.pointer, work.pointer));
  }

  /** out ← Bv. */
  multiply(v: Vector, out: Vector): void {
    allKernels(this.workspace).factoredMultiply(this.n, this.factor.pointer, v.pointer, out.pointer);
  }

  /** out ← B⁻¹v. */
  solve(v: Vector, out: Vector): void {
    allKernels(this.workspace).factoredSolve(this.n, this.factor.pointer, v.pointer, out.pointer);
  }
}
