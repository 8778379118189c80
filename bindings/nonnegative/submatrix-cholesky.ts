import type { Matrix, Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';

/** The Cholesky factorization of some rows and the same columns of a symmetric matrix. */
export class SubmatrixCholesky {
  private readonly factors: Matrix;
  private readonly work: Vector;
  private readonly chosen: Int32Array;
  private size = 0;

  constructor(
    workspace: Workspace,
    protected readonly whole: Matrix,
  ) {
    const n = whole.rows;
    this.factors = workspace.matrix(n, n);
    this.work = workspace.vector(n);
    this.chosen = new Int32Array(n);
  }

  /** Takes the rows in which `mask` is not zero. Returns whether their submatrix is positive definite. */
  factor(mask: Vector): boolean {
    const { whole, factors, chosen } = this;
    const [marks, source, packed] = [mask.values, whole.values, factors.values];
    let size = 0;
    for (let j = 0; j < marks.length; j++) if (marks[j] !== 0) chosen[size++] = j;
    for (let i = 0; i < size; i++) {
      const row = chosen[i] * marks.length;
      for (let j = 0; j <= i; j++) packed[i * size + j] = source[row + chosen[j]];
    }
    this.size = size;
    whole.workspace.budget.spend(size ** 3 / 6);
    return size === 0 || whole.workspace.kernels.cholesky(size, factors.pointer, size) === 0;
  }

  /** out ← the solution in the chosen rows, and zero in the others. The two may be the same vector. */
  solve(right: Vector, out: Vector): void {
    const { factors, work, chosen, size } = this;
    const { kernels } = work.workspace;
    const [given, packed, solution] = [right.values, work.values, out.values];
    for (let i = 0; i < size; i++) packed[i] = given[chosen[i]];
    kernels.solveLower(size, factors.pointer, size, work.pointer);
    kernels.solveLowerTransposed(size, factors.pointer, size, work.pointer);
    out.fill(0);
    for (let i = 0; i < size; i++) solution[chosen[i]] = packed[i];
  }
}
