// Projected successive over-relaxation on gᵀs + ½sᵀBs within a box, for B in compressed sparse rows. No workspace.
// Cryer, "The solution of a quadratic programming problem using systematic overrelaxation".
import { get, getIndex, set } from '../memory';

/**
 * Moves each s_i in turn, and then again in reverse, by `factor` times the way to the minimum along it, or to its
 * bound. With a factor between 0 and 2 no move raises the quadratic. A variable without positive curvature stays.
 */
export function relaxWithin(
  n: i32,
  starts: usize,
  columns: usize,
  values: usize,
  g: usize,
  lower: usize,
  upper: usize,
  factor: f64,
  s: usize,
): void {
  for (let turn = 0; turn < 2 * n; turn++) {
    const i = turn < n ? turn : 2 * n - 1 - turn;
    let slope = get(g, i);
    let curvature: f64 = 0;
    for (let k = getIndex(starts, i), end = getIndex(starts, i + 1); k < end; k++) {
      const j = getIndex(columns, k);
      if (j == i) curvature = get(values, k);
      slope += get(values, k) * get(s, j);
    }
    if (!(curvature > 0)) continue;
    const moved = get(s, i) - slope * (factor / curvature);
    if (moved < get(lower, i)) set(s, i, get(lower, i));
    else if (moved > get(upper, i)) set(s, i, get(upper, i));
    else set(s, i, moved);
  }
}
