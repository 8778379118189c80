// The sizes of the rows and columns of a matrix in compressed sparse rows, laid out as in matrix.ts.
import { get, getIndex, set } from '../memory';
import { SMALLEST_SAFE_SUM } from '../range';
import { fill } from '../vector';

/** out_j ← the norm of column j, for a matrix of `count` entries. Workspace: `width` entries. */
export function sparseColumnNorms(
  count: i32,
  width: i32,
  columns: usize,
  values: usize,
  out: usize,
  work: usize,
): void {
  fill(width, 0, work);
  for (let k = 0; k < count; k++) {
    const j = getIndex(columns, k);
    set(work, j, get(work, j) + get(values, k) * get(values, k));
  }
  let areSafe = true;
  for (let j = 0; j < width; j++) {
    set(out, j, isSafe(get(work, j)) ? sqrt(get(work, j)) : 0);
    if (!isSafe(get(work, j))) areSafe = false;
  }
  for (let k = 0; !areSafe && k < count; k++) {
    const j = getIndex(columns, k);
    if (!isSafe(get(work, j))) set(out, j, Math.hypot(get(out, j), get(values, k)));
  }
}

function isSafe(squares: f64): bool {
  return squares > SMALLEST_SAFE_SUM && squares < Infinity;
}

/** out_j ← the norm of those entries of u in whose rows column j has a place. */
export function sparseNormsWithin(rows: i32, width: i32, starts: usize, columns: usize, u: usize, out: usize): void {
  fill(width, 0, out);
  for (let i = 0, k = 0; i < rows; i++) {
    const square = get(u, i) * get(u, i);
    for (const end = getIndex(starts, i + 1); k < end; k++) {
      const j = getIndex(columns, k);
      set(out, j, get(out, j) + square);
    }
  }
  for (let j = 0; j < width; j++) set(out, j, sqrt(get(out, j)));
}

/** out_i ← out_i + Σ_j |A_ij|·max(|x_j|, fraction·floors_j). */
export function sparseAddTermSizes(
  rows: i32,
  starts: usize,
  columns: usize,
  values: usize,
  x: usize,
  fraction: f64,
  floors: usize,
  out: usize,
): void {
  for (let i = 0, k = 0; i < rows; i++) {
    let sum = get(out, i);
    for (const end = getIndex(starts, i + 1); k < end; k++) {
      const j = getIndex(columns, k);
      const size = abs(get(x, j));
      const floor = fraction * get(floors, j);
      sum += abs(get(values, k)) * (size > floor ? size : floor);
    }
    set(out, i, sum);
  }
}
