/** Checking and copying of the matrices that users give, in any form. `name` is what a message calls the matrix. */
import { readCount } from './checks.js';
import { describe } from './describe.js';
import { copyNumbers, copyVector, isArrayOfValues, numberError, requireArray, type VectorInput } from './vector.js';

export interface MatrixShape {
  rows: number;
  columns: number;
}

/** A matrix stored row by row: entry (i, j) is `values[i * columns + j]`. */
export interface DenseMatrix extends MatrixShape {
  values: Float64Array;
}

/**
 * A matrix in compressed sparse rows (CSR). Row i has the entries from `rowPointers[i]` up to `rowPointers[i + 1]` of
 * `values`, in the columns that `columnIndices` gives. They may come in any order, and duplicates are summed.
 */
export interface SparseMatrix extends MatrixShape {
  rowPointers: VectorInput;
  columnIndices: VectorInput;
  values: VectorInput;
}

/** An array of rows, the dense or the sparse form, or anything with `to2DArray()`, as a matrix of ml-matrix has. */
export type MatrixInput =
  | readonly VectorInput[]
  | (MatrixShape & { values: VectorInput })
  | SparseMatrix
  | { to2DArray(): readonly VectorInput[] };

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
  const shape = matrixShape(name, matrix);
  if (shape.rows !== rows || shape.columns !== columns) {
    throw new RangeError(`${name} must be ${rows} × ${columns}, but is ${shape.rows} × ${shape.columns}`);
  }
  if ('rowPointers' in matrix || 'columnIndices' in matrix) copySparse(name, matrix, rows, columns, out);
  else copyVector(`${name}.values`, matrix.values, out);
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

function copySparse(name: string, matrix: Unchecked, rows: number, columns: number, out: Float64Array): void {
  const { rowPointers, columnIndices, values } = matrix;
  requireArray(`${name}.rowPointers`, rowPointers, rows + 1);
  requireArray(`${name}.columnIndices`, columnIndices);
  requireArray(`${name}.values`, values, columnIndices.length);
  const count = values.length;
  if (rowPointers[0] !== 0) throw numberError(`${name}.rowPointers[0]`, '0', rowPointers[0]);
  if (rowPointers[rows] !== count) {
    throw numberError(`${name}.rowPointers[${rows}]`, `${count}, the number of values`, rowPointers[rows]);
  }

  out.fill(0);
  for (let i = 0, k = 0; i < rows; i++) {
    const end = rowPointers[i + 1];
    if (!isIntegerBetween(end, k, count)) {
      throw numberError(`${name}.rowPointers[${i + 1}]`, `an integer from ${k} to ${count}`, end);
    }
    for (; k < end; k++) {
      const j = columnIndices[k];
      const value = values[k];
      if (!isIntegerBetween(j, 0, columns - 1)) {
        throw numberError(`${name}.columnIndices[${k}]`, `an integer from 0 to ${columns - 1}`, j);
      }
      if (typeof value !== 'number') throw numberError(`${name}.values[${k}]`, 'a number', value);
      out[i * columns + j] += value;
    }
  }
}

function isIntegerBetween(value: unknown, least: number, most: number): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most;
}
