import { requireAddressable } from '../arena.js';
import type { Indices, Vector } from '../arrays.js';
import { Progress } from '../progress.js';
import { allKernels, type Workspace } from '../workspace.js';
import { ENTRY_BYTES } from './gram.js';
import type { CsrMatrix } from './matrix.js';
import { SparseTriangle } from './triangle.js';

/** The indices that `minimumDegree` needs for each row, which is more than any other phase does. */
const INDICES_PER_ROW = 15;

export interface PivotRule {
  /** A pivot must be above this fraction of its diagonal entry. Default 0. */
  readonly threshold?: number;
  /** Whether a row whose pivot fails is left out, with its column, and gets 0 in every solution. Default false. */
  readonly dropsRows?: boolean;
}

/**
 * The Cholesky factorization of a sparse symmetric n × n matrix that is stored whole, in an approximate minimum degree
 * order. One `analyze` serves any number of calls of `factor` with that pattern.
 */
export class SparseCholesky {
  /** The first row of the matrix whose pivot was not positive, or −1 if the last factorization had none. */
  failedPivot = -1;
  /** The entries of the factor below its diagonal, by the last analysis. */
  count = 0;
  /** About the multiplications of one factorization, by the last analysis. */
  cost = 0;

  private readonly triangle: SparseTriangle;
  private readonly order: Indices;
  private readonly positions: Indices;
  private readonly parents: Indices;
  private readonly counts: Indices;
  private readonly column: Vector;
  private readonly progress: Progress;
  private work: Indices;
  private analyzed: CsrMatrix | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    this.triangle = new SparseTriangle(workspace, n);
    this.triangle.size = n;
    this.order = workspace.indices(n);
    this.positions = workspace.indices(n);
    this.parents = workspace.indices(n);
    this.counts = workspace.indices(n);
    this.column = workspace.vector(2 * n);
    this.progress = new Progress(workspace);
    this.work = workspace.indices(0);
  }

  /**
   * Orders the pattern, and reserves the factor. If that has more than `most` entries, the result is false and nothing
   * can be factored. One that memory cannot hold is a `RangeError` with its size.
   */
  analyze(matrix: CsrMatrix, most = Infinity): boolean {
    const { triangle, order, positions, parents, counts } = this;
    this.analyzed = undefined;
    this.plan(matrix);
    if (this.count > most) return false;
    requireAddressable(ENTRY_BYTES * this.count);
    triangle.below.reserve(this.count);
    this.progress.run((progress, budget) =>
      allKernels(this.workspace).factorPattern(
        matrix.rowPointers.pointer,
        matrix.columnIndices.pointer,
        order.pointer,
        positions.pointer,
        parents.pointer,
        counts.pointer,
        triangle.pointer,
        this.work.pointer,
        progress,
        budget,
      ),
    );
    this.analyzed = matrix;
    return true;
  }

  /** Factors the analyzed matrix, with its present entries, plus diag(shifts). Returns whether every pivot passed. */
  factor(shifts?: Vector, { threshold = 0, dropsRows = false }: PivotRule = {}): boolean {
    if (!this.analyzed) throw new TypeError('A sparse matrix must be analyzed before it is factored');
    const { rowPointers, columnIndices, storage } = this.analyzed;
    this.failedPivot = this.progress.run((progress, budget) =>
      allKernels(this.workspace).sparseCholesky(
        rowPointers.pointer,
        columnIndices.pointer,
        storage.pointer,
        shifts?.pointer ?? 0,
        threshold,
        dropsRows,
        this.order.pointer,
        this.positions.pointer,
        this.triangle.pointer,
        this.column.pointer,
        this.work.pointer,
        progress,
        budget,
      ),
    );
    return this.failedPivot < 0;
  }

  /** out ← (A + diag(shifts))⁻¹b. They may be the same vector. */
  solve(b: Vector, out: Vector): void {
    const { triangle, order, column } = this;
    const kernels = allKernels(this.workspace);
    this.workspace.budget.charge(2 * this.count);
    kernels.sparseCholeskySolve(triangle.pointer, order.pointer, b.pointer, out.pointer, column.pointer);
  }

  /** Finds the order, its tree, and the size of each column of the factor. */
  private plan(matrix: CsrMatrix): void {
    const { workspace, n, counts } = this;
    const needed = INDICES_PER_ROW * n + 2 * matrix.count + 2;
    // Outgrown arrays stay reserved, so a pattern that keeps growing must not ask every time.
    if (needed > this.work.length) this.work = workspace.indices(Math.max(needed, 2 * this.work.length));
    const kernels = allKernels(workspace);
    const work = this.work.pointer;
    const pattern = [n, matrix.rowPointers.pointer, matrix.columnIndices.pointer] as const;
    const tree = [this.order.pointer, this.positions.pointer, this.parents.pointer] as const;
    const row = kernels.asymmetricRow(...pattern, work);
    if (row >= 0) throw new RangeError(`The pattern must be symmetric, but row ${row} differs from column ${row}`);
    this.progress.run((progress, budget) =>
      kernels.minimumDegree(...pattern, this.order.pointer, work, progress, budget),
    );
    kernels.eliminationTree(...pattern, ...tree, work);
    this.count = kernels.factorCounts(...pattern, ...tree, counts.pointer, work);
    this.cost = counts.values.reduce((sum, count) => sum + (count * (count + 3)) / 2, 0);
  }
}
