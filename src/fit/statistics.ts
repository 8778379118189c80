/** What a fit reports besides its parameters. The figures are found at once, and intervals, bands and text on demand. */
import type { Iterate } from '../problem/iterate.js';
import type { ParameterMap } from '../problem/parameter-map.js';
import type { Residuals } from '../problem/residuals.js';
import { type Callback, readNumber } from '../api/input/checks.js';
import { toRecord, type Variables } from '../api/input/variables.js';
import type { Task } from '../run/task.js';
import type { CommonResult } from '../api/types/common.js';
import { band, type FittedModel } from './bands.js';
import { Covariance, statusByBounds } from './covariance.js';
import { type Observations, readSigma, spreadOverRows } from './data.js';
import { goodnessOfFit } from './goodness.js';
import type { Model } from './model.js';
import { fittedCurve, readPoints } from './predict.js';
import { resolveInverse } from './resolution.js';
import { studentQuantile } from './student.js';
import { summarize, type SummaryFigures } from './summary.js';
import type { Interval, ParameterStatus } from './types.js';

const DEFAULT_LEVEL = 0.95;

export interface Fit {
  readonly model: Model;
  readonly observations: Observations;
  readonly absoluteSigma: boolean;
  readonly map: ParameterMap;
  readonly evaluator: Residuals;
  readonly point: Iterate;
  readonly common: CommonResult;
}

/** All that the result's functions keep. It holds neither the data nor the workspace, and nothing that users can change. */
interface Kept extends FittedModel {
  readonly variables: Variables;
  readonly predictorNames: readonly string[] | undefined;
  readonly commonSigma: number | undefined;
  /** Whether the scatter of y was estimated with no σ to go by. */
  readonly isUnweighted: boolean;
  /** Those of the scatter, which are infinite if it is known. */
  readonly degreesOfFreedom: number;
  readonly figures: SummaryFigures;
}

/** The result of `curveFit`. Its fields are written out, since spreading them took a tenth of a small fit's time. */
export function* reportFit(fit: Fit): Task<object> {
  const { model, observations, absoluteSigma, map, evaluator, point } = fit;
  const { m, differences } = evaluator;
  const { variables, bounds } = map.whole;
  const n = variables.count;
  // Further calls of the model may move the point, so it is read first.
  const { optimality } = point;
  const parameters = map.expand(point.x.values);
  const { residuals, sumOfSquares, totalLoss } = evaluator.fitFigures(point);
  const status = new Array<ParameterStatus>(n).fill('fixed');
  // The solver's variables that are not on a bound.
  const estimated: number[] = [];
  map.free.forEach((j, k) => {
    status[j] = statusByBounds(bounds, j, parameters[j]);
    if (status[j] === 'estimated') estimated.push(k);
  });
  const shortage = describeShortage(status.filter((given) => given !== 'fixed').length, m);
  const common = shortage ? { ...fit.common, message: `${fit.common.message} ${shortage}` } : fit.common;

  // After a failure, a further call might find a better point than the one that is reported.
  const resolution = { evaluator, observations, keepsLoss: absoluteSigma, mayRefine: common.success };
  const hasJacobian = Number.isFinite(optimality) && evaluator.hasJacobian;
  const inverse = hasJacobian ? yield* resolveInverse(resolution, estimated) : undefined;
  const factor = inverse && { ...inverse, free: estimated.map((k) => map.free[k]) };
  const rank = factor?.rank ?? estimated.length;
  const goodness = goodnessOfFit(observations, sumOfSquares, rank, absoluteSigma);
  const variance = absoluteSigma ? 1 : (evaluator.loss?.variance(residuals, rank) ?? goodness.reducedChiSquare);
  const covariance = new Covariance(status, factor, Math.sqrt(variance));
  const matrices = covariance.matrices();
  const droppedRows = observations.givenRows - m;
  const functions = resultFunctions({
    model,
    parameters,
    free: map.free,
    bounds,
    covariance,
    lengths: differences && estimated.map((k) => differences.length(k, parameters[map.free[k]])),
    variables,
    predictorNames: observations.x.names,
    commonSigma: observations.commonSigma,
    isUnweighted: !observations.weights && !absoluteSigma,
    degreesOfFreedom: absoluteSigma ? Infinity : goodness.degreesOfFreedom,
    figures: { common, shortage, goodness, sumOfSquares, totalLoss, rowCount: m, droppedRows },
  });

  const result = {
    parameters: variables.present(parameters),
    standardErrors: variables.present(new Float64Array(covariance.standardErrors)),
    parameterStatus: perParameter(variables, covariance.status),
    covariance: { rows: n, columns: n, values: matrices.covariance },
    correlation: { rows: n, columns: n, values: matrices.correlation },
    residuals: spreadOverRows(observations, residuals),
    droppedRows,
    sumOfSquares,
    degreesOfFreedom: goodness.degreesOfFreedom,
    reducedChiSquare: goodness.reducedChiSquare,
    rSquared: goodness.rSquared,
    aic: goodness.aic,
    bic: goodness.bic,
    optimality,
    predict: fittedCurve(model, parameters, observations.x.names),
    confidenceIntervals: functions.confidenceIntervals,
    confidenceBand: functions.confidenceBand,
    predictionBand: functions.predictionBand,
    summary: functions.summary,
    success: common.success,
    status: common.status,
    message: common.message,
    method: common.method,
    iterations: common.iterations,
    evaluations: Object.assign(common.evaluations, evaluator.monitor.evaluations),
  };
  return totalLoss === undefined ? result : Object.assign(result, { totalLoss });
}

/** With fewer rows than free parameters, many curves fit equally well. Absent if there are enough. */
function describeShortage(parameters: number, rows: number): string | undefined {
  if (rows >= parameters) return undefined;
  return (
    `The data do not determine the fit: ${parameters} parameters need ${parameters} rows, but there ` +
    `${rows === 1 ? 'is' : 'are'} only ${rows}. Add data, or fix some parameters.`
  );
}

function resultFunctions(
  kept: Kept,
): Record<'confidenceIntervals' | 'confidenceBand' | 'predictionBand' | 'summary', Callback> {
  return {
    confidenceIntervals: (level: unknown = DEFAULT_LEVEL) => perParameter(kept.variables, intervals(kept, level)),
    confidenceBand: (x: unknown, level: unknown = DEFAULT_LEVEL) =>
      band(kept, { ...readPoints(x, kept.predictorNames), quantile: quantile(kept, level), sigma: undefined }),
    predictionBand: (x: unknown, level: unknown = DEFAULT_LEVEL, given?: unknown) => {
      const points = readPoints(x, kept.predictorNames);
      const sigma = readNewSigma(kept, given, points.predictors.columns[0].length);
      return band(kept, { ...points, quantile: quantile(kept, level), sigma });
    },
    summary: (level: unknown = DEFAULT_LEVEL) => summary(kept, readLevel(level)),
  };
}

function perParameter<Value>({ names }: Variables, values: readonly Value[]): Value[] | Record<string, Value> {
  return names ? toRecord(names, values) : values.slice();
}

function readLevel(input: unknown): number {
  return readNumber('level', input, 'a number between 0 and 1, such as 0.95', (level) => level > 0 && level < 1);
}

function quantile({ degreesOfFreedom }: Kept, level: unknown): number {
  return studentQuantile(readLevel(level), degreesOfFreedom);
}

function intervals(kept: Kept, level: unknown): Interval[] {
  const t = quantile(kept, level);
  return kept.covariance.standardErrors.map((error, j) => {
    // These two need no degree of freedom.
    const width = error === 0 || error === Infinity ? error : t * error;
    return { lower: kept.parameters[j] - width, upper: kept.parameters[j] + width };
  });
}

function readNewSigma({ commonSigma, isUnweighted }: Kept, input: unknown, count: number): Float64Array {
  if (input === undefined && commonSigma === undefined) {
    throw new TypeError(
      'predictionBand needs the sigma of the new points, as that of the data differs from row to row.',
    );
  }
  if (input !== undefined && isUnweighted) {
    throw new TypeError('The sigma of predictionBand is relative to that of the data, which have none. Leave it out.');
  }
  return readSigma(input === undefined ? commonSigma : input, count);
}

function summary(kept: Kept, level: number): string {
  const { variables, parameters, covariance } = kept;
  const rows = intervals(kept, level).map((interval, j) => ({
    name: variables.names?.[j] ?? `[${j}]`,
    value: parameters[j],
    error: covariance.standardErrors[j],
    interval,
    status: covariance.status[j],
  }));
  return summarize(kept.figures, rows, level);
}
