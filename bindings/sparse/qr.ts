import type { Indices, Vector } from '../arrays.js';
import type { Resumable } from '../budget.js';
import { Progress } from '../progress.js';
import { allKernels, type Workspace } from '../workspace.js';
import type { CsrMatrix } from './matrix.js';
import { SparseTriangle } from './triangle.js';

/** The order of a factorization, and the places that it fills. */
export interface QrPlan {
  /** The place of each column. */
  readonly positions: Int32Array;
  /** The rows whose first place is k are those from `leads[k]` up to `leads[k + 1]`. Rows not listed are left out. */
  readonly leads: Int32Array;
  readonly rows: Int32Array;
  /** The pattern of R above its diagonal, with ascending places. */
  readonly rowPointers: Int32Array;
  readonly columnIndices: Int32Array;
}

/** The triangle R of a sparse matrix with scaled and damped columns. It is found without squaring the condition. */
export class SparseQr {
  private readonly triangle: SparseTriangle;
  private readonly positions: Indices;
  private readonly leads: Indices;
  private readonly rows: Indices;
  private readonly work: Vector;
  private readonly progress: Progress;

  /** @param scale - Multiplies the columns. A zero takes its column out. */
  constructor(
    private readonly workspace: Workspace,
    m: number,
    private readonly scale: Vector,
  ) {
    const n = scale.length;
    this.triangle = new SparseTriangle(workspace, n);
    this.triangle.size = n;
    this.positions = workspace.indices(n);
    this.leads = workspace.indices(n + 1);
    this.rows = workspace.indices(m);
    this.work = workspace.vector(n);
    this.progress = new Progress(workspace);
  }

  /** The smallest pivot of the last factorization, before repairs. */
  get smallestPivot(): number {
    return this.progress.result;
  }

  reserve(plan: QrPlan): void {
    this.triangle.below.reserve(plan.columnIndices.length);
  }

  /** Takes a plan over, and reserves its room if that has not been done. */
  adopt(plan: QrPlan): void {
    this.triangle.below.setPattern(plan.rowPointers, plan.columnIndices);
    this.positions.values.set(plan.positions);
    this.leads.values.set(plan.leads);
    this.rows.values.set(plan.rows);
  }

  /**
   * Begins to factor [A; diag(damping)]·diag(scale) over shift·I, for a positive shift.
   * @param repair - A column whose pivot is below this gets a further row with a 1.
   */
  start({ rowPointers, columnIndices, storage }: CsrMatrix, damping: Vector, shift: number, repair: number): Resumable {
    return this.progress.start((progress, budget) =>
      allKernels(this.workspace).sparseQr(
        rowPointers.pointer,
        columnIndices.pointer,
        storage.pointer,
        this.leads.pointer,
        this.rows.pointer,
        this.positions.pointer,
        this.scale.pointer,
        damping.pointer,
        shift,
        repair,
        this.triangle.pointer,
        this.work.pointer,
        progress,
        budget,
      ),
    );
  }

  /** out ← diag(scale)·R⁻¹z. */
  solve(z: Vector, out: Vector): void {
    const { triangle, positions, scale, work } = this;
    const kernels = allKernels(this.workspace);
    this.workspace.budget.charge(triangle.below.capacity);
    kernels.sparseQrSolve(triangle.pointer, positions.pointer, scale.pointer, z.pointer, out.pointer, work.pointer);
  }

  /** out ← R⁻ᵀ·diag(scale)·x, for two different vectors. */
  solveTransposed(x: Vector, out: Vector): void {
    const { triangle, positions, scale } = this;
    const kernels = allKernels(this.workspace);
    this.workspace.budget.charge(triangle.below.capacity);
    kernels.sparseQrSolveTransposed(triangle.pointer, positions.pointer, scale.pointer, x.pointer, out.pointer);
  }
}
