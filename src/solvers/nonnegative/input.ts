/** Reading the matrix of `nnls` into a workspace, and the sizes of its columns. */
import { Matrix, type Vector } from '../../../bindings/arrays.js';
import { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import { measureColumns } from '../../../bindings/sparse/sizes.js';
import type { Workspace } from '../../../bindings/workspace.js';
import type { MatrixShape } from '../../api/input/matrix.js';
import { isSparseForm, readPattern, SparseOrder } from '../../api/input/sparse.js';
import { indexOfNonFinite, numberError, readVector } from '../../api/input/vector.js';
import { loadMatrix } from '../../linalg/operands.js';

/** A sum of squares above this has lost no digit to underflow. */
const SMALLEST_SAFE_SUM = 1e-280;
/** 2 to this power and its inverse are normal numbers. */
const LARGEST_EXPONENT = 1022;

/** Checks and copies A, which stays dense or sparse. It should be the last reservation, since it takes the memory. */
export function loadCoefficients(workspace: Workspace, input: unknown, shape: MatrixShape): Matrix | CsrMatrix {
  const { rows, columns } = shape;
  if (!isSparseForm(input)) {
    const dense = workspace.matrix(rows, columns);
    loadMatrix('A', input, dense);
    return dense;
  }
  const order = new SparseOrder(readPattern('A', input, rows, columns));
  const { rowPointers, columnIndices } = order.pattern;
  const sparse = new CsrMatrix(workspace, rows, columns, columnIndices.length);
  sparse.setPattern(rowPointers, columnIndices);
  const { values } = sparse.storage;
  order.copy('A.values', readVector('A.values', input.values, order.given.columnIndices.length), values);
  const k = indexOfNonFinite(values);
  if (k < 0) return sparse;
  const row = rowPointers.findIndex((start) => start > k) - 1;
  throw numberError(`The sum of the entries for A[${row}][${columnIndices[k]}]`, 'a finite number', values[k]);
}

/** The power of two that brings a size nearest to 1. Multiplying by it is exact. */
export function normalizingFactor(size: number): number {
  if (size === 0) return 1;
  return 2 ** -Math.max(-LARGEST_EXPONENT, Math.min(Math.round(Math.log2(size)), LARGEST_EXPONENT));
}

/** out_j ← the norm of column j. `work` is as long as `out`. */
export function columnNorms(a: Matrix | CsrMatrix, out: Vector, work: Vector): void {
  if (!(a instanceof Matrix)) return measureColumns(a, out, work);
  const { rows, columns, values } = a;
  out.fill(0);
  for (let i = 0; i < rows; i++) {
    work.setProducts(a.row(i), a.row(i));
    out.addScaled(1, work);
  }
  const norms = out.values;
  for (let j = 0; j < columns; j++) {
    if (norms[j] > SMALLEST_SAFE_SUM && norms[j] < Infinity) {
      norms[j] = Math.sqrt(norms[j]);
      continue;
    }
    norms[j] = 0;
    for (let i = 0; i < rows; i++) norms[j] = Math.hypot(norms[j], values[i * columns + j]);
  }
}

/** A ← A·diag(factors). `work` has an entry per row. */
export function scaleColumns(a: Matrix | CsrMatrix, factors: Vector, work: Vector): void {
  if (a instanceof Matrix) {
    for (let i = 0; i < a.rows; i++) a.row(i).setProducts(a.row(i), factors);
  } else {
    work.fill(1);
    a.setScaled(a, work, factors);
  }
}
