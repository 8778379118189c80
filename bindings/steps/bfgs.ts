import type { Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';
import { DenseOperator } from './operator.js';

/** The BFGS approximation B of a Hessian, dense and exactly symmetric. It is zero until the first `reset`. */
export class Bfgs extends DenseOperator {
  private readonly work: Vector;

  constructor(workspace: Workspace, n: number) {
    super(workspace.matrix(n, n));
    this.work = workspace.vector(2 * n);
  }

  /** B ← curvature·I. */
  reset(curvature: number): void {
    this.matrix.workspace.kernels.bfgsReset(this.matrix.rows, this.pointer, curvature);
  }

  /** B ← factor·B. */
  scale(factor: number): void {
    this.matrix.entries.setScaled(factor, this.matrix.entries);
  }

  /**
   * Makes Bs = y. Returns false, with B unchanged, only if sᵀy or sᵀBs is zero or not finite: to keep B positive
   * definite, the caller must skip pairs with sᵀy < 0.
   */
  update(s: Vector, y: Vector): boolean {
    const { workspace, rows } = this.matrix;
    return Boolean(workspace.kernels.bfgsUpdate(rows, this.pointer, s.pointer, y.pointer, this.work.pointer));
  }
}
