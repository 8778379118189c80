/** A model that is a formula: its tapes, and their evaluation outside a run. */
import { Interpreter, type Tape } from '../../bindings/formula/tape.js';
import { withWorkspace } from '../../bindings/workspace.js';
import { gradientOf } from '../formula/derivatives.js';
import { type Formula, readFormula, readModel } from '../formula/formula.js';
import { compileTape } from '../formula/tape.js';
import type { Variables } from '../input/variables.js';
import type { Predictors } from './data.js';
import { FormulaResiduals, type ModelTapes } from './formula-residuals.js';
import type { Model } from './model.js';

/** The tapes of each formula for the names that it was last fitted with. They go when the formula does. */
const compiled = /* @__PURE__ */ new WeakMap<Formula, ModelTapes & { readonly names: string }>();

export function formulaModel(input: string | Formula, { names }: Variables, predictors: Predictors): Model {
  if (!names) {
    throw new TypeError('start must be a record that names the parameters of the formula, such as { a: 1, k: 1 }');
  }
  const tapes = tapesOf(readFormula(input), names, predictors.names);
  return {
    open: (setting, observations) => new FormulaResiduals(setting, tapes, observations).gateway,
    evaluate: (x, parameters) => evaluate(tapes.value, 1, x, parameters),
    derivatives: (x, parameters) => evaluate(tapes.derivatives, parameters.length, x, parameters),
  };
}

function tapesOf(formula: Formula, parameters: readonly string[], given: readonly string[] | undefined): ModelTapes {
  const names = JSON.stringify([parameters, given]);
  const known = compiled.get(formula);
  if (known?.names === names) return known;

  const { graph, value, predictors } = readModel(formula, parameters, given);
  const tapes = {
    names,
    value: compileTape(graph, [value], parameters, predictors),
    derivatives: compileTape(graph, gradientOf(graph, value, parameters), parameters, predictors),
  };
  compiled.set(formula, tapes);
  return tapes;
}

function evaluate(tape: Tape, resultCount: number, { columns }: Predictors, parameters: Float64Array): Float64Array {
  return withWorkspace((workspace) => {
    const interpreter = new Interpreter(workspace, [tape], columns);
    const point = workspace.vector(parameters.length);
    const out = workspace.vector(resultCount * columns[0].length);
    point.values.set(parameters);
    interpreter.run(tape, point, { sign: 1 }, out);
    return out.values.slice();
  });
}
