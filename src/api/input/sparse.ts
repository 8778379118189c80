/** Checking and copying of the sparse matrices and patterns that users give. `name` is what a message calls one. */
import { type Fields, readCount } from './checks.js';
import { describe } from './describe.js';
import { type Pattern, positionsIn, sorted } from './pattern.js';
import { copyVector, numberError, requireArray, type VectorInput } from './vector.js';

/**
 * The places of a matrix that may be nonzero, in compressed sparse rows (CSR). Row i has the entries from
 * `rowPointers[i]` up to `rowPointers[i + 1]`, in the columns that `columnIndices` gives, in any order.
 */
export interface SparsePattern {
  /** The number of rows. */
  rows: number;
  /** The number of columns. */
  columns: number;
  /** Where each row begins in `columnIndices`, from 0, and last the number of entries. */
  rowPointers: VectorInput;
  /** The column of each entry, from 0. */
  columnIndices: VectorInput;
}

/** A matrix in compressed sparse rows: a pattern, and a value for each of its entries. Duplicates are summed. */
export interface SparseMatrix extends SparsePattern {
  /** One for each entry of `columnIndices`. */
  values: VectorInput;
}

/** Whether an input means to be sparse. It may still be malformed. */
export function isSparseForm(input: unknown): input is Fields {
  return typeof input === 'object' && input !== null && ('rowPointers' in input || 'columnIndices' in input);
}

/** Throws unless the matrix states the given shape. */
export function requireShape(name: string, matrix: Fields, rows: number, columns: number): void {
  const stated = [readCount(`${name}.rows`, matrix.rows, 0), readCount(`${name}.columns`, matrix.columns, 0)];
  if (stated[0] === rows && stated[1] === columns) return;
  throw new RangeError(`${name} must be ${rows} × ${columns}, but is ${stated.join(' × ')}`);
}

/** A checked copy of a pattern of the given shape, in the user's order. It is `known` if it equals that. */
export function readPattern(name: string, input: unknown, rows: number, columns: number, known?: Pattern): Pattern {
  if (!isSparseForm(input)) {
    throw new TypeError(`${name} must be { rows, columns, rowPointers, columnIndices }, but is ${describe(input)}`);
  }
  requireShape(name, input, rows, columns);
  const { rowPointers: starts, columnIndices: indices } = input;
  requireArray(`${name}.rowPointers`, starts, rows + 1);
  requireArray(`${name}.columnIndices`, indices);
  // Every entry is compared, since a callback may refill the arrays that it returned before.
  if (known && areEqual(known.rowPointers, starts) && areEqual(known.columnIndices, indices)) return known;

  const count = indices.length;
  if (starts[0] !== 0) throw numberError(`${name}.rowPointers[0]`, '0', starts[0]);
  if (starts[rows] !== count) {
    throw numberError(`${name}.rowPointers[${rows}]`, `${count}, the number of column indices`, starts[rows]);
  }
  const rowPointers = new Int32Array(rows + 1);
  const columnIndices = new Int32Array(count);
  for (let i = 1; i <= rows; i++) rowPointers[i] = readIndex(name, 'rowPointers', starts, i, rowPointers[i - 1], count);
  for (let k = 0; k < count; k++) columnIndices[k] = readIndex(name, 'columnIndices', indices, k, 0, columns - 1);
  return { rows, columns, rowPointers, columnIndices };
}

/** Copies a sparse matrix of the given shape to `out`, row by row with its zeros. */
export function expandSparse(name: string, input: Fields, rows: number, columns: number, out: Float64Array): void {
  const { rowPointers, columnIndices } = readPattern(name, input, rows, columns);
  const positions = new Int32Array(columnIndices.length);
  for (let i = 0, k = 0; i < rows; i++) {
    for (; k < rowPointers[i + 1]; k++) positions[k] = i * columns + columnIndices[k];
  }
  sumInto(`${name}.values`, input.values, positions, out);
}

/** Takes values in the order of a user's pattern to the order that kernels need. */
export class SparseOrder {
  /** The columns of each row are ascending and distinct. */
  readonly pattern: Pattern;
  /** Where each given entry goes. Absent where it stays. */
  private readonly positions: Int32Array | undefined;

  /** @param widen - Adds places to the sorted pattern. Their values are zero. */
  constructor(
    readonly given: Pattern,
    widen = (pattern: Pattern): Pattern => pattern,
  ) {
    this.pattern = widen(sorted(given));
    this.positions = this.pattern === given ? undefined : positionsIn(this.pattern, given);
  }

  /** `out` has an entry for each of `pattern`. The values must be numbers, and may be NaN or infinite. */
  copy(name: string, values: unknown, out: Float64Array): void {
    if (this.positions) sumInto(name, values, this.positions, out);
    else copyVector(name, values, out);
  }
}

function sumInto(name: string, values: unknown, positions: Int32Array, out: Float64Array): void {
  requireArray(name, values, positions.length);
  out.fill(0);
  for (let k = 0; k < positions.length; k++) {
    const value = values[k];
    if (typeof value !== 'number') throw numberError(`${name}[${k}]`, 'a number', value);
    out[positions[k]] += value;
  }
}

function areEqual(known: Int32Array, given: ArrayLike<unknown>): boolean {
  if (given.length !== known.length) return false;
  for (let k = 0; k < known.length; k++) if (given[k] !== known[k]) return false;
  return true;
}

function readIndex(
  name: string,
  field: string,
  array: ArrayLike<unknown>,
  k: number,
  least: number,
  most: number,
): number {
  const value = array[k];
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw numberError(`${name}.${field}[${k}]`, `an integer from ${least} to ${most}`, value);
}
