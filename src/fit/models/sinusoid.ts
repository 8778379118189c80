/** The sinusoid. Its shape is the number of cycles over the span of the data. */
import type { CurveModel } from '../ready-model.js';
import { flag, readParameters } from '../../api/input/parameters.js';
import {
  type BaselineParameters,
  defineModel,
  type Evidence,
  type OriginParameters,
  readOrigin,
  shiftedX,
  type WithBaseline,
  withBaseline,
} from './model.js';
import { strongestFrequencies } from './periodogram.js';
import { clamp, gaps, ladder, quantile, type Sample, scattered } from './sample.js';
import { findShape, type Interval } from './search.js';

/** The parameters of {@link sinusoid}. */
export interface SinusoidParameters<Baseline extends boolean = boolean>
  extends BaselineParameters<Baseline>, OriginParameters {}

const TURN = 2 * Math.PI;
/** A smaller part of a cycle is a parabola. */
const FEWEST_CYCLES = 0.05;
/** Up to so many cycles a periodogram is biased, and frequencies are tried at even steps. */
const FEW_CYCLES = 3;
const CYCLE_STEP = 0.25;
/** Tight clusters of points allow almost any frequency. These limit the cycles: in all, or per point if that is more. */
const MOST_CYCLES = 4096;
const MOST_CYCLES_PER_POINT = 2;
/** At the Nyquist frequency of even data the amplitude is not determined, so the search ends so many cycles short. */
const NYQUIST_MARGIN = 0.1;
/** Uneven spacing gives a line false companions, so this many are compared by their fits. */
const LINES = 16;
const SEARCHED_POINTS = 1500;
/** The fraction of the values that is cut off at each extreme to tame outliers. */
const CLIPPED = 0.1;

/**
 * `amplitude · sin(2π · frequency · x + phase) + baseline`. The amplitude and the frequency come back positive, and the
 * phase from −π to π.
 */
export function sinusoid<Baseline extends boolean = true>(
  parameters?: SinusoidParameters<Baseline>,
): CurveModel<WithBaseline<'amplitude' | 'frequency' | 'phase', NoInfer<Baseline>>> {
  const { baseline, origin } = readParameters('sinusoid', parameters, { baseline: flag(true), origin: readOrigin() });
  return defineModel({
    name: 'sinusoid',
    formula: `amplitude * sin(2 * pi * frequency * ${shiftedX(origin)} + phase)`,
    parameters: ['amplitude', 'frequency', 'phase'],
    baseline,
    guess: (evidence) => guessSinusoid(evidence, baseline, origin),
    canonical,
  });
}

function canonical({ amplitude, frequency, phase }: Record<string, number>): Record<string, number> {
  const forward = frequency < 0 ? Math.PI - phase : phase;
  const upright = amplitude < 0 ? forward + Math.PI : forward;
  return {
    amplitude: Math.abs(amplitude),
    frequency: Math.abs(frequency),
    phase: Math.abs(upright) <= Math.PI ? upright : Math.atan2(Math.sin(upright), Math.cos(upright)),
  };
}

function guessSinusoid(evidence: Evidence, baseline: boolean, origin: number): Record<string, number> {
  const { sample, first, span, unit, range } = evidence;
  const steps = gaps(sample);
  const nyquist = Math.max(1 / quantile(steps, 0.5), steps.length) / 2;
  const most = Math.min(nyquist - NYQUIST_MARGIN, Math.max(MOST_CYCLES, MOST_CYCLES_PER_POINT * steps.length));
  const [low, high] = range('frequency', [FEWEST_CYCLES, Infinity], (frequency) => frequency * span);
  // A band that is narrow, or wholly above the Nyquist frequency, says which alias is meant.
  const box: Interval = [low, high - low <= most ? high : low < most ? most : low + most];
  const tamed = clipped(sample);
  const lines = box[0] < box[1] ? strongestFrequencies(tamed, box, LINES) : [];
  const { shape, coefficients } = findShape({
    box: [box],
    starts: [...ladder(box[0], box[0] + FEW_CYCLES, CYCLE_STEP), ...lines, box[1]].map((cycles) => [cycles]),
    sample: scattered(sample, SEARCHED_POINTS),
    tamed: scattered(tamed, SEARCHED_POINTS),
    terms: ([cycles]) =>
      withBaseline(
        baseline,
        (t) => Math.sin(TURN * cycles * t),
        (t) => Math.cos(TURN * cycles * t),
      ),
  });
  const [sine, cosine, level] = coefficients;
  const frequency = shape[0] / span;
  const phase = Math.atan2(cosine, sine) - TURN * frequency * (first - origin);
  return { ...canonical({ amplitude: unit * Math.hypot(sine, cosine), frequency, phase }), baseline: unit * level };
}

/** A median of neighbours would erase a fast oscillation, so outliers are cut down instead. */
function clipped(sample: Sample): Sample {
  const values = scattered(sample, SEARCHED_POINTS).y;
  const [low, high] = [quantile(values, CLIPPED), quantile(values, 1 - CLIPPED)];
  return { ...sample, y: sample.y.map((value) => clamp(value, low, high)) };
}
