import { readFields } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import { isArrayOfValues } from '../api/input/vector.js';
import { type Predictors, readPredictors } from './data.js';
import type { Model } from './model.js';

/** The fitted model as a function of one point or of many. It gives a promise if the model does. */
export function fittedCurve(
  model: Model,
  parameters: Float64Array,
  predictorNames: readonly string[] | undefined,
): (x: unknown) => unknown {
  return (x) => {
    const { predictors, isOnePoint } = readPoints(x, predictorNames);
    const values = model.evaluate(predictors, parameters);
    if (!isOnePoint) return values;
    return values instanceof Float64Array ? values[0] : values.then(([value]) => value);
  };
}

/** Reads one point or many, with the predictors of the fit in their order. */
export function readPoints(
  x: unknown,
  names: readonly string[] | undefined,
): { predictors: Predictors; isOnePoint: boolean } {
  if (!names) {
    if (typeof x === 'number') return { predictors: { names, columns: [Float64Array.of(x)] }, isOnePoint: true };
    if (isArrayOfValues(x)) return { predictors: readPredictors(x), isOnePoint: false };
    throw new TypeError(`x must be a number or an array of numbers, but is ${describe(x)}`);
  }
  const given = readFields('x', x, names, 'predictor');
  const missing = names.find((name) => given[name] === undefined);
  if (missing !== undefined) throw new TypeError(`x.${missing} must be given, but is undefined`);
  if (names.every((name) => typeof given[name] === 'number')) {
    const columns = names.map((name) => Float64Array.of(given[name] as number));
    return { predictors: { names, columns }, isOnePoint: true };
  }
  const ordered = Object.fromEntries(names.map((name) => [name, given[name]]));
  return { predictors: readPredictors(ordered), isOnePoint: false };
}
