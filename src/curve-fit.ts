import { wholeBinary } from '../bindings/instance.js';
import { estimateCovariance } from './fit/covariance.js';
import { readObservations } from './fit/data.js';
import { readCurveModel } from './fit/model.js';
import { fittedCurve } from './fit/predict.js';
import type { Formula } from './formula/formula.js';
import { LOSS_OPTIONS, readLoss } from './gateway/loss.js';
import type { Residuals } from './gateway/residuals.js';
import { readFields, readFlag } from './input/checks.js';
import type { DenseMatrix } from './input/matrix.js';
import { COMMON_OPTIONS } from './input/settings.js';
import type { VectorInput } from './input/vector.js';
import { defaultFit } from './methods/default-fit.js';
import { type LeastSquaresMethod, readMethod } from './methods/method.js';
import { readSetting, solve } from './run/solve.js';
import { runAsync, runSync, type Task } from './run/task.js';
import type { BoundOptions, CommonOptions, CommonResult, LossOptions, Point, Returned, Start } from './types.js';

/** The values of one predictor, or of several by name. */
export type PredictorColumns<X> = VectorInput | { readonly [Name in keyof X]: VectorInput };

/** The predictors of one observation. */
export type Predictor<X> = X extends VectorInput ? number : { -readonly [Name in keyof X]: number };

export interface CurveData<X = VectorInput> {
  x: X;
  y: VectorInput;
  /** The standard deviation of each y, or one for all. */
  sigma?: VectorInput | number;
}

export interface CurveFitOptions<S = VectorInput, Async extends boolean = false>
  extends CommonOptions<S, Async>, BoundOptions<S>, LossOptions {
  /** Whether `sigma` is the true standard deviation. By default it is relative, and is scaled to fit the residuals. */
  absoluteSigma?: boolean;
  method?: LeastSquaresMethod;
}

/** `Value` is what the model returns: a number, or for `curveFitAsync` perhaps a promise of one. */
export interface CurveFitResult<S = VectorInput, X = VectorInput, Value = number> extends CommonResult {
  parameters: Point<S>;
  /** 0 for a fixed parameter, Infinity for one that the data do not determine, NaN for one that a bound holds. */
  standardErrors: Point<S>;
  /** Rows and columns are in the order of the start. */
  covariance: DenseMatrix;
  /** (y − model)/σ. */
  residuals: Float64Array;
  /** Σ residuals², which is χ² if `sigma` was given. */
  sumOfSquares: number;
  /** With a robust `loss`, the sum that was minimized. */
  totalLoss?: number;
  /** The largest entry in size of Jᵀr that no bound holds back. NaN if the run was ended before that was known. */
  optimality: number;
  /** The fitted model at one point, or at many. */
  predict: {
    (x: Predictor<X>): Value;
    (
      x: X extends VectorInput ? VectorInput : { readonly [Name in keyof X]: VectorInput },
    ): Value extends number ? Float64Array : Promise<Float64Array>;
  };
}

const OPTIONS = [...COMMON_OPTIONS, ...LOSS_OPTIONS, 'lower', 'upper', 'absoluteSigma'];

/**
 * Fits the parameters of a model to data by least squares, and estimates their errors.
 *
 * @example
 * curveFit('a * exp(-k * x)', { x, y }, { a: 1, k: 1 }).parameters.k;
 * curveFit((x, { a, k }) => a * Math.exp(-k * x), { x, y }, { a: 1, k: 1 }).standardErrors.k;
 */
export function curveFit<S extends Start<S>, X extends PredictorColumns<X>>(
  model: string | Formula | ((x: Predictor<NoInfer<X>>, parameters: Point<NoInfer<S>>) => number),
  data: CurveData<X>,
  start: S,
  options?: CurveFitOptions<NoInfer<S>>,
): CurveFitResult<S, X> {
  return runSync(curveFitting(false, model, data, start, options));
}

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
): Promise<CurveFitResult<S, X, Value>> {
  return runAsync(curveFitting(true, model, data, start, options));
}

function* curveFitting<S, X, Value>(
  isAsync: boolean,
  given: unknown,
  data: CurveData<X>,
  start: S,
  input: unknown = {},
): Task<CurveFitResult<S, X, Value>> {
  const observations = readObservations(data);
  const options = readFields('the options of curveFit', input, OPTIONS);
  const absoluteSigma = readFlag('absoluteSigma', options.absoluteSigma);
  const method = readMethod<Residuals>(options.method, 'leastSquares', 'curveFit');
  const loss = readLoss(options);
  const setting = readSetting('curveFit', isAsync, start, options, wholeBinary);
  try {
    const { variables } = setting;
    const model = readCurveModel(given, variables, observations.x);
    const gateway = model.open(setting, observations);
    gateway.useLoss(loss);
    const { point, common } = yield* solve(gateway, method ?? defaultFit());
    const covariance = estimateCovariance(gateway, point, absoluteSigma);
    const parameters = point.x.values.slice();
    const predict = fittedCurve(model, parameters, observations.x.names);
    const { n } = gateway;
    return {
      parameters: variables.present(parameters) as Point<S>,
      standardErrors: variables.present(parameters.map((_, j) => Math.sqrt(covariance[j * n + j]))) as Point<S>,
      covariance: { rows: n, columns: n, values: covariance },
      ...gateway.fitFigures(point),
      optimality: point.optimality,
      predict: predict as CurveFitResult<S, X, Value>['predict'],
      ...common,
    };
  } finally {
    setting.workspace.release();
  }
}
