/** Checks the option `constraints`. Each entry becomes a block of rows, lower ≤ c(x) ≤ upper. */
import {
  type Callback,
  type Fields,
  isRecord,
  readFields,
  readFunction,
  readNumber,
  readOptionalFunction,
} from './checks.js';
import { describe } from './describe.js';
import { copyMatrix, matrixShape } from './matrix.js';
import type { Variables } from './variables.js';
import { indexOfNonFinite, isArrayOfValues, numberError } from './vector.js';

const FIELDS = ['value', 'jacobian', 'matrix', 'lower', 'upper', 'equals'];
/** A step takes memory in proportion to n² + mn, and up to n times as much work. These sizes take seconds a step. */
const MOST_VARIABLES = 2000;
const MOST_ENTRIES = 4_000_000;

interface Limit {
  readonly name: string;
  readonly values: number | Float64Array;
}

/** Rows that are formulas, as functions of the solver's own vector. */
export interface FormulaRows {
  readonly values: (x: Float64Array) => number[];
  /** Writes the whole Jacobian, row by row. Absent if it is not finite at the start. */
  readonly jacobian: ((x: Float64Array, out: Float64Array) => void) | undefined;
}

/** Compiles the `value` of an entry, if that is a formula or a list of them. */
export type FormulaReader = (name: string, fields: Fields) => FormulaRows | undefined;

/** An entry of the list. It has one of `value`, `formulas` and `matrix`. */
export interface Entry {
  /** What messages call it. */
  readonly name: string;
  readonly lower: Limit;
  readonly upper: Limit;
  readonly value?: Callback;
  readonly jacobian?: Callback;
  readonly formulas?: FormulaRows;
  readonly matrix?: Float64Array;
}

export function readConstraints(input: unknown, variables: Variables, readFormulas: FormulaReader): Entry[] {
  if (input === undefined) return [];
  if (!Array.isArray(input)) {
    throw new TypeError(`constraints must be an array, such as [{ value, upper: 0 }], but is ${describe(input)}`);
  }
  let linearRows = 0;
  return Array.from(input, (item: unknown, k): Entry => {
    const name = `constraints[${k}]`;
    const fields = readFields(name, item, FIELDS, 'field');
    const { value, jacobian, matrix } = fields;
    if ((value === undefined) === (matrix === undefined)) {
      throw new TypeError(`${name} must have either value or matrix, but has ${matrix ? 'both' : 'neither'}`);
    }
    const common = { name, ...readLimits(name, fields) };
    if (matrix === undefined) {
      const formulas = readFormulas(`${name}.value`, fields);
      if (formulas) return { ...common, formulas };
      return {
        ...common,
        value: readFunction(`${name}.value`, value),
        jacobian: readOptionalFunction(`${name}.jacobian`, jacobian),
      };
    }
    if (jacobian !== undefined) throw new TypeError(`${name} has a matrix, so it takes no jacobian`);
    const rows = countRows(`${name}.matrix`, matrix, variables);
    requireDenseSize(variables.count, (linearRows += rows));
    return { ...common, matrix: readMatrix(`${name}.matrix`, matrix, rows, variables) };
  });
}

export function requireDenseSize(n: number, m: number): void {
  if (n <= MOST_VARIABLES && m * Math.max(n, 100) <= MOST_ENTRIES) return;
  const limit =
    n > MOST_VARIABLES
      ? `${MOST_VARIABLES} variables, but there are ${n}`
      : `${Math.floor(MOST_ENTRIES / Math.max(n, 100))} constraint rows with ${n} variables, but there are ${m}`;
  throw new RangeError(`nonmonotonePenalty is dense and takes at most ${limit}. For bounds alone, use tron.`);
}

/** The limits of an entry, one per row. */
export function expandLimits({ name, lower, upper }: Entry, rows: number): [Float64Array, Float64Array] {
  const [low, high] = [lower, upper].map(({ name: label, values }) => {
    if (typeof values === 'number') return new Float64Array(rows).fill(values);
    if (values.length === rows) return values;
    throw new RangeError(`${label} must have length ${rows}, one per row of ${name}, but has length ${values.length}`);
  });
  const i = low.findIndex((limit, row) => limit > high[row]);
  if (i < 0) return [low, high];
  const label = (limit: Limit): string => (typeof limit.values === 'number' ? limit.name : `${limit.name}[${i}]`);
  throw new RangeError(`${label(lower)} must not exceed ${label(upper)}, but ${low[i]} > ${high[i]}`);
}

/** Copies a matrix in any form, or rows that are records of the variables. */
export function copyRows(name: string, input: unknown, rows: number, variables: Variables, out: Float64Array): void {
  const { names = [], count: n } = variables;
  const isSingle = isNamedRow(input, variables);
  const list: unknown = isSingle ? [input] : input;
  if (!Array.isArray(list) || !variables.names || !list.some(isRecord)) return copyMatrix(name, input, rows, n, out);
  const arrays = list.map((row: unknown, i) => {
    if (!isRecord(row)) return row;
    const label = isSingle ? name : `${name}[${i}]`;
    readFields(label, row, names, 'variable');
    return names.map((key) =>
      Object.hasOwn(row, key) ? readNumber(`${label}.${key}`, row[key], 'a number', () => true) : 0,
    );
  });
  copyMatrix(name, arrays, rows, n, out);
}

/** The matrix forms are objects too, but each has an array or a function in it. */
function isNamedRow(input: unknown, { names }: Variables): boolean {
  if (!names || !isRecord(input)) return false;
  return typeof input.to2DArray !== 'function' && !isArrayOfValues(input.values);
}

function countRows(name: string, input: unknown, variables: Variables): number {
  if (isNamedRow(input, variables)) return 1;
  if (!isArrayOfValues(input)) return matrixShape(name, input).rows;
  return Array.isArray(input) && typeof input[0] !== 'number' ? input.length : 1;
}

function readMatrix(name: string, input: unknown, rows: number, variables: Variables): Float64Array {
  const matrix = new Float64Array(rows * variables.count);
  copyRows(name, input, rows, variables, matrix);
  const k = indexOfNonFinite(matrix);
  if (k < 0) return matrix;
  const row = `${name}[${Math.floor(k / variables.count)}]`;
  throw numberError(variables.label(row, k % variables.count), 'a finite number', matrix[k]);
}

function readLimits(name: string, { lower, upper, equals }: Fields): Pick<Entry, 'lower' | 'upper'> {
  const isRange = lower !== undefined || upper !== undefined;
  if (isRange === (equals !== undefined)) {
    const fault = isRange ? 'has equals, so it takes no lower or upper' : 'must have lower, upper or equals';
    throw new TypeError(`${name} ${fault}`);
  }
  if (isRange) {
    return { lower: readLimit(`${name}.lower`, lower, -Infinity), upper: readLimit(`${name}.upper`, upper, Infinity) };
  }
  const limit = readLimit(`${name}.equals`, equals);
  return { lower: limit, upper: limit };
}

/** @param open - The infinity that means no limit. */
function readLimit(name: string, input: unknown, open?: number): Limit {
  const words = open ? `a finite number or ${open}` : 'a finite number';
  const read = (label: string, value: unknown): number =>
    readNumber(label, value, words, (limit) => Number.isFinite(limit) || limit === open);
  if (!isArrayOfValues(input)) return { name, values: read(name, input === undefined ? open : input) };
  return { name, values: new Float64Array(Array.from(input, (value, i) => read(`${name}[${i}]`, value))) };
}
