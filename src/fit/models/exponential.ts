/** Exponentials of x, and of log x. The shape is asinh of the growth over the span, which covers both signs and all sizes. */
import type { CurveModel } from '../ready-model.js';
import { flag, readParameters, refuseParameters } from '../../api/input/parameters.js';
import {
  type BaselineParameters,
  defineModel,
  type Evidence,
  MOVE_ORIGIN,
  type OriginParameters,
  readOrigin,
  shiftedX,
  type WithBaseline,
  withBaseline,
} from './model.js';
import type { Term } from './projection.js';
import { binned, despiked, gaps, ladder } from './sample.js';
import { findShape, type Interval, type Shape } from './search.js';

/** The parameters of {@link exponentialDecay}. */
export interface ExponentialDecayParameters<Baseline extends boolean = boolean>
  extends BaselineParameters<Baseline>, OriginParameters {}

/** The steepest curve that is tried changes by e to this power between two points at its high end. */
const STEEPEST = 5;
/** With less growth than this, the curve could not be told from its baseline. */
const GENTLEST = 1e-3;
/** Starts differ in their rates by a factor of about 1.6. */
const SHAPE_STEP = 0.5;
/** The least number with full precision. */
const LEAST_NORMAL = 2 ** -1022;

/** `amplitude · exp(−rate · x) + baseline`. A negative rate is growth. */
export function exponentialDecay<Baseline extends boolean = true>(
  parameters?: ExponentialDecayParameters<Baseline>,
): CurveModel<WithBaseline<'amplitude' | 'rate', NoInfer<Baseline>>> {
  const name = 'exponentialDecay';
  const { baseline, origin } = readParameters(name, parameters, { baseline: flag(true), origin: readOrigin() });
  return defineModel({
    name,
    formula: `amplitude * exp(-rate * ${shiftedX(origin)})`,
    parameters: ['amplitude', 'rate'],
    baseline,
    remedy: MOVE_ORIGIN,
    guess: (evidence) => {
      const [amplitude, rate, level] = guessExponential(evidence, 'rate', -1, baseline, origin);
      return { amplitude, rate, baseline: level };
    },
  });
}

/** `coefficient · x^exponent`, for x ≥ 0. */
export function powerLaw(...none: []): CurveModel<'coefficient' | 'exponent'> {
  refuseParameters('powerLaw', none);
  return defineModel({
    name: 'powerLaw',
    formula: 'coefficient * x^exponent',
    parameters: ['coefficient', 'exponent'],
    isLogarithmic: true,
    guess: (evidence) => {
      const [coefficient, exponent] = guessExponential(evidence, 'exponent', 1, false, 0);
      return { coefficient, exponent };
    },
  });
}

/** Gives a, k and c of a·exp(sign·k·(u − origin)) + c, where u is x or its logarithm, and k is called `parameter`. */
function guessExponential(
  evidence: Evidence,
  parameter: string,
  sign: 1 | -1,
  baseline: boolean,
  origin: number,
): number[] {
  const { sample, first, span, unit, range } = evidence;
  const steps = gaps(sample);
  const [falling, rising] = [steps[0], steps[steps.length - 1]].map((gap) =>
    Math.asinh(STEEPEST / Math.min(gap, 1 / steps.length)),
  );
  // A power of 0 is finite only if it rises.
  const least = sample.t[0] === -Infinity ? GENTLEST : -falling;
  const natural: Interval = sign > 0 ? [least, rising] : [-rising, -least];
  const box = range(parameter, natural, (k) => Math.asinh(k * span));
  const growthOf = ([shape]: Shape): number => {
    const growth = sign * Math.sinh(shape);
    return (baseline && Math.abs(growth) < GENTLEST) || (least > 0 && growth <= 0) ? GENTLEST : growth;
  };
  // Measured from its high end, the term cannot overflow.
  const highEnd = (growth: number): number => (growth > 0 ? 1 : 0);
  const term =
    (growth: number): Term =>
    (t) =>
      Math.exp(growth * (t - highEnd(growth)));
  const { shape, coefficients } = findShape({
    box: [box],
    starts: ladder(...box, SHAPE_STEP).map((start) => [start]),
    sample: binned(sample),
    tamed: binned(despiked(sample)),
    terms: (trial) => withBaseline(baseline, term(growthOf(trial))),
  });
  const growth = growthOf(shape);
  const factor = Math.exp(growth * ((origin - first) / span - highEnd(growth)));
  return [
    factor < LEAST_NORMAL ? NaN : unit * coefficients[0] * factor,
    (sign * growth) / span,
    unit * coefficients[1],
  ];
}
