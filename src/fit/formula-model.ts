/** A model that is a formula: its tapes, and their evaluation outside a run. */
import { Interpreter, type Tape } from '../../bindings/formula/tape.js';
import { withWorkspace } from '../../bindings/workspace.js';
import { gradientOf } from '../formula/derivatives.js';
import { readFormula, readModel } from '../formula/formula.js';
import { compileSequence } from '../formula/tape.js';
import { DifferenceFallback } from '../problem/difference-fallback.js';
import type { Variables } from '../api/input/variables.js';
import type { Formula } from '../api/types/common.js';
import type { Predictors } from './data.js';
import { FormulaResiduals, type ModelTapes } from './formula-residuals.js';
import type { Model } from './model.js';

type Names = readonly string[] | undefined;

/** The tapes of each formula for the names that it was last fitted with. They go when the formula does. */
const compiled = /* @__PURE__ */ new WeakMap<
  Formula,
  { tapes: ModelTapes; parameters: Names; free: Names; given: Names }
>();

/** @param free - The indices of the parameters to differentiate by. */
export function formulaModel(
  input: string | Formula,
  { names }: Variables,
  free: readonly number[],
  predictors: Predictors,
): Model {
  if (!names) {
    throw new TypeError('start must be a record that names the parameters of the formula, such as { a: 1, k: 1 }');
  }
  const freeNames = free.map((j) => names[j]);
  const tapes = tapesOf(readFormula(input), names, freeNames, predictors.names);
  return {
    open(map, observations) {
      const residuals = new FormulaResiduals(map.whole, tapes, observations);
      return new DifferenceFallback(map.wrap(residuals), () => residuals.hasFiniteJacobian);
    },
    evaluate: (x, parameters) => runTapes([tapes.value], 1, x, parameters),
    derivatives: (x, parameters) => runTapes([tapes.value, tapes.derivatives], free.length, x, parameters),
  };
}

function tapesOf(formula: Formula, parameters: readonly string[], free: readonly string[], given: Names): ModelTapes {
  const known = compiled.get(formula);
  if (known && areSame(known.parameters, parameters) && areSame(known.free, free) && areSame(known.given, given))
    return known.tapes;

  const { graph, value: node, predictors: columns } = readModel(formula, parameters, given);
  const gradient = gradientOf(graph, node, free);
  const [value, derivatives] = compileSequence(graph, [node], gradient, { parameters, columns });
  const tapes = { value, derivatives };
  compiled.set(formula, { tapes, parameters, free, given });
  return tapes;
}

function areSame(a: Names, b: Names): boolean {
  return a && b ? a.length === b.length && a.every((name, i) => name === b[i]) : a === b;
}

/** Gives the `count` results of the last tape at every point. */
function runTapes(sequence: Tape[], count: number, x: Predictors, parameters: Float64Array): Float64Array {
  return withWorkspace((workspace) => {
    const interpreter = new Interpreter(workspace, sequence, x.columns);
    const point = workspace.vector(parameters.length);
    const out = workspace.vector(Math.max(count, 1) * x.columns[0].length);
    point.values.set(parameters);
    for (const tape of sequence) interpreter.run(tape, point, { sign: 1 }, out);
    return out.values.slice();
  });
}
