/**
 * The search behind every guess. A model is a combination of terms, whose shape depends on one or two numbers. Only
 * the shape is searched, and the coefficients are solved exactly for each: the variable projection of Golub and
 * Pereyra, "The differentiation of pseudo-inverses and nonlinear least squares problems whose variables separate".
 *
 * An outlier can pass for a feature, and a sharp feature for an outlier. So the best shapes are refined both on the
 * data and on a copy without spikes, and a robust loss on the data chooses among them.
 */
import { leastSquares } from '../../api/least-squares.js';
import { Projection, type Term } from './projection.js';
import { clamp, quantile, type Sample } from './sample.js';

/** Numbers free of units, scaled so that the search may treat them alike. */
export type Shape = readonly number[];

export type Interval = readonly [lower: number, upper: number];

export interface Search {
  /** Where each number of the shape may lie. */
  readonly box: readonly Interval[];
  readonly starts: readonly Shape[];
  /** The thinned data. */
  readonly sample: Sample;
  /** The same without spikes. */
  readonly tamed: Sample;
  readonly terms: (shape: Shape) => Term[];
}

export interface Found {
  readonly shape: Shape;
  readonly coefficients: readonly number[];
}

/** How many of the best starts are refined on each form of the data. */
const REFINED_STARTS = 3;
/** A guess need only be near, as the fit follows. */
const EFFORT = { tolerance: 1e-5, maxEvaluations: 40 };
/** Shapes that differ by less are one. */
const SAME_SHAPE = 1e-3;
const REWEIGHTINGS = 2;
/** Cauchy's loss is 95% efficient at 2.385σ, and the median size of a normal error is 0.6745σ. */
const CAUCHY_SCALE = 2.385 / 0.6745;
/** Residuals below this fraction of the data are as good as none. */
const LEAST_SCALE = 1e-9;

export function findShape(search: Search): Found {
  const { box, sample, tamed, terms } = search;
  const starts = distinct(search.starts.map((start) => start.map((value, j) => clamp(value, ...box[j]))));
  const rivals = [tamed, sample].flatMap((data) => {
    const projection = new Projection(data);
    return starts
      .map((shape) => ({ shape, misfit: projection.sumOfSquares(terms(shape)) }))
      .sort((a, b) => a.misfit - b.misfit)
      .slice(0, REFINED_STARTS)
      .map(({ shape }) => refine(search, data, shape))
      .filter(isFirstOfItsShape);
  });
  const polished = rivals.map((rival) => resistOutliers(search, rival));
  const residuals = polished.map((found) => residualsOf(search, found));
  const scale = Math.min(...residuals.map((values, i) => lossScale(values, polished[i])));
  const losses = residuals.map((values) => values.reduce((sum, r) => sum + Math.log1p((r / scale) ** 2), 0));
  return polished[losses.indexOf(Math.min(...losses))];
}

function refine({ box, terms }: Search, data: Sample, start: Shape): Found {
  const projection = new Projection(data);
  // The solver measures a step against the size of its variable, so each variable is 1 at the start.
  const toShape = (x: Float64Array): Shape => start.map((value, j) => value + (x[j] - 1));
  const [lower, upper] = [0, 1].map((side) => box.map((interval, j) => 1 + (interval[side] - start[j])));
  const residuals = (x: Float64Array): Float64Array => {
    projection.fit(terms(toShape(x)));
    return projection.residuals;
  };
  const ones = start.map(() => 1);
  const shape = toShape(leastSquares(residuals, ones, { lower, upper, ...EFFORT }).x);
  return { shape, coefficients: projection.fit(terms(shape)) };
}

/** Iteratively reweighted least squares for Cauchy's loss. */
function resistOutliers(search: Search, start: Found): Found {
  const { sample } = search;
  let found = start;
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const residuals = residualsOf(search, found);
    const scale = lossScale(residuals, found);
    const weights = sample.weights.map((weight, i) => weight / Math.sqrt(1 + (residuals[i] / scale) ** 2));
    found = refine(search, { ...sample, weights }, found.shape);
  }
  return found;
}

function residualsOf({ sample: { t, y, weights }, terms }: Search, { shape, coefficients }: Found): Float64Array {
  const curves = terms(shape);
  return y.map((value, i) => weights[i] * curves.reduce((rest, term, j) => rest - coefficients[j] * term(t[i]), value));
}

/** From the median of the residuals, leaving out as many as the parameters could make zero. */
function lossScale(residuals: Float64Array, { shape, coefficients }: Found): number {
  const fraction = Math.min(1, (1 + (shape.length + coefficients.length) / residuals.length) / 2);
  return Math.max(CAUCHY_SCALE * quantile(residuals.map(Math.abs), fraction), LEAST_SCALE);
}

function distinct(shapes: readonly Shape[]): Shape[] {
  return [...new Map(shapes.map((shape) => [shape.join(), shape])).values()];
}

function isFirstOfItsShape({ shape }: Found, index: number, all: readonly Found[]): boolean {
  return index === all.findIndex((other) => other.shape.every((value, j) => Math.abs(value - shape[j]) < SAME_SHAPE));
}
