/** Singular values, and the eigenvalues of symmetric matrices. */
import { Svd } from '../../bindings/dense/svd.js';
import { SymmetricEigen } from '../../bindings/dense/symmetric-eigen.js';
import { withWorkspace } from '../../bindings/workspace.js';
import { type DenseMatrix, type MatrixInput, matrixShape } from '../api/input/matrix.js';
import { loadMatrix, loadSymmetric, squareOrder, unloadTransposed, unloadVector } from './operands.js';

/** A = U·diag(singularValues)·Vᵀ. */
export interface SvdResult {
  /** m × min(m, n), with orthonormal columns. */
  U: DenseMatrix;
  /** In descending order. */
  singularValues: Float64Array;
  /** n × min(m, n), with orthonormal columns. */
  V: DenseMatrix;
}

/** A = vectors·diag(values)·vectorsᵀ. */
export interface SymmetricEigenResult {
  /** In ascending order. */
  values: Float64Array;
  /** Orthogonal. Column k is an eigenvector of `values[k]`. */
  vectors: DenseMatrix;
}

/** The thin singular value decomposition A = U·diag(singularValues)·Vᵀ of any m × n matrix, of any rank. */
export function svd(A: MatrixInput): SvdResult {
  const { rows, columns } = matrixShape('A', A);
  return withWorkspace((workspace) => {
    const a = workspace.matrix(rows, columns);
    const decomposition = new Svd(workspace, rows, columns);
    loadMatrix('A', A, a);
    if (!decomposition.factor(a)) throw new RangeError('The singular values of A did not converge.');
    const { left, values, right } = decomposition;
    return { U: unloadTransposed(left, a), singularValues: unloadVector(values), V: unloadTransposed(right, a) };
  });
}

/**
 * The decomposition A = vectors·diag(values)·vectorsᵀ of a symmetric matrix.
 *
 * @throws RangeError If A is not symmetric. The message gives the position.
 */
export function symmetricEigen(A: MatrixInput): SymmetricEigenResult {
  const n = squareOrder('A', A);
  return withWorkspace((workspace) => {
    const a = workspace.matrix(n, n);
    const decomposition = new SymmetricEigen(workspace, n);
    loadSymmetric('A', A, a);
    if (!decomposition.factor(a)) throw new RangeError('The eigenvalues of A did not converge.');
    return { values: unloadVector(decomposition.values), vectors: unloadTransposed(decomposition.vectors, a) };
  });
}
