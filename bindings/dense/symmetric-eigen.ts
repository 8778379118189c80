import type { Matrix, Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';

/** The eigenvalues and orthonormal eigenvectors of a symmetric n × n matrix. */
export class SymmetricEigen {
  /** In ascending order. */
  readonly values: Vector;
  /** Row k is eigenvector k. */
  readonly vectors: Matrix;
  private readonly copy: Matrix;
  private readonly work: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    this.values = workspace.vector(n);
    this.vectors = workspace.matrix(n, n);
    this.copy = workspace.matrix(n, n);
    this.work = workspace.vector(3 * n);
  }

  /**
   * Decomposes `a`, which is given whole and is left untouched unless it is `vectors` itself. Returns false if an entry
   * is not finite or the iteration does not converge.
   */
  factor(a: Matrix): boolean {
    const { n, copy, values, vectors, work } = this;
    this.workspace.budget.spend(4 * n ** 3);
    copy.entries.copyFrom(a.entries);
    const { kernels } = this.workspace;
    return Boolean(kernels.symmetricEigen(n, copy.pointer, values.pointer, vectors.pointer, work.pointer));
  }
}
