/**
 * The SVD of the Jacobian at the current point, from the triangle R of J = QR. Its columns are scaled to unit length
 * first, so that neither the directions nor the rank depend on the units.
 */
import { Svd } from '../../../bindings/dense/svd.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import type { Matrix, Vector } from '../../../bindings/arrays.js';

/** A Jacobian with its QR factorization. */
export interface FactoredJacobian {
  readonly n: number;
  readonly columnNorms: Vector;
  readonly rankTolerance: number;
  factorization(): { readonly triangle: Matrix };
  freeVariables(): number[];
}

export interface JacobianSpectrum {
  /** The variables that are not active at a bound. The arrays below have an entry for each of them. */
  readonly free: readonly number[];
  /** What each column was divided by. */
  readonly norms: readonly number[];
  /** In descending order. */
  readonly singularValues: Float64Array;
  /** The right singular vectors, one after the other. Those from `rank` on span the null space. */
  readonly vectors: Float64Array;
  readonly rank: number;
}

export function jacobianSpectrum(
  evaluator: FactoredJacobian,
  free: readonly number[] = evaluator.freeVariables(),
  tolerance = evaluator.rankTolerance,
): JacobianSpectrum {
  const k = free.length;
  const norms = free.map((j) => evaluator.columnNorms.values[j] || 1);
  if (k === 0) return { free, norms, singularValues: new Float64Array(0), vectors: new Float64Array(0), rank: 0 };
  const { triangle } = evaluator.factorization();

  return withWorkspace((workspace) => {
    const scaled = workspace.matrix(k, evaluator.n);
    const svd = new Svd(workspace, k, evaluator.n);
    const [from, to, { n }] = [triangle.values, scaled.values, evaluator];
    for (let a = 0; a < k; a++) for (let i = 0; i < n; i++) to[a * n + i] = from[free[a] * n + i] / norms[a];
    // The rows here are the columns of R, so the left singular vectors are R's right ones.
    svd.factor(scaled);
    const singularValues = svd.values.values.slice();
    let rank = 0;
    while (rank < k && singularValues[rank] > tolerance * singularValues[0]) rank++;
    return { free, norms, singularValues, vectors: svd.left.values.slice(), rank };
  });
}
