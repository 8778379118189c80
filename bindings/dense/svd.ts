import type { Matrix, Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';
import { transpose } from './product.js';

/** The thin decomposition A = Σ σ_i u_i v_iᵀ, with k = min(rows, columns) terms and orthonormal vectors at any rank. */
export class Svd {
  /** The σ_i, in descending order. */
  readonly values: Vector;
  /** k × rows. Row i is u_i. */
  readonly left: Matrix;
  /** k × columns. Row i is v_i. */
  readonly right: Matrix;
  /** The kernel takes a tall matrix by columns: those of A, or of Aᵀ if A is wide. */
  private readonly tall: Matrix;
  private readonly work: Vector;

  constructor(
    private readonly workspace: Workspace,
    rows: number,
    columns: number,
  ) {
    const k = Math.min(rows, columns);
    const length = Math.max(rows, columns);
    this.values = workspace.vector(k);
    this.left = workspace.matrix(k, rows);
    this.right = workspace.matrix(k, columns);
    this.tall = workspace.matrix(k, length);
    this.work = workspace.vector(2 * k * k + 4 * k + length);
  }

  /** Decomposes `a`, which is left untouched. Returns false if an entry is not finite or the iteration fails. */
  factor(a: Matrix): boolean {
    const { tall, values, work } = this;
    this.workspace.budget.spend(4 * tall.entries.length * tall.rows);
    const wide = a.rows < a.columns;
    if (wide) tall.entries.copyFrom(a.entries);
    else transpose(a, tall);
    const long = wide ? this.right : this.left;
    const short = wide ? this.left : this.right;
    const kernels = allKernels(this.workspace);
    return Boolean(
      kernels.svd(tall.columns, tall.rows, tall.pointer, values.pointer, long.pointer, short.pointer, work.pointer),
    );
  }
}
