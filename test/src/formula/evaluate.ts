import { gradientOf } from '../../../src/formula/derivatives.js';
import { readModel } from '../../../src/formula/formula.js';
import { Program } from '../../../src/formula/program.js';

/** The value of a model, and its derivatives by the parameters, with any name allowed as a predictor. */
export function evaluate(text, parameters, predictors = { x: 3 }) {
  const names = Object.keys(parameters);
  const point = { ...parameters, ...predictors };
  const { graph, value } = readModel(text, names, Object.keys(predictors));
  const program = new Program(graph, [value, ...gradientOf(graph, value, names)], Object.keys(point));
  const [result, ...gradient] = program.run(Object.values(point));
  return { value: result, gradient };
}
