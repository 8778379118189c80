/** The fit, as the worker runs it. */
import { curveFit, type CurveFitResult, type Interval } from 'dogleg';
import type { Points } from '../data/points.js';
import { messageOf } from '../page/fields.js';
import { READY_MODELS } from './models.js';

export type Values = Record<string, number>;

export interface Limits {
  readonly start: Values;
  readonly lower: Values;
  readonly upper: Values;
}

export interface FitJob extends Limits {
  /** A formula, or an index into the ready models. */
  readonly model: string | number;
  readonly points: Points;
  readonly absoluteSigma: boolean;
  /** Where the curve is wanted. */
  readonly grid: number[];
}

type Fit = CurveFitResult<Values>;

/** A fit without its functions, which cannot leave the worker, and with what the page needs of them. */
export interface FitResult extends Omit<Fit, 'predict' | 'summary' | `confidence${string}` | 'predictionBand'> {
  /** What `summary()` gives. */
  readonly text: string;
  readonly intervals: Record<string, Interval>;
  readonly curve: Float64Array;
  readonly confidence: Interval<Float64Array>;
  /** Absent where σ differs from row to row, so that a new point has none. */
  readonly prediction?: Interval<Float64Array>;
}

export function solveFit(job: FitJob): FitResult {
  const { predict, summary, confidenceIntervals, confidenceBand, predictionBand, ...figures } = fit(job);
  const { sigma } = job.points;
  const hasOneSigma = !sigma || sigma.every((value) => value === sigma[0]);
  return {
    ...figures,
    intervals: confidenceIntervals(),
    curve: predict(job.grid),
    confidence: confidenceBand(job.grid),
    prediction: hasOneSigma ? predictionBand(job.grid) : undefined,
    text: summary(),
  };
}

function fit({ model, points: { rows, ...data }, start, lower, upper, absoluteSigma }: FitJob): Fit {
  const options = { lower, upper, absoluteSigma };
  try {
    return typeof model === 'string'
      ? curveFit(model, data, start, options)
      : curveFit(READY_MODELS[model].model, data, start, options);
  } catch (error) {
    // The library counts the points from 0. The user sees rows.
    const rowOf = (i: string): string => `row ${rows[Number(i)]}`;
    const message = messageOf(error)
      .replace(/\b(x|y|sigma)\[(\d+)\]/g, (_, name: string, i: string) => `${name} in ${rowOf(i)}`)
      .replace(/\bobservation (\d+)/g, (_, i: string) => rowOf(i));
    throw new Error(message, { cause: error });
  }
}
