/** Bands around a fitted curve, from the model's linearization in its parameters. */
import { CENTRAL_STEP, FORWARD_STEP } from '../derivatives/differences/differences.js';
import { representable } from '../derivatives/differences/stencil.js';
import { type Bounds, clampTo } from '../api/input/bounds.js';
import { isPromise } from '../api/input/checks.js';
import { eagerly, isTask, runAsync, type Task } from '../run/task.js';
import type { Covariance } from './covariance.js';
import type { Predictors } from './data.js';
import type { Model } from './model.js';
import type { Interval } from './types.js';

/** A band presumes that the model is linear over a standard error, so a step of this fraction of one is short enough. */
const FRACTION_OF_ERROR = 0.01;

export interface FittedModel {
  readonly model: Model;
  readonly parameters: Float64Array;
  /** The indices of the parameters that are not fixed. */
  readonly free: readonly number[];
  readonly bounds: Bounds | undefined;
  readonly covariance: Covariance;
  /** The scale of each estimated parameter that the fit's differences went by. Absent for exact derivatives. */
  readonly lengths: readonly number[] | undefined;
}

export interface BandRequest {
  readonly predictors: Predictors;
  readonly isOnePoint: boolean;
  /** The half-width in standard errors. */
  readonly quantile: number;
  /** σ of a new observation at each point, for a prediction band. */
  readonly sigma: Float64Array | undefined;
}

type Band = Interval<number | Float64Array>;

/** Gives a promise if the model does. */
export function band(fitted: FittedModel, request: BandRequest): Band | Promise<Band> {
  const work = eagerly(findBand(fitted, request));
  return isTask(work) ? runAsync(work) : work;
}

function* findBand(fitted: FittedModel, { predictors, isOnePoint, quantile, sigma }: BandRequest): Task<Band> {
  const { model, parameters, covariance, free } = fitted;
  const values = yield* evaluate(model, predictors, parameters);
  const m = values.length;
  const exact = model.derivatives?.(predictors, parameters);
  const slopes = new Float64Array(parameters.length * m);
  if (exact) free.forEach((j, k) => slopes.set(exact.subarray(k * m, (k + 1) * m), j * m));
  else yield* writeDifferences(fitted, predictors, values, slopes);
  const widths = values.map((_, i) => {
    const error = covariance.propagate((j) => slopes[j * m + i]);
    return quantile * (sigma ? Math.hypot(error, covariance.scatter * sigma[i]) : error);
  });
  const lower = values.map((value, i) => value - widths[i]);
  const upper = values.map((value, i) => value + widths[i]);
  return isOnePoint ? { lower: lower[0], upper: upper[0] } : { lower, upper };
}

function* evaluate(model: Model, x: Predictors, parameters: Float64Array): Task<Float64Array> {
  const values = model.evaluate(x, parameters);
  return (isPromise(values) ? yield values : values) as Float64Array;
}

/**
 * The derivatives by the estimated parameters, to second order and within the bounds. The fit's own differences are not
 * used, since they choose one step for all points, and one point outside the model's domain would spoil the others.
 */
function* writeDifferences(fitted: FittedModel, x: Predictors, base: Float64Array, slopes: Float64Array): Task<void> {
  const { model, parameters, bounds, covariance, lengths } = fitted;
  const m = base.length;
  for (const [a, j] of covariance.factor?.free.entries() ?? []) {
    const value = parameters[j];
    const length = lengths?.[a] ?? Math.abs(value);
    const wanted = Math.min(FRACTION_OF_ERROR * covariance.spreads[a] || 0, CENTRAL_STEP * length);
    const step = Math.max(wanted, FORWARD_STEP * length, 2 * Number.EPSILON * Math.abs(value));
    const nodes = chooseNodes(bounds, j, value, step);
    const near = yield* evaluate(model, x, replaced(parameters, j, nodes[0]));
    const far = yield* evaluate(model, x, replaced(parameters, j, nodes[1]));
    const [h, k] = nodes.map((node) => node - value);
    for (let i = 0; i < m; i++) {
      const [first, second] = [(near[i] - base[i]) / h, (far[i] - base[i]) / k];
      // The slope of the parabola through the three values, or at the edge of the domain that of a chord.
      const slope = first + (first - second) * (h / (k - h));
      slopes[j * m + i] = Number.isFinite(slope) ? slope : Number.isFinite(first) ? first : second;
    }
  }
}

/** Two values of parameter j: one on each side, or both on the roomier one where a bound is near. */
function chooseNodes(bounds: Bounds | undefined, j: number, value: number, step: number): number[] {
  const above = clampTo(bounds, j, Infinity) - value;
  const below = value - clampTo(bounds, j, -Infinity);
  const isCentred = Math.min(above, below) >= step;
  const spacing = representable(value, Math.min(step, Math.max(above, below) / 2) * (above >= below ? 1 : -1));
  return [1, isCentred ? -1 : 2].map((multiple) => clampTo(bounds, j, value + multiple * spacing));
}

function replaced(parameters: Float64Array, j: number, value: number): Float64Array {
  return parameters.slice().fill(value, j, j + 1);
}
