/** Checking and copying of the matrices that users give, in any form. `name` is what a message calls the matrix. */
import { requireAddressable } from '../../../bindings/arena.js';
import { readCount } from './checks.js';
import { describe } from './describe.js';
import { expandSparse, isSparseForm, requireShape, type SparseMatrix } from './sparse.js';
import { copyNumbers, copyVector, isArrayOfValues, requireArray, type VectorInput } from './vector.js';

/** The size of a matrix. */
export interface MatrixShape {
  /** The number of rows. */
  rows: number;
  /** The number of columns. */
  columns: number;
}

/** A matrix stored row by row: entry (i, j) is `values[i * columns + j]`. */
export interface DenseMatrix extends MatrixShape {
  /** rows × columns entries. */
  values: Float64Array;
}

/** An array of rows, the dense or the sparse form, or anything with `to2DArray()`, as a matrix of ml-matrix has. */
export type MatrixInput =
  | readonly VectorInput[]
  | (MatrixShape & {
      /** The entries, row by row. */
      values: VectorInput;
    })
  | SparseMatrix
  | {
      /** Gives the rows. */
      to2DArray(): readonly VectorInput[];
    };

/** An object that claims to be a matrix, before it is checked. */
type Unchecked = Partial<Record<keyof SparseMatrix | 'to2DArray', unknown>>;

/** The shape of a matrix. Of an array of rows only the first is looked at; `copyMatrix` checks the others. */
export function matrixShape(name: string, input: unknown): MatrixShape {
  if (Array.isArray(input)) {
    if (input.length === 0) return { rows: 0, columns: 0 };
    const first: unknown = input[0];
    requireArray(`${name}[0]`, first);
    return { rows: input.length, columns: first.length };
  }
  const matrix = asMatrixObject(name, input);
  const statesShape = typeof matrix.rows === 'number' && typeof matrix.columns === 'number';
  if (isConvertible(matrix) && !statesShape) return matrixShape(name, convert(name, matrix));
  return { rows: readCount(`${name}.rows`, matrix.rows, 0), columns: readCount(`${name}.columns`, matrix.columns, 0) };
}

/**
 * Copies a matrix of the given shape to `out`, row by row; `out` has rows·columns entries. A flat array of as many
 * numbers is taken too. Entries must be numbers, and may be NaN or infinite.
 */
export function copyMatrix(name: string, input: unknown, rows: number, columns: number, out: Float64Array): void {
  if (isArrayOfValues(input)) {
    if (Array.isArray(input) && typeof input[0] !== 'number') copyRows(name, input, rows, columns, out);
    else copyFlat(name, input, rows, columns, out);
    return;
  }
  const matrix = asMatrixObject(name, input);
  if (isConvertible(matrix)) {
    copyRows(name, convert(name, matrix), rows, columns, out);
    return;
  }
  if (isSparseForm(matrix)) return expandSparse(name, matrix, rows, columns, out);
  requireShape(name, matrix, rows, columns);
  copyVector(`${name}.values`, (matrix as Unchecked).values, out);
}

/** A dense matrix of the given shape in the sparse form. */
export function nonzerosOf(name: string, input: unknown, rows: number, columns: number): SparseMatrix {
  requireAddressable(8 * rows * columns);
  const entries = new Float64Array(rows * columns);
  copyMatrix(name, input, rows, columns, entries);
  const rowPointers = [0];
  const columnIndices: number[] = [];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) if (entries[i * columns + j] !== 0) columnIndices.push(j);
    rowPointers.push(columnIndices.length);
  }
  return { rows, columns, rowPointers, columnIndices, values: entries.filter((entry) => entry !== 0) };
}

function asMatrixObject(name: string, input: unknown): Unchecked {
  if (typeof input === 'object' && input !== null && ('rows' in input || isConvertible(input))) return input;
  throw new TypeError(
    `${name} must be a matrix, such as an array of rows or { rows, columns, values }, but is ${describe(input)}`,
  );
}

function isConvertible(matrix: Unchecked): matrix is Unchecked & { to2DArray(): unknown } {
  return typeof matrix.to2DArray === 'function';
}

function convert(name: string, matrix: { to2DArray(): unknown }): unknown[] {
  const rows = matrix.to2DArray();
  if (Array.isArray(rows)) return rows;
  throw new TypeError(`${name}.to2DArray() must return an array of rows, but returned ${describe(rows)}`);
}

function copyRows(name: string, input: unknown[], rows: number, columns: number, out: Float64Array): void {
  if (input.length !== rows) {
    throw new RangeError(
      `${name} must be ${rows} × ${columns}, but has ${input.length} row${input.length === 1 ? '' : 's'}`,
    );
  }
  for (let i = 0; i < rows; i++) {
    const row = input[i];
    // Building the name of a row costs more than copying a short one, so it waits for a fault.
    if (isArrayOfValues(row) && row.length === columns && copyNumbers(row, out, i * columns) === columns) continue;
    copyVector(`${name}[${i}]`, row, out.subarray(i * columns, (i + 1) * columns));
  }
}

function copyFlat(name: string, input: ArrayLike<unknown>, rows: number, columns: number, out: Float64Array): void {
  if (input.length !== rows * columns) {
    throw new RangeError(`${name} must be ${rows} × ${columns}, but is a flat array of length ${input.length}`);
  }
  copyVector(name, input, out);
}
