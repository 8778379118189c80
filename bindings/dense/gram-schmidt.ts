import type { Matrix, Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';

/** Makes the rows orthonormal, each in turn. One that depends on those before it exactly becomes zero. */
export function orthonormalize({ workspace, rows, columns, pointer }: Matrix): void {
  workspace.budget.spend(rows * rows * columns);
  allKernels(workspace).gramSchmidt(rows, columns, pointer, 0, 0);
}

/** Least squares with a few vectors, of which the earlier ones are preferred where they are dependent. */
export class GramSchmidt {
  /** The vectors before `factor`, and their orthonormal basis after it. */
  readonly rows: Matrix;
  private readonly triangle: Matrix;

  constructor(
    private readonly workspace: Workspace,
    private readonly count: number,
    private readonly length: number,
  ) {
    this.rows = workspace.matrix(count, length);
    this.triangle = workspace.matrix(count, count);
  }

  /** @param cutoff - A vector is left out if no more than this fraction of it is independent of those before it. */
  factor(cutoff: number): void {
    const { count, length, rows, triangle } = this;
    allKernels(this.workspace).gramSchmidt(count, length, rows.pointer, cutoff, triangle.pointer);
  }

  /** Finds the combination of the vectors that is nearest to b, and subtracts it from b. Those left out get 0. */
  solve(b: Vector, coefficients: Vector): void {
    const { count, length, rows, triangle } = this;
    const kernels = allKernels(this.workspace);
    kernels.removeComponents(count, length, rows.pointer, b.pointer, coefficients.pointer);
    kernels.solveLowerTransposed(count, triangle.pointer, count, coefficients.pointer);
  }
}
