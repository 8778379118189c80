/** A model that is a formula: its tapes, and their evaluation outside a run. */
import { Interpreter } from '../../bindings/formula/tape.js';
import { withWorkspace } from '../../bindings/workspace.js';
import { gradientOf } from '../formula/derivatives.js';
import { readFormula, readModel } from '../formula/formula.js';
import { compileSequence } from '../formula/tape.js';
import type { Variables } from '../api/input/variables.js';
import type { Formula } from '../api/types/common.js';
import type { Predictors } from './data.js';
import { FormulaResiduals, type ModelTapes } from './formula-residuals.js';
import type { Model } from './model.js';

type Names = readonly string[] | undefined;

/** The tapes of each formula for the names that it was last fitted with. They go when the formula does. */
const compiled = /* @__PURE__ */ new WeakMap<Formula, { tapes: ModelTapes; parameters: Names; given: Names }>();

export function formulaModel(input: string | Formula, { names }: Variables, predictors: Predictors): Model {
  if (!names) {
    throw new TypeError('start must be a record that names the parameters of the formula, such as { a: 1, k: 1 }');
  }
  const tapes = tapesOf(readFormula(input), names, predictors.names);
  return {
    open: (setting, observations) => new FormulaResiduals(setting, tapes, observations).evaluator,
    evaluate: (x, parameters) => evaluate(tapes, false, x, parameters),
    derivatives: (x, parameters) => evaluate(tapes, true, x, parameters),
  };
}

function tapesOf(formula: Formula, parameters: readonly string[], given: Names): ModelTapes {
  const known = compiled.get(formula);
  if (known && areSame(known.parameters, parameters) && areSame(known.given, given)) return known.tapes;

  const { graph, value: node, predictors: columns } = readModel(formula, parameters, given);
  const gradient = gradientOf(graph, node, parameters);
  const [value, derivatives] = compileSequence(graph, [node], gradient, { parameters, columns });
  const tapes = { value, derivatives };
  compiled.set(formula, { tapes, parameters, given });
  return tapes;
}

function areSame(a: Names, b: Names): boolean {
  return a && b ? a.length === b.length && a.every((name, i) => name === b[i]) : a === b;
}

function evaluate(tapes: ModelTapes, differentiates: boolean, x: Predictors, parameters: Float64Array): Float64Array {
  const sequence = differentiates ? [tapes.value, tapes.derivatives] : [tapes.value];
  return withWorkspace((workspace) => {
    const interpreter = new Interpreter(workspace, sequence, x.columns);
    const point = workspace.vector(parameters.length);
    const out = workspace.vector((differentiates ? parameters.length : 1) * x.columns[0].length);
    point.values.set(parameters);
    for (const tape of sequence) interpreter.run(tape, point, { sign: 1 }, out);
    return out.values.slice();
  });
}
