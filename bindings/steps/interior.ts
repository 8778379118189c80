/** Operations that keep a point x strictly inside a box. */
import type { Vector } from '../arrays.js';
import { allKernels } from '../workspace.js';
import type { Box } from './box.js';

/**
 * out_i ← the square root of the distance to the bound that −g_i heads for, or 1 if there is none. With `typical` the
 * distance is relative to max(|x_i|, typical_i), and at most 1.
 */
export function interiorScale(
  { lower, upper }: Box,
  x: Vector,
  g: Vector,
  typical: Vector | undefined,
  out: Vector,
): void {
  const sizes = typical?.pointer ?? 0;
  allKernels(x.workspace).interiorScale(
    x.length,
    x.pointer,
    g.pointer,
    lower.pointer,
    upper.pointer,
    sizes,
    out.pointer,
  );
}

/** The largest multiple of the step that stays within the box. */
export function multipleToBound({ lower, upper }: Box, x: Vector, step: Vector): number {
  return allKernels(x.workspace).multipleToBound(x.length, x.pointer, step.pointer, lower.pointer, upper.pointer);
}

/** Shortens each entry of the step that rounding could take onto a bound. */
export function keepInside({ lower, upper }: Box, x: Vector, step: Vector): void {
  allKernels(x.workspace).keepInside(x.length, x.pointer, step.pointer, lower.pointer, upper.pointer);
}
