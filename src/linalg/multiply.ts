import { multiply as multiplyInto } from '../../bindings/dense/product.js';
import { withWorkspace } from '../../bindings/workspace.js';
import { type DenseMatrix, type MatrixInput, matrixShape } from '../api/input/matrix.js';
import type { VectorInput } from '../api/input/vector.js';
import { loadMatrix, loadOperand, secondOperandShape, unloadMatrix, unloadVector } from './operands.js';

/**
 * The product of an m × n matrix and a vector of length n.
 *
 * @example multiply([[1, 2], [3, 4]], [1, 1]); // Float64Array [3, 7]
 */
export function multiply(A: MatrixInput, B: VectorInput): Float64Array;
/** The product of an m × k and a k × n matrix. */
export function multiply(A: MatrixInput, B: MatrixInput): DenseMatrix;
/** The product of a matrix and a vector, which is a vector, or of two matrices, which is a matrix. */
export function multiply(A: MatrixInput, B: VectorInput | MatrixInput): Float64Array | DenseMatrix;
export function multiply(A: MatrixInput, B: VectorInput | MatrixInput): Float64Array | DenseMatrix {
  const left = matrixShape('A', A);
  const right = secondOperandShape('B', B, left, 'columns');
  return withWorkspace((workspace) => {
    const a = workspace.matrix(left.rows, left.columns);
    const b = workspace.matrix(right.rows, right.columns);
    const product = workspace.matrix(left.rows, right.columns);
    loadMatrix('A', A, a);
    loadOperand('B', B, right, b);
    multiplyInto(a, b, product);
    return right.isVector ? unloadVector(product.entries) : unloadMatrix(product);
  });
}
