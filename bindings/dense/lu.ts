import type { Indices, Matrix, Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';

/** The factorization PA = LU of an n × n matrix, with partial pivoting. In each solve, `out` may be `b`. */
export class Lu {
  /** U, and below the diagonal the unit lower triangle L. */
  readonly factors: Matrix;
  private readonly swaps: Indices;
  private readonly work: Vector;
  private oneNorm = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    this.factors = workspace.matrix(n, n);
    this.swaps = workspace.indices(n);
    this.work = workspace.vector(n);
  }

  /**
   * Factors `a`, which is copied unless it is `factors` itself. Returns false if a pivot is exactly zero.
   *
   * @param leeway Rows are exchanged only for a pivot that is more than this many times as large.
   */
  factor(a: Matrix, leeway = 1): boolean {
    const { n, factors } = this;
    this.workspace.budget.spend(n ** 3 / 3);
    if (a !== factors) factors.entries.copyFrom(a.entries);
    this.oneNorm = allKernels(this.workspace).oneNorm(n, factors.pointer, this.work.pointer);
    return factorLuInPlace(factors, this.swaps, leeway);
  }

  /** out ← A⁻¹b. */
  solve(b: Vector, out: Vector): void {
    out.copyFrom(b);
    allKernels(this.workspace).solveLu(this.n, this.factors.pointer, this.swaps.pointer, out.pointer);
  }

  /** out ← A⁻ᵀb. */
  solveTransposed(b: Vector, out: Vector): void {
    out.copyFrom(b);
    allKernels(this.workspace).solveLuTransposed(this.n, this.factors.pointer, this.swaps.pointer, out.pointer);
  }

  /** B ← A⁻¹B. */
  solveInPlace(b: Matrix): void {
    const { n, factors, swaps } = this;
    if (b.columns === 1) this.solve(b.entries, b.entries);
    else allKernels(this.workspace).solveLuMany(n, factors.pointer, swaps.pointer, b.columns, b.pointer);
  }

  /** An estimate from above of 1 / (‖A‖₁‖A⁻¹‖₁), in O(n²). It is 0 if A is singular or not finite. */
  reciprocalCondition(): number {
    const { n, factors, swaps, oneNorm, work } = this;
    const condition = allKernels(this.workspace).inverseOneNorm(
      n,
      factors.pointer,
      swaps.pointer,
      oneNorm,
      work.pointer,
    );
    return condition > 0 ? 1 / condition : 0;
  }
}

/**
 * Overwrites a matrix of any shape with its factors. Step j exchanged row j with row swaps[j], for j up to the lesser
 * dimension. Returns false if a pivot is exactly zero; the factors are complete either way.
 */
export function factorLuInPlace(a: Matrix, swaps: Indices, leeway = 1): boolean {
  return Boolean(allKernels(a.workspace).lu(a.rows, a.columns, a.pointer, swaps.pointer, leeway));
}
