/** The triangular factorizations: Cholesky, LU and QR. */
import type { Matrix } from '../../bindings/arrays.js';
import { Cholesky } from '../../bindings/dense/cholesky.js';
import { factorLuInPlace } from '../../bindings/dense/lu.js';
import { transpose } from '../../bindings/dense/product.js';
import { Qr } from '../../bindings/dense/qr.js';
import { withWorkspace } from '../../bindings/workspace.js';
import { readFields, readFlag } from '../api/input/checks.js';
import { type DenseMatrix, type MatrixInput, matrixShape } from '../api/input/matrix.js';
import { loadMatrix, loadSymmetric, requireNoOverflow, squareOrder, unloadTransposed } from './operands.js';

/** A = LLᵀ. */
export interface CholeskyResult {
  /** Lower triangular, with a positive diagonal. */
  L: DenseMatrix;
}

/** PA = LU. */
export interface LuResult {
  /** m × min(m, n), lower triangular, with ones on the diagonal and no entry above 1 in magnitude. */
  L: DenseMatrix;
  /** min(m, n) × n, upper triangular. */
  U: DenseMatrix;
  /** Row i of LU is row `permutation[i]` of A. */
  permutation: Int32Array;
}

/** The options of {@link qr}. */
export interface QrOptions {
  /** Reorders the columns so that the diagonal of R falls, which reveals the rank. Off by default. */
  pivoting?: boolean;
}

/** AP = QR. */
export interface QrResult {
  /** m × min(m, n), with orthonormal columns. */
  Q: DenseMatrix;
  /** min(m, n) × n, upper triangular, with no negative entry on the diagonal. */
  R: DenseMatrix;
  /** Column j of QR is column `permutation[j]` of A. Without pivoting it is 0, 1, 2, … */
  permutation: Int32Array;
}

/**
 * The factorization A = LLᵀ of a symmetric positive definite matrix.
 *
 * @throws RangeError If A is not symmetric, or not positive definite. The message gives the position.
 */
export function cholesky(A: MatrixInput): CholeskyResult {
  const n = squareOrder('A', A);
  return withWorkspace((workspace) => {
    const factorization = new Cholesky(workspace, n);
    const { factors } = factorization;
    loadSymmetric('A', A, factors);
    if (factorization.factor(factors)) return { L: lowerPart(factors) };
    const k = factorization.failedPivot;
    const pivot = factors.values[k * n + k];
    throw new RangeError(`A must be positive definite, but its pivot at A[${k}][${k}] is ${pivot}`);
  });
}

/** The factorization PA = LU, with partial pivoting, of any m × n matrix. It may be singular. */
export function lu(A: MatrixInput): LuResult {
  const { rows, columns } = matrixShape('A', A);
  return withWorkspace((workspace) => {
    const factors = workspace.matrix(rows, columns);
    const swaps = workspace.indices(Math.min(rows, columns));
    loadMatrix('A', A, factors);
    factorLuInPlace(factors, swaps);
    requireNoOverflow(factors.entries);

    const L = lowerPart(factors);
    for (let i = 0; i < L.columns; i++) L.values[i * L.columns + i] = 1;
    return { L, U: upperPart(factors), permutation: permutationOf(rows, swaps.values) };
  });
}

/** The thin factorization AP = QR, by Householder reflections, of any m × n matrix. */
export function qr(A: MatrixInput, options: QrOptions = {}): QrResult {
  const { rows, columns } = matrixShape('A', A);
  const pivoting = readFlag('pivoting', readFields('options', options, ['pivoting']).pivoting);
  return withWorkspace((workspace) => {
    const a = workspace.matrix(rows, columns);
    const factorization = new Qr(workspace, rows, columns);
    const basis = workspace.matrix(Math.min(rows, columns), rows);
    loadMatrix('A', A, a);
    transpose(a, factorization.factors);
    factorization.factor(pivoting);
    factorization.expandQ(basis);
    transpose(factorization.factors, a);
    requireNoOverflow(a.entries);

    // These signs make the factors of a matrix of full rank unique.
    for (let i = 0; i < basis.rows; i++) {
      if (a.values[i * columns + i] >= 0) continue;
      a.row(i).setScaled(-1, a.row(i));
      basis.row(i).setScaled(-1, basis.row(i));
    }
    const R = upperPart(a);
    return { Q: unloadTransposed(basis, a), R, permutation: factorization.permutation.values.slice() };
  });
}

/** The entries on and below the diagonal, without the columns that are all zero. */
function lowerPart({ rows, columns, values }: Matrix): DenseMatrix {
  const width = Math.min(rows, columns);
  const part = new Float64Array(rows * width);
  for (let i = 0; i < width; i++) part.set(values.subarray(i * columns, i * columns + i + 1), i * width);
  part.set(values.subarray(width * columns), width * width);
  return { rows, columns: width, values: part };
}

/** The entries on and above the diagonal, without the rows that are all zero. */
function upperPart({ rows, columns, values }: Matrix): DenseMatrix {
  const height = Math.min(rows, columns);
  const part = values.slice(0, height * columns);
  for (let i = 1; i < height; i++) part.fill(0, i * columns, i * columns + i);
  return { rows: height, columns, values: part };
}

function permutationOf(length: number, swaps: Int32Array): Int32Array {
  const order = new Int32Array(length).map((_, i) => i);
  swaps.forEach((j, i) => ([order[i], order[j]] = [order[j], order[i]]));
  return order;
}
