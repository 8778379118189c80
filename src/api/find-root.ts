import { wholeBinary } from '../../bindings/instance.js';
import type { RootDiagnostics } from './types/diagnostics.js';
import { readSetting, solve } from './front-door.js';
import { openVectorProblem } from './problems.js';
import type { Setting } from '../problem/setting.js';
import { type FindRootMethod, type Method, readMethod } from '../problem/method.js';
import { RESIDUAL_OPTIONS } from '../problem/residual-function.js';
import { Residuals } from '../problem/residuals.js';
import { fromFiniteStart } from '../problem/start.js';
import { type Fields, readFields } from './input/checks.js';
import type { VectorInput } from './input/vector.js';
import { DEFAULT_ROOT } from '../strategy/default-root.js';
import { runAsync, runSync, type Task } from '../run/task.js';
import type { CommonResult, Formulas, Point, ResidualFunction, ResidualOptions, Start } from './types/common.js';

/** The options of {@link findRoot}. */
export interface FindRootOptions<S = VectorInput, Async extends boolean = false> extends ResidualOptions<S, Async> {
  /** From `dogleg/methods`. By default several run in turn, chosen by the bounds and the Jacobian's shape and form. */
  method?: FindRootMethod;
}

/** What {@link findRoot} returns. */
export interface FindRootResult<S = VectorInput> extends CommonResult {
  /** A root, in the form of the start. Without `success`, the point with the least residual norm. */
  x: Point<S>;
  /** F at x. */
  residuals: Float64Array;
  /** The Euclidean norm of the residuals. */
  residualNorm: number;
  /** From `strscne`, which the default with bounds runs first: the history of the run, and why it found no root if it did not. */
  diagnostics?: RootDiagnostics;
}

/**
 * Solves the equations F(x) = 0. A minimum of ‖F‖ that is no root has the status `stalled`.
 *
 * @param F - A function that returns a value per equation, or a formula for each.
 * @param start - An array, or a record that names the variables. Its sizes set their scale.
 * @example
 * findRoot(({ x, y }) => [x ** 2 - 4, x * y - 6], { x: 1, y: 1 }).x.y;
 * findRoot(['x^2 = 4', 'x * y = 6'], { x: 1, y: 1 }).x.y;
 */
export function findRoot<S extends Start<S>>(
  F: ResidualFunction<NoInfer<S>> | Formulas<NoInfer<S>>,
  start: S,
  options?: FindRootOptions<NoInfer<S>>,
): FindRootResult<S> {
  return runSync(rootFinding(false, F, start, options));
}

/** {@link findRoot} for callbacks that may return promises. It lets the event loop turn during a long run. */
export function findRootAsync<S extends Start<S>>(
  F: ResidualFunction<NoInfer<S>, true> | Formulas<NoInfer<S>>,
  start: S,
  options?: FindRootOptions<NoInfer<S>, true>,
): Promise<FindRootResult<S>> {
  return runAsync(rootFinding(true, F, start, options));
}

function* rootFinding<S>(isAsync: boolean, F: unknown, start: S, input: unknown = {}): Task<FindRootResult<S>> {
  const options = readFields('the options of findRoot', input, RESIDUAL_OPTIONS);
  const method = readMethod<Residuals>(options.method, 'findRoot');
  const setting = readSetting('findRoot', isAsync, start, options, wholeBinary, method?.inset);
  try {
    return yield* fromFiniteStart(setting, (from) => findFrom<S>(from, F, options, method));
  } finally {
    setting.workspace.release();
  }
}

function* findFrom<S>(
  setting: Setting,
  F: unknown,
  options: Fields,
  method: Method<Residuals> | undefined,
): Task<FindRootResult<S>> {
  const problem = yield* openVectorProblem(setting, { name: 'F', input: F, options, seeksRoot: true, method });
  const evaluator = new Residuals(setting, problem, true);
  const { point, common, details } = yield* solve(evaluator, method ?? DEFAULT_ROOT, evaluator.survey);
  return {
    x: setting.variables.present(point.x.values) as Point<S>,
    residuals: point.outputs.values.slice(),
    residualNorm: evaluator.reportedValue(point),
    ...common,
    ...details,
  };
}
