import { readFields } from '../input/checks.js';
import { describe } from '../input/describe.js';
import type { Variables } from '../input/variables.js';
import { isArrayOfValues } from '../input/vector.js';
import type { Callback } from '../run/monitor.js';
import { Curve } from './curve.js';
import { readPredictors } from './data.js';

/** The fitted model as a function of one point or of many. It gives a promise if the model does. */
export function fittedCurve(
  model: Callback,
  variables: Variables,
  parameters: Float64Array,
  predictorNames: readonly string[] | undefined,
): (x: unknown) => unknown {
  return (x) => {
    if (!predictorNames && typeof x === 'number') return model(x, variables.present(parameters));
    if (predictorNames) {
      const given = readFields('x', x, predictorNames, 'predictor');
      const missing = predictorNames.find((name) => given[name] === undefined);
      if (missing !== undefined) throw new TypeError(`x.${missing} must be given, but is undefined`);
      const isOnePoint = predictorNames.every((name) => typeof given[name] === 'number');
      if (isOnePoint) return model({ ...given }, variables.present(parameters));
    } else if (!isArrayOfValues(x)) {
      throw new TypeError(`x must be a number or an array of numbers, but is ${describe(x)}`);
    }
    const predictors = readPredictors(x);
    const values = new Float64Array(predictors.columns[0].length);
    return new Curve(model, variables).evaluate(predictors, parameters, values)?.then(() => values) ?? values;
  };
}
