// Points and steps in a box lower ≤ x ≤ upper, whose bounds may be infinite. No kernel here needs workspace.
import { EPSILON, get, set } from '../memory';

/**
 * out ← x + t·direction within the box. A step that was aimed at a bound lands exactly on it, however the sum rounds.
 */
export function moveWithin(n: i32, x: usize, t: f64, direction: usize, lower: usize, upper: usize, out: usize): void {
  for (let i = 0; i < n; i++) {
    const from = get(x, i);
    const move = t * get(direction, i);
    const low = get(lower, i);
    const high = get(upper, i);
    const to = from + move;
    set(out, i, move <= low - from || to < low ? low : move >= high - from || to > high ? high : to);
  }
}

/** out_i ← (bound_i − x_i)/scale_i, rounded so that a step of this length, times its scale, reaches the bound. */
export function distanceTo(n: i32, bound: usize, x: usize, scale: usize, out: usize): void {
  for (let i = 0; i < n; i++) {
    const distance = get(bound, i) - get(x, i);
    const scaled = distance / get(scale, i);
    set(out, i, abs(scaled * get(scale, i)) < abs(distance) ? scaled * (1 + 2 * EPSILON) : scaled);
  }
}

/** The largest |g_i| among the variables that no bound keeps from moving along −g. NaN if one of those is. */
export function projectedMaxNorm(n: i32, x: usize, g: usize, lower: usize, upper: usize): f64 {
  let largest: f64 = 0;
  for (let i = 0; i < n; i++) {
    const slope = get(g, i);
    if (get(x, i) != get(slope > 0 ? lower : upper, i)) largest = max(largest, abs(slope));
  }
  return largest;
}

/** out_i ← 1 where x_i lies strictly between its bounds, else 0. Returns how many do. */
export function markInterior(n: i32, x: usize, lower: usize, upper: usize, out: usize): i32 {
  let count = 0;
  for (let i = 0; i < n; i++) {
    const isInside = get(lower, i) < get(x, i) && get(x, i) < get(upper, i);
    set(out, i, isInside ? 1 : 0);
    count += isInside ? 1 : 0;
  }
  return count;
}

/**
 * The least t > 0 at which a variable of x + t·direction meets its bound, or the greatest one. It is rounded so that
 * `moveWithin` lands there. With no variable that moves, the least is infinite and the greatest 0.
 */
export function breakpoint(n: i32, x: usize, direction: usize, lower: usize, upper: usize, isLast: bool): f64 {
  let found: f64 = isLast ? 0 : Infinity;
  for (let i = 0; i < n; i++) {
    const along = get(direction, i);
    const t = (get(along > 0 ? upper : lower, i) - get(x, i)) / along;
    if (along != 0 && t > 0 && (isLast ? t > found : t < found)) found = t;
  }
  return found * (1 + 2 * EPSILON);
}
