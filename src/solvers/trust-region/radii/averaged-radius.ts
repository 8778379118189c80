/** Dai and Xu, "A new family of trust region algorithms for unconstrained optimization". */
import { flag, number, readParameters, withDefault } from '../../../api/input/parameters.js';
import { numberError, readVector, type VectorInput } from '../../../api/input/vector.js';
import type { RadiusPart } from '../parts.js';
import { Window } from '../window.js';
import { classicalRadius, innerRule } from './classical.js';

/** How the recent ratios are averaged. */
export interface AveragingParameters {
  /** w₁ of the recursion r̄ ← w₁r + (1 − w₁)r̄. 1 is the usual method. Default 0.9. */
  weight?: number;
  /** In place of the recursion, the weights w_ki of the last few ratios, newest first. Only their proportions count. */
  window?: VectorInput;
  /** Whether a ratio is brought within [−1, 2] before it enters the average. Default true; the paper does not. */
  clamped?: boolean;
  /** Whether a rejection shrinks the radius even while the average is fair. Default true; the paper does not. */
  shrinksOnRejection?: boolean;
}

/** The parameters of {@link averagedRadius}. */
export interface AveragedRadiusParameters<M = unknown> extends AveragingParameters {
  /** The rule that is given the average. Default `classicalRadius()`. */
  rule?: RadiusPart<M>;
}

/** One ratio of −1e80 would keep an average negative for 80 trials, each of which shrinks the radius. */
const LEAST_RATIO = -1;
const MOST_RATIO = 2;
/** The weight of the paper's experiments, (4.1). */
const USUAL_WEIGHT = 0.9;

/** @internal */
export const averagingReaders = {
  weight: number(undefined, 'above 0 and at most 1', (value) => value > 0 && value <= 1),
  window: withDefault(undefined, readWindow),
  clamped: flag(true),
  shrinksOnRejection: flag(true),
};

/** Gives a rule a weighted average of the recent ratios, rejected ones included, so that one odd trial counts less. */
export function averagedRadius<M = unknown>(parameters?: AveragedRadiusParameters<M>): RadiusPart<M> {
  const { weight, window, clamped, shrinksOnRejection, rule } = readParameters('averagedRadius', parameters, {
    ...averagingReaders,
    rule: innerRule<M>(classicalRadius()),
  });
  if (window && weight !== undefined) throw new TypeError('An average of ratios takes weight or window, but not both');
  const start = (): Average => (window ? windowed(window) : recursive(weight ?? USUAL_WEIGHT));

  function limit(ratio: number): number {
    if (clamped && !Number.isNaN(ratio)) return Math.min(Math.max(ratio, LEAST_RATIO), MOST_RATIO);
    // Not even the paper's form could recover from an infinite average.
    return Number.isFinite(ratio) ? ratio : LEAST_RATIO;
  }

  return (context, model) => {
    const inner = rule(context, model);
    let [plain, fromReference] = [start(), start()];
    return {
      first() {
        [plain, fromReference] = [start(), start()];
        return inner.first();
      },
      next: (trial) =>
        inner.next({
          ...trial,
          ratio: plain(limit(trial.ratio)),
          referenceRatio: fromReference(limit(trial.referenceRatio)),
          // A rule shrinks after any rejection that it is told of.
          accepted: trial.accepted || (!shrinksOnRejection && trial.value < Infinity),
        }),
    };
  };
}

/** Takes the newest ratio, and gives the average. */
type Average = (ratio: number) => number;

/** Equation (4.1). */
function recursive(weight: number): Average {
  let average: number | undefined;
  return (ratio) => (average = average === undefined ? ratio : weight * ratio + (1 - weight) * average);
}

/** Equation (1.6). Until the window is full, the weights in use are scaled to a sum of 1. */
function windowed(weights: Float64Array): Average {
  const ratios = new Window(weights.length);
  return (ratio) => {
    ratios.push(ratio);
    let [sum, total] = [0, 0];
    for (let age = 0; age < ratios.length; age++) {
      sum += weights[age] * ratios.at(age);
      total += weights[age];
    }
    return sum / total;
  };
}

function readWindow(name: string, input: unknown): Float64Array {
  const weights = readVector(name, input);
  if (weights.length === 0) throw new RangeError(`${name} must have at least one weight, but is empty`);
  if (weights[0] <= 0) throw numberError(`${name}[0]`, 'a positive number', weights[0]);
  const negative = weights.findIndex((weight) => weight < 0);
  if (negative >= 0) throw numberError(`${name}[${negative}]`, 'a number from 0', weights[negative]);
  return weights;
}
