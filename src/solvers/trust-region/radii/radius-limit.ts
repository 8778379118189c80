/** Ceilings on the radius that may follow the point. */
import { type Reader, readParameters } from '../../../api/input/parameters.js';
import type { Context, RadiusPart } from '../parts.js';
import { firstRadius } from './classical.js';

/** A length, which may be Infinity, or a rule that gives one at each point, such as `({ pointNorm }) => 1 + pointNorm`. */
export type RadiusLimit = number | ((context: Context) => number);

/** The parameters of {@link ceilingRadius}. */
export interface CeilingRadiusParameters {
  /** The longest step. Default Infinity. */
  largestRadius?: RadiusLimit;
}

/**
 * Makes a line-search method of the loop. The radius never adapts, since the rescue shortens a step that is too long,
 * and a trial that is neither accepted nor rescued leaves nothing to try.
 */
export function ceilingRadius(parameters?: CeilingRadiusParameters): RadiusPart<unknown> {
  const { largestRadius } = readParameters('ceilingRadius', parameters, { largestRadius: radiusLimit(Infinity) });
  return (context) => ({
    first: () => largestRadius(context),
    next: ({ accepted }) => (accepted ? largestRadius(context) : 0),
  });
}

/** @internal Reads a {@link RadiusLimit}. */
export function radiusLimit(fallback: RadiusLimit): Reader<(context: Context) => number> {
  return (name, input = fallback) => (input === Infinity ? () => Infinity : firstRadius(NaN)(name, input));
}

/** @internal ‖x‖, or the length of a point whose scaled variables are all 1 if that is more. */
export function sizeOfPoint({ n, pointNorm }: Context): number {
  return Math.max(pointNorm, Math.sqrt(n));
}
