import { wholeBinary } from '../../bindings/instance.js';
import { type Observations, type Predictors, readObservations } from '../fit/data.js';
import { readFreeParameters } from '../fit/fixed.js';
import { formulaModel } from '../fit/formula-model.js';
import { functionModel } from '../fit/function-model.js';
import type { Model } from '../fit/model.js';
import { canonicalSetting, completeStart, type CurveModel, isReadyModel } from '../fit/ready-model.js';
import { type Fit, reportFit } from '../fit/statistics.js';
import type { DataColumn, Goodness, Interval, ParameterStatus, PerParameter } from '../fit/types.js';
import { isFormula } from '../formula/formula.js';
import { readSetting, solve } from './front-door.js';
import type { Setting } from '../problem/setting.js';
import { type Loss, LOSS_OPTIONS, readLoss } from '../problem/loss.js';
import { type LeastSquaresMethod, type Method, readMethod } from '../problem/method.js';
import { ParameterMap } from '../problem/parameter-map.js';
import { Residuals } from '../problem/residuals.js';
import { withLoss } from '../problem/robust.js';
import { fromFiniteStart } from '../problem/start.js';
import { type Callback, readFields, readFlag } from './input/checks.js';
import { describe } from './input/describe.js';
import type { DenseMatrix } from './input/matrix.js';
import { COMMON_OPTIONS } from './input/settings.js';
import type { Variables } from './input/variables.js';
import type { VectorInput } from './input/vector.js';
import { DEFAULT_FIT } from '../strategy/default-fit.js';
import type { Plan } from '../strategy/schedule.js';
import { CONVERGED, type Outcome } from '../run/outcome.js';
import { perform, runAsync, runSync, type Task } from '../run/task.js';
import type {
  BoundOptions,
  CommonOptions,
  CommonResult,
  Formula,
  LossOptions,
  Point,
  Returned,
  Start,
} from './types/common.js';

/** The values of one predictor, or of several by name. */
export type PredictorColumns<X> = DataColumn | { readonly [Name in keyof X]: DataColumn };

/** The predictors of one observation. */
export type Predictor<X> = X extends DataColumn ? number : { -readonly [Name in keyof X]: number };

/** A function of a fitted curve, at one point or at many. It gives a promise if the model does. */
export interface CurveFunction<X, Value, One, Many, Rest extends unknown[] = []> {
  (x: Predictor<X>, ...rest: Rest): Value extends number ? One : Promise<One>;
  (
    x: X extends DataColumn ? VectorInput : { readonly [Name in keyof X]: VectorInput },
    ...rest: Rest
  ): Value extends number ? Many : Promise<Many>;
}

/** The observations to fit, as columns of equal length. */
export interface CurveData<X = VectorInput> {
  /** The predictor, or a record of several. */
  x: X;
  /** The measured values. */
  y: DataColumn;
  /** The standard deviation of each y, or one for all. */
  sigma?: DataColumn | number;
}

/** The options of {@link curveFit}. */
export interface CurveFitOptions<S = VectorInput, Async extends boolean = false>
  extends CommonOptions<S, Async>, BoundOptions<S>, LossOptions {
  /** Whether `sigma` is the true standard deviation. By default it is relative, and is scaled to fit the residuals. */
  absoluteSigma?: boolean;
  /** Parameters to hold at their start: names, or indices for an array start. */
  fixed?: S extends VectorInput ? VectorInput : readonly (keyof S & string)[];
  /** What to do with a row that has NaN, `null` or `undefined` in x, y or sigma. By default it is an error. */
  missing?: 'error' | 'drop';
  /** From `dogleg/methods`. By default `levenbergMarquardt`, and `structuredSecant` where that crawls. */
  method?: LeastSquaresMethod;
}

/** `Value` is what the model returns: a number, or for `curveFitAsync` perhaps a promise of one. */
export interface CurveFitResult<S = VectorInput, X = VectorInput, Value = number> extends CommonResult, Goodness {
  /** The fitted values, in the form of the start. Without `success`, the best that the run saw. */
  parameters: Point<S>;
  /** 0 for a fixed parameter, Infinity for one that the data do not determine, NaN for one that a bound holds. */
  standardErrors: Point<S>;
  /** What each standard error means. */
  parameterStatus: PerParameter<S, ParameterStatus>;
  /** Rows and columns are in the order of the start. */
  covariance: DenseMatrix;
  /** Likewise. NaN for a parameter whose status is not `estimated`. */
  correlation: DenseMatrix;
  /** (y − model)/σ for each row of the data, and NaN for one that was dropped. */
  residuals: Float64Array;
  /** How many rows `missing: 'drop'` left out. */
  droppedRows: number;
  /** Σ residuals², which is χ² if `sigma` was given. */
  sumOfSquares: number;
  /** With a robust `loss`, the sum that was minimized. */
  totalLoss?: number;
  /** The largest entry in size of Jᵀr that no bound holds back. NaN if the run was ended before that was known. */
  optimality: number;
  /** The fitted model at one point, or at many. */
  predict: CurveFunction<X, Value, number, Float64Array>;
  /** From Student's t, or with `absoluteSigma` from the normal distribution. The level is 0.95 by default. */
  confidenceIntervals: (level?: number) => PerParameter<S, Interval>;
  /** Where the true curve lies, point by point. */
  confidenceBand: CurveFunction<X, Value, Interval, Interval<Float64Array>, [level?: number]>;
  /** Where a new observation lies. It needs its `sigma` if that of the data differs from row to row. */
  predictionBand: CurveFunction<
    X,
    Value,
    Interval,
    Interval<Float64Array>,
    [level?: number, sigma?: VectorInput | number]
  >;
  /** The parameters, their errors and intervals, and the goodness of the fit, as text to print. */
  summary: (level?: number) => string;
}

const OPTIONS = [...COMMON_OPTIONS, ...LOSS_OPTIONS, 'lower', 'upper', 'absoluteSigma', 'fixed', 'missing'];
/** One is the rule, but a phase that the data barely determine can drift out of its range again. */
const CANONICAL_RUNS = 4;
/** Their covariance and correlation take 1.6 GB, whatever the method. */
const MOST_PARAMETERS = 10_000;

/** Fits a model of `dogleg/models`, which guesses whatever the start leaves out. */
export function curveFit<Name extends string>(
  model: CurveModel<Name>,
  data: CurveData<DataColumn>,
  start?: Partial<Record<NoInfer<Name>, number>>,
  options?: CurveFitOptions<Record<NoInfer<Name>, number>>,
): CurveFitResult<Record<Name, number>>;
/**
 * Fits the parameters of a model to data by least squares, and estimates their errors.
 *
 * @param model - A function of one x and the parameters that returns y, or a formula.
 * @param data - The observations.
 * @param start - A first guess: an array, or a record that names the parameters.
 * @example
 * curveFit('a * exp(-k * x)', { x, y }, { a: 1, k: 1 }).parameters.k;
 * curveFit((x, { a, k }) => a * Math.exp(-k * x), { x, y }, { a: 1, k: 1 }).standardErrors.k;
 */
export function curveFit<S extends Start<S>, X extends PredictorColumns<X>>(
  model: string | Formula | ((x: Predictor<NoInfer<X>>, parameters: Point<NoInfer<S>>) => number),
  data: CurveData<X>,
  start: S,
  options?: CurveFitOptions<NoInfer<S>>,
): CurveFitResult<S, X>;
export function curveFit(model: unknown, data: unknown, start?: unknown, options?: unknown): unknown {
  return runSync(curveFitting(false, model, data, start, options));
}

/** Fits a model of `dogleg/models`, which guesses whatever the start leaves out. */
export function curveFitAsync<Name extends string>(
  model: CurveModel<Name>,
  data: CurveData<DataColumn>,
  start?: Partial<Record<NoInfer<Name>, number>>,
  options?: CurveFitOptions<Record<NoInfer<Name>, number>, true>,
): Promise<CurveFitResult<Record<Name, number>>>;
/** {@link curveFit} for a model that may return promises. It lets the event loop turn during a long run. */
export function curveFitAsync<
  S extends Start<S>,
  X extends PredictorColumns<X>,
  Value extends Returned<number, true> = number,
>(
  model: string | Formula | ((x: Predictor<NoInfer<X>>, parameters: Point<NoInfer<S>>) => Value),
  data: CurveData<X>,
  start: S,
  options?: CurveFitOptions<NoInfer<S>, true>,
): Promise<CurveFitResult<S, X, Value>>;
export function curveFitAsync(model: unknown, data: unknown, start?: unknown, options?: unknown): Promise<unknown> {
  return runAsync(curveFitting(true, model, data, start, options));
}

function* curveFitting(
  isAsync: boolean,
  given: unknown,
  data: unknown,
  start: unknown,
  input: unknown = {},
): Task<unknown> {
  const options = readFields('the options of curveFit', input, OPTIONS);
  const observations = readObservations(data, options.missing);
  const absoluteSigma = readFlag('absoluteSigma', options.absoluteSigma);
  const method = readMethod<Residuals>(options.method, 'leastSquares', 'curveFit');
  const loss = readLoss(options);
  const ready = isReadyModel(given) ? given : undefined;
  if (typeof given === 'function' && start === undefined) {
    throw new TypeError(
      'start must be given. Only a ready model guesses one, and it must be called, as in gaussian().',
    );
  }
  const wholeStart = ready ? completeStart(ready, data, start, options) : start;
  const setting = readSetting('curveFit', isAsync, wholeStart, options, wholeBinary);
  try {
    const { variables } = setting;
    if (variables.count > MOST_PARAMETERS) {
      const limit = `at most ${MOST_PARAMETERS} parameters, but start has ${variables.count}`;
      throw new RangeError(`curveFit reports a dense covariance, and so takes ${limit}. Use leastSquares.`);
    }
    const free = readFreeParameters(setting, options.fixed);
    const model = readCurveModel(ready ? ready.formula : given, variables, free, observations.x);
    const fitFrom = (from: Setting): Task<Run> =>
      run(new ParameterMap(from, free), model, observations, loss, method ?? DEFAULT_FIT);
    let fit = yield* fromFiniteStart(setting, fitFrom);
    // A run from the same minimum, under the same limits, gives the canonical form its own derivatives.
    for (let count = 0; ready && fit.common.success && count < CANONICAL_RUNS; count++) {
      const canonical = canonicalSetting(ready, fit.map, fit.point.x.values);
      if (!canonical) break;
      fit = yield* fitFrom(canonical);
    }
    const { map, evaluator, point, common } = fit;
    return yield* reportFit({ model, observations, absoluteSigma, map, evaluator, point, common });
  } finally {
    setting.workspace.release();
  }
}

function readCurveModel(input: unknown, variables: Variables, free: readonly number[], predictors: Predictors): Model {
  if (isFormula(input)) return formulaModel(input, variables, free, predictors);
  if (typeof input === 'function') return functionModel(input as Callback, variables);
  throw new TypeError(`model must be a function or a formula, but is ${describe(input)}`);
}

type Run = Pick<Fit, 'map' | 'evaluator' | 'point' | 'common'>;

/** Not a closure: each closure of a generator function gets a prototype of its own, which is slow for a small fit. */
function* run(
  map: ParameterMap,
  model: Model,
  observations: Observations,
  loss: Loss | undefined,
  plan: Plan<Residuals>,
): Task<Run> {
  const { setting } = map;
  const evaluator = new Residuals(setting, withLoss(setting.workspace, model.open(map, observations), loss));
  const { point, common } = yield* solve(evaluator, evaluator.n > 0 ? plan : withoutVariables(plan));
  return { map, evaluator, point, common };
}

/** If every parameter is fixed, the start is the solution. */
function withoutVariables({ name }: Plan<Residuals>): Method<Residuals> {
  const descend = (): Task<Outcome> => perform(CONVERGED);
  return { name, create: () => ({ name, descend }) };
}
