/** The model of a curve fit, whatever form the user gave it in. */
import { isFormula } from '../formula/formula.js';
import type { Setting } from '../problem/evaluator.js';
import { Residuals } from '../problem/residuals.js';
import type { Callback } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import type { Variables } from '../api/input/variables.js';
import { Curve } from './curve.js';
import type { Observations, Predictors } from './data.js';
import { formulaModel } from './formula-model.js';
import { ModelResiduals } from './model-residuals.js';

export interface Model {
  /** The evaluator of the residuals (y − model)/σ. */
  open(setting: Setting, observations: Observations): Residuals;
  /** The model at m points. It gives a promise if the user's function does. */
  evaluate(x: Predictors, parameters: Float64Array): Float64Array | Promise<Float64Array>;
  /** The exact derivatives at m points, if the model knows them: a row of m for each parameter. */
  derivatives?(x: Predictors, parameters: Float64Array): Float64Array;
}

export function readCurveModel(input: unknown, variables: Variables, predictors: Predictors): Model {
  if (isFormula(input)) return formulaModel(input, variables, predictors);
  if (typeof input === 'function') return functionModel(input as Callback, variables);
  throw new TypeError(`model must be a function or a formula, but is ${describe(input)}`);
}

function functionModel(callback: Callback, variables: Variables): Model {
  return {
    open: (setting, observations) =>
      new Residuals(setting, new ModelResiduals(setting, callback, observations), undefined),
    evaluate(x, parameters) {
      const values = new Float64Array(x.columns[0].length);
      return new Curve(callback, variables).evaluate(x, parameters, values)?.then(() => values) ?? values;
    },
  };
}
