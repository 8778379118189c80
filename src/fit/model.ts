import type { ParameterMap } from '../problem/parameter-map.js';
import type { VectorProblem } from '../problem/problem.js';
import type { Observations, Predictors } from './data.js';

/** The model of a curve fit, whatever form the user gave it in. */
export interface Model {
  /** The residuals (y − model)/σ as a problem in the free parameters. */
  open(map: ParameterMap, observations: Observations): VectorProblem;
  /** The model at m points. It gives a promise if the user's function does. */
  evaluate(x: Predictors, parameters: Float64Array): Float64Array | Promise<Float64Array>;
  /** The exact derivatives at m points, if the model knows them: a row of m for each free parameter. */
  derivatives?(x: Predictors, parameters: Float64Array): Float64Array;
}
