// Lin and Moré, "Incomplete Cholesky factorizations with limited memory".
//
// With S = diag(scales), SAS + κI ≈ U·diag(d)·Uᵀ for a unit lower triangular U, so that no division lies on the
// critical path of a solve. Their factor of A is L = S⁻¹·U·diag(√d).
import { EPSILON, get, getIndex, set, setIndex } from '../memory';
import { Triangle } from './triangle';

/** A pivot below this fraction of its diagonal entry is the rounding error of a zero, and counts as nonpositive. */
const SMALLEST_PIVOT: f64 = 4 * EPSILON;

/** The smallest diagonal entry of SAS, or NaN if A is not finite. */
export function smallestScaledDiagonal(matrix: usize, scales: usize): f64 {
  const a = changetype<Triangle>(matrix);
  let smallest = Infinity;
  for (let j = 0; j < a.size; j++) {
    const scale = get(scales, j);
    if (!(scale > 0)) return NaN;
    const entry = get(a.diagonal, j) * scale * scale;
    if (entry < smallest) smallest = entry;
  }
  return smallest;
}

/**
 * One attempt with the shift κ, which keeps the largest entries of each column: `fill` more than A has there, and
 * `factor` must have room for them. Its diagonal gets 1/√d. Returns whether all pivots were positive.
 * Workspace: `column` of n entries, and `links` of 5n indices.
 */
export function incompleteCholesky(
  matrix: usize,
  scales: usize,
  shift: f64,
  fill: i32,
  factor: usize,
  column: usize,
  links: usize,
): bool {
  const a = changetype<Triangle>(matrix);
  const u = changetype<Triangle>(factor);
  const n = a.size;
  const starts = u.starts;
  const rows = u.rows;
  const values = u.values;
  const pivots = u.diagonal;
  const bytes = (<usize>n) << 2;
  // Each finished column waits in the list of the next row in which it has an entry, and its cursor is at that entry.
  const heads = links;
  /** The last column that had an entry in each row. */
  const marks = heads + bytes;
  const successors = marks + bytes;
  const cursors = successors + bytes;
  /** The rows in which `column` has an entry. */
  const candidates = cursors + bytes;
  memory.fill(heads, 0xff, 2 * bytes);
  let cut: f64 = 0;

  for (let j = 0; j < n; j++) {
    const scale = get(scales, j);
    let count = 0;
    for (let k = getIndex(a.starts, j), end = getIndex(a.starts, j + 1); k < end; k++) {
      const i = getIndex(a.rows, k);
      set(column, i, get(a.values, k) * scale * get(scales, i));
      setIndex(marks, i, j);
      setIndex(candidates, count++, i);
    }
    const room = count + fill;

    const diagonal = get(a.diagonal, j) * scale * scale + shift;
    let pivot = diagonal;
    for (let earlier = getIndex(heads, j); earlier >= 0;) {
      const successor = getIndex(successors, earlier);
      const next = getIndex(cursors, earlier) + 1;
      const end = getIndex(starts, earlier + 1);
      const entry = get(values, next - 1);
      const weight = entry * get(pivots, earlier);
      pivot -= weight * entry;
      if (next < end) enlist(earlier, next, getIndex(rows, next), heads, successors, cursors);
      for (let k = next; k < end; k++) {
        const i = getIndex(rows, k);
        const update = weight * get(values, k);
        if (getIndex(marks, i) == j) {
          set(column, i, get(column, i) - update);
        } else {
          set(column, i, -update);
          setIndex(marks, i, j);
          setIndex(candidates, count++, i);
        }
      }
      earlier = successor;
    }
    if (!(pivot > SMALLEST_PIVOT * abs(diagonal))) return false;
    set(pivots, j, pivot);

    if (count > room) {
      // Neighbouring columns tend to be alike, so the cut that served the last one is tried before any sorting.
      if (partition(count, cut, candidates, column) != room) cut = moveLargestFirst(count, room, candidates, column);
      count = room;
    }
    const start = getIndex(starts, j);
    const end = start + count;
    insertAscending(count, candidates, rows + ((<usize>start) << 2));
    const reciprocal = 1 / pivot;
    for (let k = start; k < end; k++) set(values, k, get(column, getIndex(rows, k)) * reciprocal);
    setIndex(starts, j + 1, end);
    if (count > 0) enlist(j, start, getIndex(rows, start), heads, successors, cursors);
  }
  for (let j = 0; j < n; j++) set(pivots, j, 1 / sqrt(get(pivots, j)));
  return true;
}

function enlist(column: i32, cursor: i32, row: i32, heads: usize, successors: usize, cursors: usize): void {
  setIndex(cursors, column, cursor);
  setIndex(successors, column, getIndex(heads, row));
  setIndex(heads, row, column);
}

/** Moves to the front the indices at which |x| is above `cut`, and counts them. */
function partition(count: i32, cut: f64, indices: usize, x: usize): i32 {
  let above = 0;
  for (let k = 0; k < count; k++) {
    const index = getIndex(indices, k);
    if (!(abs(get(x, index)) > cut)) continue;
    setIndex(indices, k, getIndex(indices, above));
    setIndex(indices, above++, index);
  }
  return above;
}

// Both sorts are by insertion, the fastest way for the usual ten or so entries. A long column of k entries costs
// k² operations in the elimination anyway.

/**
 * Overwrites the first `kept` of the indices, which are fewer than all, with those at which |x| is largest.
 * Returns a magnitude between theirs and the rest.
 */
function moveLargestFirst(count: i32, kept: i32, indices: usize, x: usize): f64 {
  for (let k = 1; k < count; k++) {
    const index = getIndex(indices, k);
    const magnitude = abs(get(x, index));
    let place = k <= kept ? k : kept + 1;
    for (; place > 0; place--) {
      const other = getIndex(indices, place - 1);
      if (!(abs(get(x, other)) < magnitude)) break;
      setIndex(indices, place, other);
    }
    setIndex(indices, place, index);
  }
  return kept == 0 ? Infinity : (abs(get(x, getIndex(indices, kept - 1))) + abs(get(x, getIndex(indices, kept)))) / 2;
}

function insertAscending(count: i32, indices: usize, out: usize): void {
  for (let k = 0; k < count; k++) {
    const index = getIndex(indices, k);
    let place = k;
    for (; place > 0 && getIndex(out, place - 1) > index; place--) setIndex(out, place, getIndex(out, place - 1));
    setIndex(out, place, index);
  }
}
