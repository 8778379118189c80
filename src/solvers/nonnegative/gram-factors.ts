/** The Cholesky factors of faces of a dense matrix, taken from AᵀA, which the product kernel forms once. */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { gram } from '../../../bindings/dense/product.js';
import { SubmatrixCholesky } from '../../../bindings/nonnegative/submatrix-cholesky.js';
import type { Workspace } from '../../../bindings/workspace.js';
import { arbitrary } from '../../termination/arbitrary.js';
import type { FaceFactors } from './face.js';

/** With columns near unit length and no eigenvalue of AᵀA below this, a step of refinement gains several digits. */
const SMALLEST_EIGENVALUE = 1e-8;
const INVERSE_ITERATIONS = 3;

export class GramFactors extends SubmatrixCholesky implements FaceFactors {
  private readonly probe: Vector;

  constructor(
    workspace: Workspace,
    private readonly a: Matrix,
  ) {
    super(workspace, workspace.matrix(a.columns, a.columns));
    this.probe = workspace.vector(a.columns);
  }

  /** Forms AᵀA, and tells whether it is far enough from singular to be used. No face is nearer than the whole. */
  form(norms: Vector): boolean {
    const { probe } = this;
    gram(this.a, this.whole);
    // A column of zeros is never free, so it need not count as dependent.
    if (!this.factor(norms)) return false;
    probe.values.set(probe.values.map((_, j) => arbitrary(j)));
    for (let i = 0; i < INVERSE_ITERATIONS; i++) {
      probe.setScaled(1 / probe.norm(), probe);
      this.solve(probe, probe);
    }
    return 1 / probe.norm() > SMALLEST_EIGENVALUE;
  }
}
