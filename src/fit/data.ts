/** The data of a curve fit, checked and copied. */
import { isRecord, readFields } from '../input/checks.js';
import { describe } from '../input/describe.js';
import { toRecord } from '../input/variables.js';
import { isArrayOfValues, readVector } from '../input/vector.js';

/** One predictor, or several by name, with a value for each observation. */
export interface Predictors {
  readonly names: readonly string[] | undefined;
  readonly columns: readonly Float64Array[];
}

export interface Observations {
  readonly x: Predictors;
  readonly y: Float64Array;
  /** 1/σ for each observation, if σ was given. */
  readonly weights: Float64Array | undefined;
}

export function readObservations(input: unknown): Observations {
  const data = readFields('data', input, ['x', 'y', 'sigma'], 'field');
  const y = readVector('y', data.y);
  if (y.length === 0) throw new RangeError('y must have at least one observation, but is empty');
  return { x: readPredictors(data.x, y.length), y, weights: readWeights(data.sigma, y.length) };
}

/** Reads predictors of one common length, which must be `length` if that is given. */
export function readPredictors(input: unknown, length?: number): Predictors {
  if (isArrayOfValues(input)) return { names: undefined, columns: [readVector('x', input, length)] };
  const names = isRecord(input) ? Object.keys(input) : [];
  if (!isRecord(input) || names.length === 0) {
    throw new TypeError(`x must be an array of numbers, or a record of such arrays, but is ${describe(input)}`);
  }
  const columns: Float64Array[] = [];
  for (const name of names) columns.push(readVector(`x.${name}`, input[name], length ?? columns.at(0)?.length));
  return { names, columns };
}

/** What the model is given for observation i. */
export function predictorAt({ names, columns }: Predictors, i: number): number | Record<string, number> {
  if (!names) return columns[0][i];
  const values = columns.map((column) => column[i]);
  return toRecord(names, values);
}

function readWeights(input: unknown, length: number): Float64Array | undefined {
  if (input === undefined) return undefined;
  const isCommon = typeof input === 'number';
  const sigma = isCommon ? new Float64Array(length).fill(input) : readVector('sigma', input, length);
  const bad = sigma.findIndex((value) => !(value > 0 && value < Infinity));
  if (bad >= 0)
    throw new RangeError(`sigma${isCommon ? '' : `[${bad}]`} must be a positive number, but is ${sigma[bad]}`);
  return sigma.map((value) => 1 / value);
}
