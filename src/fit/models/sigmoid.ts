/** Curves that pass from one level to another. The shape is the midpoint in t, and the logarithm of the slope. */
import type { CurveModel } from '../ready-model.js';
import { choice, readParameters, refuseParameters } from '../../api/input/parameters.js';
import { defineModel, type Evidence } from './model.js';
import { constant, type Term } from './projection.js';
import { binned, despiked, gaps, ladder, quantile } from './sample.js';
import { findShape, type Interval } from './search.js';

/** The parameters of {@link logistic}. */
export interface LogisticParameters {
  /** The axis on which the curve is symmetric. The default, `'logarithmic'`, is the dose-response curve for x ≥ 0. */
  axis?: 'logarithmic' | 'linear';
}

/** The data may show only one bend, so the midpoint is sought up to half their span beyond them. */
const MIDPOINTS: Interval = [-0.5, 1.5];
/** With a lower slope over the span of the data, the curve is a line. */
const GENTLEST = 1;
/** With a higher slope over the gap between two points, it is a step. */
const STEEPEST = 4;
/** Midpoints are tried at so many even distances, and at as many quantiles of the data. */
const MIDPOINT_STEPS = 10;
/** Half saturation is sought up to a factor of e⁷ ≈ 1000 beyond the data, where the curve is a line or a constant. */
const SATURATION_REACH = 7;

/**
 * The four-parameter logistic, from `initial` at low x to `final` at high x, with a positive slope:
 * `final + (initial − final) / (1 + (x/midpoint)^slope)`. On a linear axis, exp(slope · (x − midpoint)) takes the
 * place of the power.
 */
export function logistic(parameters?: LogisticParameters): CurveModel<'initial' | 'final' | 'midpoint' | 'slope'> {
  const { axis } = readParameters('logistic', parameters, { axis: choice('logarithmic', 'linear') });
  const isLogarithmic = axis === 'logarithmic';
  return defineModel({
    name: 'logistic',
    otherwise: `For an x such as the logarithm of a dose, use logistic({ axis: 'linear' }).`,
    // Unlike exp, tanh does not overflow far from a steep rise.
    formula: isLogarithmic
      ? 'final + (initial - final) / (1 + (x / midpoint)^slope)'
      : 'initial + (final - initial) * (1 + tanh(slope * (x - midpoint) / 2)) / 2',
    parameters: ['initial', 'final', 'midpoint', 'slope'],
    isLogarithmic,
    guess: (evidence) => guessLogistic(evidence, isLogarithmic),
    canonical: (values) =>
      values.slope < 0 ? { initial: values.final, final: values.initial, slope: -values.slope } : values,
  });
}

/** `maximum · x / (halfSaturation + x)`, for x ≥ 0. The parameters are also known as Vmax and Km. */
export function michaelisMenten(...none: []): CurveModel<'maximum' | 'halfSaturation'> {
  refuseParameters('michaelisMenten', none);
  return defineModel({
    name: 'michaelisMenten',
    formula: 'maximum * x / (halfSaturation + x)',
    parameters: ['maximum', 'halfSaturation'],
    isLogarithmic: true,
    guess: guessSaturation,
  });
}

function rise(midpoint: number, slope: number): Term {
  return (t) => 1 / (1 + Math.exp(slope * (midpoint - t)));
}

function guessLogistic({ sample, first, span, unit, range }: Evidence, isLogarithmic: boolean): Record<string, number> {
  const thinned = binned(sample);
  const steepest = STEEPEST / quantile(gaps(thinned), 0.25);
  const midpoints = range('midpoint', MIDPOINTS, (x) => ((isLogarithmic ? Math.log(x) : x) - first) / span);
  const slopes = range('slope', [Math.log(GENTLEST), Math.log(steepest)], (slope) => Math.log(slope * span));
  const places = ladder(0, 1, 1 / MIDPOINT_STEPS).flatMap((fraction) => [fraction, quantile(thinned.t, fraction)]);
  const { shape, coefficients } = findShape({
    box: [midpoints, slopes],
    starts: ladder(...slopes, Math.log(3)).flatMap((slope) => places.map((midpoint) => [midpoint, slope])),
    sample: thinned,
    tamed: binned(despiked(sample)),
    terms: ([midpoint, log]) => [constant, rise(midpoint, Math.exp(log))],
  });
  const midpoint = first + span * shape[0];
  return {
    initial: unit * coefficients[0],
    final: unit * (coefficients[0] + coefficients[1]),
    midpoint: isLogarithmic ? Math.exp(midpoint) : midpoint,
    slope: Math.exp(shape[1]) / span,
  };
}

/** In log x, this is the logistic that rises from 0 with slope 1. Its shape is log(halfSaturation) − first. */
function guessSaturation({ sample, first, span, unit, range }: Evidence): Record<string, number> {
  const box = range('halfSaturation', [-SATURATION_REACH, span + SATURATION_REACH], (x) => Math.log(x) - first);
  const { shape, coefficients } = findShape({
    box: [box],
    starts: ladder(...box, 1).map((start) => [start]),
    sample: binned(sample),
    tamed: binned(despiked(sample)),
    terms: ([log]) => [rise(log / span, span)],
  });
  return { maximum: unit * coefficients[0], halfSaturation: Math.exp(first + shape[0]) };
}
