/** The Cholesky factors of faces of a dense matrix, taken from AᵀA, which the product kernel forms once. */
import type { Matrix, Vector } from '../../bindings/arrays.js';
import { gram } from '../../bindings/dense/product.js';
import { SubmatrixCholesky } from '../../bindings/nonnegative/submatrix-cholesky.js';
import { arbitrary } from '../convergence/arbitrary.js';
import type { FaceFactors } from './face.js';

/** With columns near unit length and no eigenvalue of AᵀA below this, a step of refinement gains several digits. */
const SMALLEST_EIGENVALUE = 1e-8;
const INVERSE_ITERATIONS = 3;

/** Absent if AᵀA is too near to singular. No face is nearer than the whole. */
export function gramFactors(a: Matrix): FaceFactors | undefined {
  const { workspace, columns: n } = a;
  const product = workspace.matrix(n, n);
  const factors = new SubmatrixCholesky(product);
  const probe = workspace.vector(n);
  gram(a, product);
  // A column of zeros is never free, so it need not count as dependent.
  probe.values.set(probe.values.map((_, j) => Math.sign(product.values[j * n + j])));
  return factors.factor(probe) && smallestEigenvalue(factors, probe) > SMALLEST_EIGENVALUE ? factors : undefined;
}

/** An estimate from above, by inverse iteration. */
function smallestEigenvalue(factors: FaceFactors, probe: Vector): number {
  probe.values.set(probe.values.map((_, j) => arbitrary(j)));
  for (let i = 0; i < INVERSE_ITERATIONS; i++) {
    probe.setScaled(1 / probe.norm(), probe);
    factors.solve(probe, probe);
  }
  return 1 / probe.norm();
}
