import { withWorkspace } from '../../bindings/workspace.js';
import { type DenseMatrix, type MatrixInput, matrixShape } from '../api/input/matrix.js';
import type { VectorInput } from '../api/input/vector.js';
import { loadMatrix, loadOperand, secondOperandShape, unloadMatrix, unloadVector } from './operands.js';
import { RectangularSystem } from './rectangular-system.js';
import { SquareSystem } from './square-system.js';

/**
 * Solves Ax = b. If A is not square, gives the x that minimizes ‖Ax − b‖, and among several such the shortest.
 *
 * @throws RangeError If A is square and singular to working precision. One that is only badly scaled is solved.
 * @example solve([[2, 1], [1, 3]], [3, 4]); // Float64Array [1, 1]
 */
export function solve(A: MatrixInput, b: VectorInput): Float64Array;
/** Solves for each column of the matrix b, with one factorization. */
export function solve(A: MatrixInput, b: MatrixInput): DenseMatrix;
/** Solves for a vector, which gives a vector, or for each column of a matrix, which gives a matrix. */
export function solve(A: MatrixInput, b: VectorInput | MatrixInput): Float64Array | DenseMatrix;
export function solve(A: MatrixInput, b: VectorInput | MatrixInput): Float64Array | DenseMatrix {
  const { rows, columns } = matrixShape('A', A);
  const shape = secondOperandShape('b', b, { rows, columns }, 'rows');
  return withWorkspace((workspace) => {
    const a = workspace.matrix(rows, columns);
    const sides = workspace.matrix(rows, shape.columns);
    const x = workspace.matrix(columns, shape.columns);
    const system =
      rows === columns
        ? new SquareSystem(workspace, rows, shape.columns)
        : new RectangularSystem(workspace, rows, columns);
    loadMatrix('A', A, a);
    loadOperand('b', b, shape, sides);
    if (a.entries.length > 0) system.solve(a, sides, x);
    return shape.isVector ? unloadVector(x.entries) : unloadMatrix(x);
  });
}
