// Steps that keep a point strictly inside the box lower ≤ x ≤ upper. Bellavia, Macconi and Morini, "STRSCNE: A Scaled
// Trust-Region Solver for Constrained Nonlinear Equations". No kernel here needs workspace.
import { EPSILON, get, set } from '../memory';

/** A step ends this many rounding errors short of a bound at least, which outweighs those of x + step. */
const MARGIN: f64 = 4 * EPSILON;

/**
 * out_i ← √v_i of (1.4) and (1.5): v_i is the distance to the bound that −g_i heads for, or 1 if there is none. If
 * `typical` is not null, the distance is relative to max(|x_i|, typical_i), and at most 1.
 */
export function interiorScale(
  n: i32,
  x: usize,
  g: usize,
  lower: usize,
  upper: usize,
  typical: usize,
  out: usize,
): void {
  for (let i = 0; i < n; i++) {
    const at = get(x, i);
    let distance = get(g, i) < 0 ? get(upper, i) - at : at - get(lower, i);
    if (typical) distance = min(distance / max(abs(at), get(typical, i)), 1);
    set(out, i, distance < Infinity ? sqrt(distance) : 1);
  }
}

/** λ of (2.9): the largest multiple of the step that stays within the box. */
export function multipleToBound(n: i32, x: usize, step: usize, lower: usize, upper: usize): f64 {
  let least: f64 = Infinity;
  for (let i = 0; i < n; i++) {
    const along = get(step, i);
    if (along != 0) least = min(least, (get(along > 0 ? upper : lower, i) - get(x, i)) / along);
  }
  return least;
}

/** Shortens each entry of the step that rounding could take onto a bound. */
export function keepInside(n: i32, x: usize, step: usize, lower: usize, upper: usize): void {
  for (let i = 0; i < n; i++) {
    const along = get(step, i);
    const bound = get(along > 0 ? upper : lower, i);
    const room = abs(bound - get(x, i)) - MARGIN * max(abs(bound), abs(get(x, i))) - f64.MIN_NORMAL_VALUE;
    if (abs(along) > room) set(step, i, copysign(max(room, 0), along));
  }
}
