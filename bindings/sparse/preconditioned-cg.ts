import type { Indices, Vector } from '../arrays.js';
import type { Resumable } from '../budget.js';
import { Progress } from '../progress.js';
import { emptyReport, readReport, type StepReport } from '../steps/report.js';
import { HEADER_ENTRIES } from '../steps/steihaug.js';
import type { Workspace } from '../workspace.js';
import type { CsrMatrix } from './matrix.js';
import { SparseTriangle } from './triangle.js';

/** The first shift κ0, its divisor after a success, and how often that applies: as in the release of Lin and Moré. */
const FIRST_SHIFT = 1e-3;
const SHIFT_DIVISOR = 512;
const SHIFT_REDUCTIONS = 2;

/**
 * Steihaug's conjugate gradients on rᵀw + ½wᵀAw within ‖Lᵀw‖ ≤ radius. A is a symmetric sparse matrix on its free
 * variables, and LLᵀ ≈ A + κD its incomplete Cholesky factorization, with the norms of A's columns in D.
 * Lin and Moré, "Incomplete Cholesky factorizations with limited memory".
 *
 * Unlike theirs, the factorization takes dense rows last, since one that came first would make its time quadratic.
 * A matrix that is not finite gets L = I. Such input and nonpositive curvature end the iteration as in `SteihaugCg`.
 */
export class PreconditionedCg {
  /** κ of the last factorization. */
  shift = 0;
  /** After a report of negative curvature, that direction: a unit vector, downhill, and 0 in the active variables. */
  readonly direction: Vector;

  private readonly lastReport = emptyReport();
  private readonly submatrix: SparseTriangle;
  private readonly cholesky: SparseTriangle;
  private isFactored = false;
  /** The variable of each row of the submatrix, and the row of each variable. */
  private readonly order: Indices;
  private readonly positions: Indices;
  /** D^(−1/2). */
  private readonly scales: Vector;
  /** The factorization borrows these two from the iteration. */
  private readonly state: Vector;
  private readonly work: Vector;
  private readonly progress: Progress;

  /**
   * @param fill - The entries that a column of L may have beyond those of A; `undefined` for L = I.
   * @param expectedCount - The entries of the matrices to come. Room that is reserved later moves the whole workspace.
   */
  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
    private readonly fill: number | undefined,
    expectedCount = 0,
  ) {
    this.direction = workspace.vector(n);
    this.submatrix = new SparseTriangle(workspace, n);
    this.cholesky = new SparseTriangle(workspace, fill === undefined ? 0 : n);
    this.order = workspace.indices(n);
    this.positions = workspace.indices(n);
    this.scales = workspace.vector(n);
    this.state = workspace.vector(HEADER_ENTRIES + 3 * n);
    this.work = workspace.vector(3 * n);
    this.progress = new Progress(workspace);
    if (expectedCount > 0) this.reserve(Math.floor(expectedCount / 2));
  }

  /** The report of the last step. */
  get report(): StepReport {
    return readReport(this.state, this.lastReport);
  }

  /** The products with A, or CG steps, of the last solve. */
  get products(): number {
    return this.progress.result;
  }

  /** Copies and factors the rows and columns where `free` is not 0. It reserves more room if the matrix needs it. */
  factor(matrix: CsrMatrix, free: Vector): void {
    this.reserve(Math.floor(matrix.count / 2));
    const count = this.extract(matrix, free);
    // Only a pattern that is not symmetric can have most of its entries on one side.
    if (count > this.submatrix.below.capacity) {
      this.reserve(count);
      this.extract(matrix, free);
    }
    this.shift = 0;
    this.isFactored = this.fill !== undefined && this.findShift(Math.min(this.fill, this.n));
  }

  /**
   * Ends on the boundary, after `maxProducts` products, or once a step has brought ‖Aw + r‖₂ down to `tolerance`.
   * Entries of r for active variables are ignored, and those of w are 0. The length in the report is ‖Lᵀw‖.
   */
  solve(r: Vector, radius: number, tolerance: number, maxProducts: number, w: Vector): StepReport {
    this.workspace.budget.finish(this.start(r, radius, tolerance, maxProducts, w));
    return this.report;
  }

  /** Begins the same solve, for a caller that runs its slices. */
  start(r: Vector, radius: number, tolerance: number, maxProducts: number, w: Vector): Resumable {
    return this.progress.start((progress, budget) =>
      this.workspace.kernels.preconditionedCg(
        this.state.pointer,
        this.n,
        this.order.pointer,
        this.submatrix.pointer,
        this.scales.pointer,
        this.isFactored ? this.cholesky.pointer : 0,
        r.pointer,
        radius,
        tolerance,
        maxProducts,
        w.pointer,
        this.direction.pointer,
        this.work.pointer,
        progress,
        budget,
      ),
    );
  }

  private reserve(count: number): void {
    const { n, fill } = this;
    const { below } = this.submatrix;
    below.reserve(count);
    if (fill !== undefined) this.cholesky.below.reserve(Math.min(below.capacity + fill * n, (n * (n - 1)) / 2));
  }

  private extract({ rowPointers, columnIndices, storage }: CsrMatrix, free: Vector): number {
    const { submatrix, order, positions } = this;
    const { kernels } = this.workspace;
    const size = kernels.submatrixOrder(this.n, rowPointers.pointer, free.pointer, order.pointer, positions.pointer);
    submatrix.size = this.cholesky.size = size;
    return kernels.submatrixExtract(
      rowPointers.pointer,
      columnIndices.pointer,
      storage.pointer,
      order.pointer,
      positions.pointer,
      submatrix.pointer,
      this.scales.pointer,
    );
  }

  /** Doubles κ until the factorization exists, as it does at the latest when the diagonal dominates. */
  private findShift(fill: number): boolean {
    const { kernels } = this.workspace;
    const [matrix, scales, factor] = [this.submatrix.pointer, this.scales.pointer, this.cholesky.pointer];
    const smallest = kernels.smallestScaledDiagonal(matrix, scales);
    let floor = FIRST_SHIFT;
    let reductions = 0;
    for (let shift = smallest > 0 ? 0 : Math.max(-smallest, floor); shift < Infinity;) {
      this.workspace.budget.spend((fill + 1) * this.cholesky.below.capacity + this.n);
      if (!kernels.incompleteCholesky(matrix, scales, shift, fill, factor, this.state.pointer, this.work.pointer)) {
        shift = Math.max(2 * shift, floor);
      } else if (shift === floor && reductions++ < SHIFT_REDUCTIONS) {
        shift = floor /= SHIFT_DIVISOR;
      } else {
        this.shift = shift;
        return true;
      }
    }
    return false;
  }
}
