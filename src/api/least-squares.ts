import { wholeBinary } from '../../bindings/instance.js';
import { readSetting, solve } from './front-door.js';
import { openVectorProblem } from './problems.js';
import type { Setting } from '../problem/setting.js';
import { type Loss, LOSS_OPTIONS, readLoss } from '../problem/loss.js';
import { type LeastSquaresMethod, type Method, readMethod } from '../problem/method.js';
import { RESIDUAL_OPTIONS } from '../problem/residual-function.js';
import { Residuals } from '../problem/residuals.js';
import { withLoss } from '../problem/robust.js';
import { fromFiniteStart } from '../problem/start.js';
import { type Fields, readFields } from './input/checks.js';
import type { VectorInput } from './input/vector.js';
import { DEFAULT_FIT } from '../strategy/default-fit.js';
import { runAsync, runSync, type Task } from '../run/task.js';
import type {
  CommonResult,
  Formulas,
  LossOptions,
  Point,
  ResidualFunction,
  ResidualOptions,
  Start,
} from './types/common.js';

/** The options of {@link leastSquares}. */
export interface LeastSquaresOptions<S = VectorInput, Async extends boolean = false>
  extends ResidualOptions<S, Async>, LossOptions {
  /** From `dogleg/methods`. By default `levenbergMarquardt`, and `structuredSecant` where that crawls. */
  method?: LeastSquaresMethod;
}

/** What {@link leastSquares} returns. */
export interface LeastSquaresResult<S = VectorInput> extends CommonResult {
  /** A local minimum, in the form of the start. Without `success`, the best point that the run saw. */
  x: Point<S>;
  /** The residuals at x, which a `loss` does not change. */
  residuals: Float64Array;
  /** Σ r², without a factor ½. */
  sumOfSquares: number;
  /** With a robust `loss`, the sum that was minimized. */
  totalLoss?: number;
  /** The largest entry in size of Jᵀr that no bound holds back. NaN if the run was ended before that was known. */
  optimality: number;
}

const OPTIONS = [...RESIDUAL_OPTIONS, ...LOSS_OPTIONS];

/**
 * Finds a local minimum of a sum of squared residuals.
 *
 * @param residuals - A function that returns them, or a formula for each.
 * @param start - An array, or a record that names the variables. Its sizes set their scale.
 * @example
 * leastSquares((x) => [10 * (x[1] - x[0] ** 2), 1 - x[0]], [-1.2, 1], { upper: [0.5, Infinity] }).x;
 */
export function leastSquares<S extends Start<S>>(
  residuals: ResidualFunction<NoInfer<S>> | Formulas<NoInfer<S>>,
  start: S,
  options?: LeastSquaresOptions<NoInfer<S>>,
): LeastSquaresResult<S> {
  return runSync(fitting(false, residuals, start, options));
}

/** {@link leastSquares} for callbacks that may return promises. It lets the event loop turn during a long run. */
export function leastSquaresAsync<S extends Start<S>>(
  residuals: ResidualFunction<NoInfer<S>, true> | Formulas<NoInfer<S>>,
  start: S,
  options?: LeastSquaresOptions<NoInfer<S>, true>,
): Promise<LeastSquaresResult<S>> {
  return runAsync(fitting(true, residuals, start, options));
}

function* fitting<S>(isAsync: boolean, residuals: unknown, start: S, input: unknown = {}): Task<LeastSquaresResult<S>> {
  const options = readFields('the options of leastSquares', input, OPTIONS);
  const method = readMethod<Residuals>(options.method, 'leastSquares');
  const loss = readLoss(options);
  const setting = readSetting('leastSquares', isAsync, start, options, wholeBinary);
  try {
    return yield* fromFiniteStart(setting, (from) => fitFrom<S>(from, residuals, options, method, loss));
  } finally {
    setting.workspace.release();
  }
}

function* fitFrom<S>(
  setting: Setting,
  residuals: unknown,
  options: Fields,
  method: Method<Residuals> | undefined,
  loss: Loss | undefined,
): Task<LeastSquaresResult<S>> {
  const problem = yield* openVectorProblem(setting, {
    name: 'residuals',
    input: residuals,
    options,
    seeksRoot: false,
    method,
  });
  const evaluator = new Residuals(setting, withLoss(setting.workspace, problem, loss));
  const { point, common } = yield* solve(evaluator, method ?? DEFAULT_FIT, evaluator.survey);
  return {
    x: setting.variables.present(point.x.values) as Point<S>,
    ...evaluator.fitFigures(point),
    optimality: point.optimality,
    ...common,
  };
}
