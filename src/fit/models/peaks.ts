/** Peaks and dips. The shape is the center and the logarithm of the width, both in t. */
import type { CurveModel } from '../ready-model.js';
import { flag, readParameters } from '../../api/input/parameters.js';
import { type BaselineParameters, defineModel, type Evidence, type WithBaseline, withBaseline } from './model.js';
import { binned, despiked, gaps, ladder, level, quantile, type Sample } from './sample.js';
import { findShape, type Interval, type Shape } from './search.js';

/** A peak, with the parameters `height`, `center`, `width` and, unless it is left out, `baseline`. */
export type PeakModel<Baseline extends boolean = true> = CurveModel<
  WithBaseline<'height' | 'center' | 'width', Baseline>
>;

/** The data may show only a flank, so the center is sought up to half their span beyond them. */
const CENTERS: Interval = [-0.5, 1.5];
/** A wider peak is a parabola, in spans of the data. */
const WIDEST = 3;
/** The flat window that best matches a Gaussian is 2.8 standard deviations long. */
const WINDOW_IN_WIDTHS = 2.8;
/** How far from its center a peak needs fine bins, in widths. */
const REACH = 3;

/** `height · exp(−((x − center)/width)²/2) + baseline`. The width is the standard deviation. */
export function gaussian<Baseline extends boolean = true>(
  parameters?: BaselineParameters<Baseline>,
): PeakModel<NoInfer<Baseline>> {
  return peak('gaussian', 'height * exp(-((x - center) / width)^2 / 2)', (z) => Math.exp((-z * z) / 2), parameters);
}

/** `height / (1 + ((x − center)/width)²) + baseline`. The width is half the full width at half height. */
export function lorentzian<Baseline extends boolean = true>(
  parameters?: BaselineParameters<Baseline>,
): PeakModel<NoInfer<Baseline>> {
  return peak('lorentzian', 'height / (1 + ((x - center) / width)^2)', (z) => 1 / (1 + z * z), parameters);
}

function peak<Name extends string>(
  name: string,
  formula: string,
  profile: (z: number) => number,
  parameters: BaselineParameters | undefined,
): CurveModel<Name> {
  const { baseline } = readParameters(name, parameters, { baseline: flag(true) });
  return defineModel({
    name,
    formula,
    parameters: ['height', 'center', 'width'],
    baseline,
    guess: (evidence) => guessPeak(evidence, profile, baseline),
    canonical: ({ width }) => ({ width: Math.abs(width) }),
  });
}

function guessPeak(evidence: Evidence, profile: (z: number) => number, baseline: boolean): Record<string, number> {
  const { sample, first, span, unit, range } = evidence;
  const narrowest = quantile(gaps(sample), 0.1) / 2;
  const centers = range('center', CENTERS, (center) => (center - first) / span);
  const widths = range('width', [Math.log(narrowest), Math.log(WIDEST)], (width) => Math.log(width / span));
  const tamed = despiked(sample);
  const windows = [sample, tamed].flatMap((data) =>
    strongestWindows(data, baseline ? level(data) : 0, centers, narrowest),
  );
  const broad = ladder(...centers, (centers[1] - centers[0]) / 8).flatMap((center) => [
    [center, Math.log(0.1)],
    [center, Math.log(0.3)],
  ]);
  const foci = windows.map(([center, log]): Interval => [
    center - REACH * Math.exp(log),
    center + REACH * Math.exp(log),
  ]);
  const { shape, coefficients } = findShape({
    box: [centers, widths],
    starts: [...windows, ...broad],
    sample: binned(sample, foci),
    tamed: binned(tamed, foci),
    terms: ([center, log]) => {
      const width = Math.exp(log);
      return withBaseline(baseline, (t) => profile((t - center) / width));
    },
  });
  return {
    height: unit * coefficients[0],
    center: first + span * shape[0],
    width: span * Math.exp(shape[1]),
    baseline: unit * coefficients[1],
  };
}

/** For windows of 1, 2, 4, … neighbouring points, the one that stands most above the level and the one most below. */
function strongestWindows({ t, y, weights }: Sample, base: number, centers: Interval, narrowest: number): Shape[] {
  const n = t.length;
  const [excess, mass] = [new Float64Array(n + 1), new Float64Array(n + 1)];
  for (let i = 0; i < n; i++) {
    excess[i + 1] = excess[i] + weights[i] ** 2 * (y[i] - base);
    mass[i + 1] = mass[i] + weights[i] ** 2;
  }
  const shapes: Shape[] = [];
  for (let size = 1; size < n; size *= 2) {
    const best = [0, 0];
    const found: Shape[] = [];
    for (let from = 0; from + size <= n; from += Math.ceil(size / 4)) {
      const to = from + size;
      const center = (t[from] + t[to - 1]) / 2;
      const sum = excess[to] - excess[from];
      const strength = sum ** 2 / (mass[to] - mass[from]);
      const side = sum > 0 ? 0 : 1;
      if (!(strength > best[side] && strength < Infinity) || center < centers[0] || center > centers[1]) continue;
      best[side] = strength;
      // The window ends halfway to the points outside it.
      const length = (t[Math.min(to, n - 1)] + t[to - 1] - t[from] - t[Math.max(from - 1, 0)]) / 2;
      found[side] = [center, Math.log(Math.max(length / WINDOW_IN_WIDTHS, narrowest))];
    }
    shapes.push(...found.filter(Boolean));
  }
  return shapes;
}
