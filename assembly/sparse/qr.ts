// The triangle of a sparse QR factorization, row by row into a fixed pattern, as in George and Heath, "Solution of
// sparse linear least squares problems using Givens rotations". The rotations are those of Gentleman, "Least squares
// computations by Givens transformations without square roots", so R = diag(√d)·Uᵀ for a unit lower triangular U.
import { Progress, unspent } from '../budget';
import { get, getIndex, set } from '../memory';
import { fill } from '../vector';
import { Triangle, triangleSolve, triangleSolveTransposed } from './triangle';

/**
 * Factors [A; diag(damping)]·diag(scale) over shift·I, with column j in place positions[j]. The rows of A whose first
 * place is k are those from leads[k] up to leads[k + 1] of `rows`; any others are left out. A column of scale 0 gets
 * a pivot of 1, and one whose pivot is below `repair` gets a further row with a 1.
 * The triangle's diagonal gets 1/√d, and the result is the smallest pivot before repairs.
 * It runs within a budget, as budget.ts describes. Workspace: `row` of n entries.
 */
export function sparseQr(
  starts: usize,
  columns: usize,
  values: usize,
  leads: usize,
  rows: usize,
  positions: usize,
  scale: usize,
  damping: usize,
  shift: f64,
  repair: f64,
  triangle: usize,
  row: usize,
  place: usize,
  budget: f64,
): f64 {
  const progress = changetype<Progress>(place);
  const u = changetype<Triangle>(triangle);
  const n = u.size;
  const d = u.diagonal;
  if (progress.next == 0 && progress.cursor == 0) {
    fill(getIndex(u.starts, n), 0, u.values);
    fill(n, 0, row);
    for (let j = 0; j < n; j++) {
      const entry = get(scale, j) == 0 ? 1 : get(damping, j) * get(scale, j);
      set(d, getIndex(positions, j), entry * entry + shift * shift);
    }
    progress.result = Infinity;
  }
  // The cursor of the progress is the next entry of `rows`.
  for (; progress.next < n && budget > 0; budget--) {
    const k = progress.next;
    if (progress.cursor < getIndex(leads, k + 1)) {
      const i = getIndex(rows, progress.cursor++);
      for (let p = getIndex(starts, i), end = getIndex(starts, i + 1); p < end; p++) {
        const j = getIndex(columns, p);
        set(row, getIndex(positions, j), get(values, p) * get(scale, j));
      }
      budget -= absorb(u, k, row);
      continue;
    }
    // No later row reaches this one.
    const pivot = sqrt(get(d, k));
    if (pivot < progress.result) progress.result = pivot;
    if (pivot < repair) {
      set(row, k, 1);
      budget -= absorb(u, k, row);
    }
    set(d, k, 1 / sqrt(get(d, k)));
    progress.next++;
  }
  return unspent(progress.next == n, budget);
}

/**
 * Rotates a row that starts in place k into the triangle, which leaves it zero. Every d is positive. Returns the work.
 */
function absorb(u: Triangle, k: i32, row: usize): f64 {
  let entries = 0;
  const starts = u.starts;
  const places = u.rows;
  const values = u.values;
  const d = u.diagonal;
  for (let weight: f64 = 1; k >= 0;) {
    const lead = get(row, k);
    const sum = get(d, k) + weight * lead * lead;
    const cosine = get(d, k) / sum;
    const sine = (weight * lead) / sum;
    weight *= cosine;
    set(d, k, sum);
    set(row, k, 0);
    entries += 1 + getIndex(starts, k + 1) - getIndex(starts, k);
    let next = -1;
    for (let p = getIndex(starts, k + 1) - 1, start = getIndex(starts, k); p >= start; p--) {
      const j = getIndex(places, p);
      const entry = get(row, j);
      const left = entry - lead * get(values, p);
      set(values, p, cosine * get(values, p) + sine * entry);
      set(row, j, left);
      if (left != 0) next = j;
    }
    k = next;
  }
  return 4.0 * entries;
}

/** out ← diag(scale)·R⁻¹z, in the order of the columns. Workspace: n entries. */
export function sparseQrSolve(
  triangle: usize,
  positions: usize,
  scale: usize,
  z: usize,
  out: usize,
  work: usize,
): void {
  const u = changetype<Triangle>(triangle);
  const n = u.size;
  for (let k = 0; k < n; k++) set(work, k, get(z, k) * get(u.diagonal, k));
  triangleSolveTransposed(triangle, work);
  for (let j = 0; j < n; j++) set(out, j, get(work, getIndex(positions, j)) * get(scale, j));
}

/** out ← R⁻ᵀ·diag(scale)·x, the transpose of that, for two different vectors. */
export function sparseQrSolveTransposed(triangle: usize, positions: usize, scale: usize, x: usize, out: usize): void {
  const u = changetype<Triangle>(triangle);
  const n = u.size;
  for (let j = 0; j < n; j++) set(out, getIndex(positions, j), get(x, j) * get(scale, j));
  triangleSolve(triangle, out);
  for (let k = 0; k < n; k++) set(out, k, get(out, k) * get(u.diagonal, k));
}
