// The entrywise parts of Bellavia, Gondzio and Morini's interior Newton method for x ≥ 0. All vectors have n entries.
import { get, set } from '../memory';

/**
 * Writes d by (2.2), e/d, s by (2.10), and 1 or 0 for whether a variable is in the set L of (4.1). Returns |L|.
 * The printed (2.6) admits a negative e; here e is 0 wherever g is negative. `unit` is the size that counts as 1.
 */
export function interiorNewtonScaling(
  n: i32,
  x: usize,
  g: usize,
  unit: f64,
  threshold: f64,
  distances: usize,
  barrier: usize,
  scales: usize,
  free: usize,
): i32 {
  let count = 0;
  for (let i = 0; i < n; i++) {
    const value = get(x, i) / unit;
    const slope = get(g, i) / unit;
    const d = slope >= 0 ? value : 1;
    const e = slope >= 0 && (slope < value * value || slope * slope > value) ? slope : 0;
    const isFree = e / (d + e) <= threshold;
    set(distances, i, d);
    set(barrier, i, e / d);
    set(scales, i, Math.sqrt(d / (d + e)));
    set(free, i, isFree ? 1 : 0);
    if (isFree) count++;
  }
  return count;
}

/** out ← δ of (5.2): w·e brought within [least, most] on L, where `most` wins if they cross, and 0 elsewhere. */
export function interiorNewtonShifts(n: i32, barrier: usize, free: usize, least: f64, most: f64, out: usize): void {
  for (let i = 0; i < n; i++) {
    const ratio = get(barrier, i);
    set(out, i, get(free, i) == 0 ? 0 : min(max(least, ratio / (1 + ratio)), most));
  }
}

/** out_i ← max(α·x_i, β·y_i). */
export function largerEntries(n: i32, alpha: f64, x: usize, beta: f64, y: usize, out: usize): void {
  for (let i = 0; i < n; i++) set(out, i, max(alpha * get(x, i), beta * get(y, i)));
}

/** out_i ← x_i where mask_i is not 0, and y_i elsewhere. */
export function chooseEntries(n: i32, mask: usize, x: usize, y: usize, out: usize): void {
  for (let i = 0; i < n; i++) set(out, i, get(get(mask, i) != 0 ? x : y, i));
}
