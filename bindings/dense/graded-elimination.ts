import type { Indices, Matrix, Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';

/**
 * The factorization M = XDYᵀ, up to the order of the rows and columns, that reveals the rank of a graded matrix. D is
 * diagonal. X and Y are unit lower trapezoids with no entry above 1 in size, and so are well-conditioned in practice.
 */
export class GradedElimination {
  /** M before `factor`. */
  readonly matrix: Matrix;
  /** The index in M of each row of X, and of each row of Y. */
  readonly rowOrder: Indices;
  readonly columnOrder: Indices;
  rank = 0;
  private readonly terms: Matrix;
  private readonly work: Vector;

  /** @param cutoff - The relative size of a rounding error. */
  constructor(
    private readonly workspace: Workspace,
    rows: number,
    columns: number,
    private readonly cutoff: number,
  ) {
    this.matrix = workspace.matrix(rows, columns);
    this.terms = workspace.matrix(rows, columns);
    this.rowOrder = workspace.indices(rows);
    this.columnOrder = workspace.indices(columns);
    this.work = workspace.vector(2 * (rows + columns));
  }

  /**
   * Whether every pivot has kept half its digits, so that a wide gap separates the pivots from what was set to zero.
   */
  get hasClearRank(): boolean {
    const [entries, terms, step] = [this.matrix.values, this.terms.values, this.matrix.columns + 1];
    for (let k = 0; k < this.rank; k++) {
      if (Math.abs(entries[k * step]) <= Math.sqrt(Number.EPSILON) * terms[k * step]) return false;
    }
    return true;
  }

  /** @param normwiseRank - Any pivot beyond this many must be well above the rounding error of its own terms. */
  factor(normwiseRank: number): void {
    const { matrix, terms, cutoff, rowOrder, columnOrder, work } = this;
    this.rank = allKernels(this.workspace).gradedElimination(
      matrix.rows,
      matrix.columns,
      matrix.pointer,
      terms.pointer,
      cutoff,
      normwiseRank,
      rowOrder.pointer,
      columnOrder.pointer,
      work.pointer,
    );
  }

  /** Writes the columns of X or of Y to the `rank` rows of `out`, which must be zero. */
  copyFactor(factor: 'X' | 'Y', out: Matrix): void {
    const [down, right] = this.strides(factor);
    const [from, to, length] = [this.matrix.values, out.values, out.columns];
    for (let k = 0; k < this.rank; k++) {
      const pivot = from[k * (down + right)];
      for (let i = k; i < length; i++) to[k * length + i] = from[i * down + k * right] / pivot;
    }
  }

  /**
   * c ← D⁻¹c, for c = X⁺b or c = Y⁺b. What is only the rounding error of b, and would swamp the rest, is left out.
   * Overwrites b.
   */
  divideByPivots(factor: 'X' | 'Y', b: Vector, c: Vector): void {
    const { rank, matrix, terms, cutoff, work } = this;
    const { divideByPivots } = allKernels(this.workspace);
    divideByPivots(
      rank,
      b.length,
      matrix.pointer,
      terms.pointer,
      ...this.strides(factor),
      cutoff,
      b.pointer,
      c.pointer,
      work.pointer,
    );
  }

  private strides(factor: 'X' | 'Y'): [down: number, right: number] {
    const { columns } = this.matrix;
    return factor === 'X' ? [columns, 1] : [1, columns];
  }
}
