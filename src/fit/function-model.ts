/** A model that is a function of one x and the parameters. */
import type { Callback } from '../api/input/checks.js';
import type { Variables } from '../api/input/variables.js';
import { Curve } from './curve.js';
import { ModelResiduals } from './model-residuals.js';
import type { Model } from './model.js';

export function functionModel(callback: Callback, variables: Variables): Model {
  return {
    open: (map, observations) => map.wrap(new ModelResiduals(map.whole, callback, observations)),
    evaluate(x, parameters) {
      const values = new Float64Array(x.columns[0].length);
      return new Curve(callback, variables).evaluate(x, parameters, values)?.then(() => values) ?? values;
    },
  };
}
