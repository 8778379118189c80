/** The data of a curve fit, checked and copied. */
import { isRecord, readFields, readNumber } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import { choice } from '../api/input/parameters.js';
import { toRecord } from '../api/input/variables.js';
import { isArrayOfValues, numberError, readVector, requireArray } from '../api/input/vector.js';

/** One predictor, or several by name, with a value for each observation. */
export interface Predictors {
  readonly names: readonly string[] | undefined;
  readonly columns: readonly Float64Array[];
  /** The user's row of each observation, if any was dropped. */
  readonly rows?: Int32Array | undefined;
}

export interface Observations {
  readonly x: Predictors;
  readonly y: Float64Array;
  /** 1/σ for each observation, if σ was given. */
  readonly weights: Float64Array | undefined;
  /** σ if it is the same for all observations, and 1 if none was given. */
  readonly commonSigma: number | undefined;
  /** How many rows the user gave, dropped ones included. */
  readonly givenRows: number;
}

type ColumnReader = (name: string, input: unknown, length?: number) => Float64Array;

/** @param missing - The option of that name. */
export function readObservations(input: unknown, missing?: unknown): Observations {
  const data = readFields('data', input, ['x', 'y', 'sigma'], 'field');
  const drops = choice('error', 'drop')('missing', missing) === 'drop';
  const read = drops ? readWithGaps : readVector;
  const y = read('y', data.y);
  if (y.length === 0) throw new RangeError('y must have at least one observation, but is empty');
  const { names, columns } = readPredictors(data.x, y.length, read);
  const sigma = data.sigma === undefined ? undefined : readSigma(data.sigma, y.length, read);
  const rows = drops ? completeRows(sigma ? [y, ...columns, sigma] : [y, ...columns]) : undefined;
  const keep = (column: Float64Array): Float64Array => (rows ? gather(column, rows) : column);

  const weights = sigma && keep(sigma);
  let commonSigma: number | undefined = weights ? weights[0] : 1;
  for (let i = 0; weights && i < weights.length; i++) {
    if (weights[i] !== commonSigma) commonSigma = undefined;
    weights[i] = 1 / weights[i];
  }
  return { x: { names, columns: columns.map(keep), rows }, y: keep(y), weights, commonSigma, givenRows: y.length };
}

/** Reads predictors of one common length, which must be `length` if that is given. */
export function readPredictors(input: unknown, length?: number, read: ColumnReader = readVector): Predictors {
  if (isArrayOfValues(input)) return { names: undefined, columns: [read('x', input, length)] };
  const names = isRecord(input) ? Object.keys(input) : [];
  if (!isRecord(input) || names.length === 0) {
    throw new TypeError(`x must be an array of numbers, or a record of such arrays, but is ${describe(input)}`);
  }
  const columns: Float64Array[] = [];
  for (const name of names) columns.push(read(`x.${name}`, input[name], length ?? columns.at(0)?.length));
  return { names, columns };
}

/** What the model is given for observation i. */
export function predictorAt({ names, columns }: Predictors, i: number): number | Record<string, number> {
  if (!names) return columns[0][i];
  const values = columns.map((column) => column[i]);
  return toRecord(names, values);
}

/** How an error refers to observation i. */
export function observationLabel({ rows }: Predictors, i: number): string {
  return `observation ${rows ? rows[i] : i}`;
}

/** Reads one σ for all points, or one each. */
export function readSigma(input: unknown, length: number, read: ColumnReader = readVector): Float64Array {
  const words = 'a positive number';
  if (typeof input === 'number') {
    return new Float64Array(length).fill(readNumber('sigma', input, words, (value) => value > 0 && value < Infinity));
  }
  const sigma = read('sigma', input, length);
  for (let i = 0; i < length; i++) if (sigma[i] <= 0) throw numberError(`sigma[${i}]`, words, sigma[i]);
  return sigma;
}

/** Puts a value for each observation into the user's rows, with NaN in those that were dropped. */
export function spreadOverRows({ x: { rows }, givenRows }: Observations, values: Float64Array): Float64Array {
  if (!rows) return values;
  const spread = new Float64Array(givenRows).fill(NaN);
  rows.forEach((row, i) => (spread[row] = values[i]));
  return spread;
}

/** A missing entry becomes NaN. An infinity or a string is a fault rather than a gap, and is refused. */
function readWithGaps(name: string, input: unknown, length?: number): Float64Array {
  requireArray(name, input, length);
  const column = new Float64Array(input.length);
  for (let i = 0; i < column.length; i++) {
    const entry = input[i] ?? NaN;
    if (typeof entry !== 'number' || Math.abs(entry) === Infinity) {
      throw numberError(`${name}[${i}]`, 'a finite number or missing', entry);
    }
    column[i] = entry;
  }
  return column;
}

/** The rows that have no gap, unless that is all of them. */
function completeRows(columns: readonly Float64Array[]): Int32Array | undefined {
  const rows = new Int32Array(columns[0].length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (!columns.some((column) => Number.isNaN(column[i]))) rows[count++] = i;
  if (count === 0) throw new RangeError('data must have at least one complete row, but each has a missing value');
  return count < rows.length ? rows.subarray(0, count) : undefined;
}

function gather(column: Float64Array, rows: Int32Array): Float64Array {
  return new Float64Array(rows.length).map((_, i) => column[rows[i]]);
}
