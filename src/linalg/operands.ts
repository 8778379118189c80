/** Moving the arguments of `dogleg/linalg` into a workspace, and its results out. */
import type { Matrix, Vector } from '../../bindings/arrays.js';
import { transpose } from '../../bindings/dense/product.js';
import { describe } from '../api/input/describe.js';
import { copyMatrix, type DenseMatrix, type MatrixShape, matrixShape } from '../api/input/matrix.js';
import { copyVector, indexOfNonFinite, isArrayOfValues, LONGEST_VECTOR, numberError } from '../api/input/vector.js';

/** Mirrored entries may differ by this much of their own scale, as those of a computed inverse do. */
const SYMMETRY_TOLERANCE = 1e-10;

/** Rows that are compared with their columns together, so that each cache line of the columns is fetched once. */
const STRIP_HEIGHT = 8;

/** The shape of an argument that may be a matrix or a vector. A vector counts as one column. */
export interface OperandShape extends MatrixShape {
  isVector: boolean;
}

/** The shape of the argument after A, which must have a row for each of A's rows or columns. */
export function secondOperandShape(
  name: string,
  input: unknown,
  a: MatrixShape,
  side: keyof MatrixShape,
): OperandShape {
  if (typeof input !== 'object' || input === null) {
    throw new TypeError(`${name} must be a vector or a matrix, but is ${describe(input)}`);
  }
  const isVector = isArrayOfValues(input) && !isArrayOfValues(input[0]);
  const shape = isVector ? { rows: input.length, columns: 1 } : matrixShape(name, input);
  if (shape.rows === a[side]) return { ...shape, isVector };
  const found = isVector ? `has length ${shape.rows}` : `is ${shape.rows} × ${shape.columns}`;
  throw new RangeError(
    `${name} must have as many ${isVector ? 'entries' : 'rows'} as A has ${side}, ` +
      `but A is ${a.rows} × ${a.columns} and ${name} ${found}`,
  );
}

/** The order of a matrix that must be square. */
export function squareOrder(name: string, input: unknown): number {
  const { rows, columns } = matrixShape(name, input);
  if (rows !== columns) throw new RangeError(`${name} must be square, but is ${rows} × ${columns}`);
  return rows;
}

/** Copies a finite matrix in. Taking `out.values` commits the workspace, so its size is refused before any reading. */
export function loadMatrix(name: string, input: unknown, out: Matrix): void {
  const { rows, columns, values } = out;
  // Only a matrix with no entries can be this long and still fit.
  if (Math.max(rows, columns) > LONGEST_VECTOR) {
    throw new RangeError(`${name} must have at most ${LONGEST_VECTOR} rows and columns, but is ${rows} × ${columns}`);
  }
  copyMatrix(name, input, rows, columns, values);
  if (isAllFinite(out.entries)) return;
  const k = indexOfNonFinite(values);
  throw numberError(`${name}[${Math.floor(k / columns)}][${k % columns}]`, 'a finite number', values[k]);
}

export function loadVector(name: string, input: unknown, out: Vector): void {
  const { values } = out;
  copyVector(name, input, values);
  const k = indexOfNonFinite(values);
  if (k >= 0) throw numberError(`${name}[${k}]`, 'a finite number', values[k]);
}

export function loadOperand(name: string, input: unknown, { isVector }: OperandShape, out: Matrix): void {
  if (isVector) loadVector(name, input, out.entries);
  else loadMatrix(name, input, out);
}

/** Copies in a matrix that must be symmetric up to rounding, and makes it exactly so. */
export function loadSymmetric(name: string, input: unknown, out: Matrix): void {
  loadMatrix(name, input, out);
  const { rows: n, values } = out;
  const noise = Math.sqrt(n) * Number.EPSILON * Math.min(out.entries.norm(), Number.MAX_VALUE);
  for (let top = 0; top < n; top += STRIP_HEIGHT) {
    for (let j = top + 1; j < n; j++) {
      for (let i = top, bottom = Math.min(top + STRIP_HEIGHT, j); i < bottom; i++) {
        if (values[i * n + j] !== values[j * n + i]) reconcile(name, values, n, i, j, noise);
      }
    }
  }
}

function reconcile(name: string, values: Float64Array, n: number, i: number, j: number, noise: number): void {
  const upper = values[i * n + j];
  const lower = values[j * n + i];
  const diagonalScale = Math.sqrt(Math.abs(values[i * n + i])) * Math.sqrt(Math.abs(values[j * n + j]));
  if (Math.abs(upper - lower) > noise + SYMMETRY_TOLERANCE * Math.max(Math.abs(upper), diagonalScale)) {
    throw new RangeError(
      `${name} must be symmetric, but ${name}[${i}][${j}] is ${upper} and ${name}[${j}][${i}] is ${lower}`,
    );
  }
  values[i * n + j] = values[j * n + i] = upper + (lower - upper) / 2;
}

function isAllFinite(vector: Vector): boolean {
  // The sum of squares is several times faster than the maximum, but can overflow.
  return Number.isFinite(vector.dot(vector)) || Number.isFinite(vector.maxNorm());
}

/** The inputs were finite, so a result that is not has overflowed. */
export function requireNoOverflow(result: Vector): void {
  if (!isAllFinite(result)) throw overflowError();
}

export function overflowError(): RangeError {
  return new RangeError('The result overflows the range of double precision. Scale the input.');
}

export function unloadVector(result: Vector): Float64Array {
  requireNoOverflow(result);
  // Unlike `slice`, the constructor does not clear the memory that it is about to fill.
  return new Float64Array(result.values);
}

export function unloadMatrix({ rows, columns, entries }: Matrix): DenseMatrix {
  return { rows, columns, values: unloadVector(entries) };
}

/** Copies out the transpose of a result. `scratch` has at least as many entries, and is overwritten. */
export function unloadTransposed(result: Matrix, scratch: Matrix): DenseMatrix {
  transpose(result, scratch);
  const values = unloadVector(scratch.entries.part(0, result.entries.length));
  return { rows: result.columns, columns: result.rows, values };
}
