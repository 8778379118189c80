// Points and steps in a box lower ≤ x ≤ upper, whose bounds may be infinite. No kernel here needs workspace.
import { EPSILON, get, set } from '../memory';

/** out ← x + t·direction within the box. A step that was aimed at a bound lands exactly on it, however the sum rounds. */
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
