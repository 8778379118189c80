/** The usual radius rules. */
import { readFunction, readNumber } from '../../../api/input/checks.js';
import { describe } from '../../../api/input/describe.js';
import {
  choice,
  flag,
  fraction,
  number,
  positive,
  type Reader,
  readParameters,
  share,
  withDefault,
} from '../../../api/input/parameters.js';
import type { Context, Radius, RadiusPart, Trial } from '../parts.js';

/** A radius, or a rule that gives one from the run's context, such as `({ gradient }) => gradient.norm()`. */
export type FirstRadius = number | ((context: Context) => number);

/** The parameters of {@link interpolatingRadius}. */
export interface InterpolatingRadiusParameters {
  /** Default 0.3·√n, a step of about a third of each scaled variable. */
  firstRadius?: FirstRadius;
  /** The factor on the length of a good step. Default 2. */
  growth?: number;
}

/** The parameters of {@link classicalRadius}. */
export interface ClassicalRadiusParameters extends InterpolatingRadiusParameters {
  /** The radius shrinks after a rejection or a ratio below this. Default 0.25. */
  poor?: number;
  /** It grows from this ratio on. Default 0.75. */
  good?: number;
  /** Default 0.25. */
  shrink?: number;
  /** What the factors multiply: the length of the step, or the radius. Default `'step'`. */
  basis?: 'step' | 'radius';
  /** Whether it grows only after a step to the boundary. Default false. */
  growsOnBoundaryOnly?: boolean;
  /** No limit by default. */
  largestRadius?: number;
}

/** @internal A ceiling under which the square of a radius does not overflow. */
export const LARGEST_RADIUS = 1e150;
/** @internal The usual bound of a poor ratio. */
export const POOR = 0.25;
/** @internal The usual bound of a good ratio. */
export const GOOD = 0.75;
/** A model's relative error grows with the step. One that was nearly exact earns the radius at which it would be this. */
const HARMLESS_ERROR = 0.01;
const MOST_GROWTH = 100;

/** Shrinks, keeps or grows the radius by fixed factors, as the ratio from the reference value is poor, fair or good. */
export function classicalRadius(parameters?: ClassicalRadiusParameters): RadiusPart<unknown> {
  const rule = readParameters('classicalRadius', parameters, {
    firstRadius: firstRadius(thirdOfEachVariable),
    poor: share(POOR),
    good: share(GOOD),
    shrink: fraction(0.25),
    growth: growthFactor(2),
    basis: choice('step', 'radius'),
    growsOnBoundaryOnly: flag(false),
    largestRadius: positive(LARGEST_RADIUS),
  });
  return (context) => ({
    first: () => Math.min(rule.firstRadius(context), rule.largestRadius),
    next({ accepted, referenceRatio, radius, length, onBoundary }) {
      const basis = rule.basis === 'step' ? length : radius;
      if (!accepted || referenceRatio < rule.poor) return rule.shrink * Math.min(basis, radius);
      if (referenceRatio < rule.good || (rule.growsOnBoundaryOnly && !onBoundary)) return radius;
      return Math.min(Math.max(radius, rule.growth * basis), rule.largestRadius);
    },
  });
}

/**
 * Grows after a good step, and after a poor one shrinks to the minimum of a parabola along it, within a tenth and a
 * half of its length. Moré, "The Levenberg-Marquardt algorithm: implementation and theory", section 7.
 */
export function interpolatingRadius(parameters?: InterpolatingRadiusParameters): RadiusPart<unknown> {
  const rule = readParameters('interpolatingRadius', parameters, {
    firstRadius: firstRadius(thirdOfEachVariable),
    growth: growthFactor(2),
  });
  return (context) => ({
    first: () => rule.firstRadius(context),
    next(trial) {
      const { radius, length, ratio } = trial;
      if (!trial.accepted || trial.referenceRatio < POOR) return shrinkFactor(trial) * Math.min(length, radius);
      // Growth is earned by the model, not by a generous reference.
      if (ratio < GOOD) return radius;
      const earned = trial.onBoundary ? Math.min(HARMLESS_ERROR / Math.abs(1 - ratio), MOST_GROWTH) : 0;
      return Math.max(radius, Math.max(rule.growth, earned) * length);
    },
  });
}

/** @internal Reads a {@link FirstRadius}. A rule that gives zero, as ‖g‖ does at a stationary point, gives way to 1. */
export function firstRadius(fallback: FirstRadius): Reader<(context: Context) => number> {
  return (name, input = fallback) => {
    if (typeof input !== 'function') {
      const radius = positive(NaN)(name, input);
      return () => radius;
    }
    const rule = input as (context: Context) => unknown;
    return (context) => readNumber(`The result of ${name}`, rule(context), 'from 0', (value) => value >= 0) || 1;
  };
}

/** @internal The first radius ‖g‖, with which a first step on B = I just reaches the boundary. */
export function gradientNorm({ gradient }: Context): number {
  return Math.min(gradient.norm(), LARGEST_RADIUS);
}

/** @internal */
export function growthFactor(fallback: number): Reader<number> {
  return number(fallback, 'a finite number from 1', (value) => value >= 1 && value < Infinity);
}

/** @internal Reads the rule that another rule hands its own ratio to. */
export function innerRule<M>(fallback: RadiusPart<M>): Reader<RadiusPart<M>> {
  return withDefault(fallback, (name, input) => {
    const build = readFunction(name, input);
    return (context: Context, model: M) => {
      const built = build(context, model) as Partial<Radius> | undefined;
      if (typeof built?.first === 'function' && typeof built.next === 'function') return built as Radius;
      throw new TypeError(`${name} must build an object with "first" and "next", but built ${describe(built)}`);
    };
  });
}

/** @internal The first radius that suits a scaled problem. */
export function thirdOfEachVariable({ n }: Context): number {
  return 0.3 * Math.sqrt(n);
}

function shrinkFactor({ slope, decrease }: Trial): number {
  const minimum = slope / (2 * (decrease + slope));
  return minimum > 0.1 ? Math.min(minimum, 0.5) : decrease >= 0 ? 0.5 : 0.1;
}
