// The numeric phase of P(A + diag(shifts))Pᵀ = U·diag(d)·Uᵀ, with U unit lower triangular.
//
// Each column is updated by the supernodes on its left: runs of columns that have the same rows below them, so that
// their sum is dense work. Ng and Peyton, "Block sparse Cholesky algorithms on advanced uniprocessor computers".
import { Progress, unspent } from '../budget';
import { at, get, getIndex, getPair, set, setIndex, setPair } from '../memory';
import { axpy, divideEntries } from '../vector';
import { Triangle, triangleSolve, triangleSolveTransposed } from './triangle';

/**
 * Fills a factor whose pattern is written; its diagonal gets d. A pivot must be finite and above `threshold` times its
 * diagonal entry. The result is the row of A at which one was not, or −1. With `dropsRows` such a row and its column
 * are left out instead, by an infinite pivot, and the result is the first of them. `shifts` may be 0 for none.
 * It runs within a budget, as budget.ts describes. Workspace: `column` of 2n entries, and `links` of 4n indices.
 */
export function sparseCholesky(
  rowPointers: usize,
  columnIndices: usize,
  entries: usize,
  shifts: usize,
  threshold: f64,
  dropsRows: bool,
  order: usize,
  positions: usize,
  factor: usize,
  column: usize,
  links: usize,
  place: usize,
  budget: f64,
): f64 {
  const progress = changetype<Progress>(place);
  const u = changetype<Triangle>(factor);
  const n = u.size;
  const starts = u.starts;
  const rows = u.rows;
  const bytes = (<usize>n) << 2;
  // The first column of a supernode waits in the list of its next row, and its cursor is at that row's entry.
  const heads = links;
  const successors = heads + bytes;
  const cursors = successors + bytes;
  /** The last finished column of each supernode. */
  const lasts = cursors + bytes;
  if (progress.next == 0) {
    memory.fill(heads, 0xff, bytes);
    memory.fill(column, 0, 2 * bytes);
    progress.result = -1;
  }

  while (progress.next < n && budget > 0) {
    const j = progress.next++;
    budget -= 1 + getIndex(starts, j + 1) - getIndex(starts, j);
    const row = getIndex(order, j);
    for (let k = getIndex(rowPointers, row), end = getIndex(rowPointers, row + 1); k < end; k++) {
      const i = getIndex(positions, getIndex(columnIndices, k));
      if (i >= j) set(column, i, get(entries, k));
    }
    const diagonal = get(column, j) + (shifts ? get(shifts, row) : 0);
    set(column, j, diagonal);
    for (let first = getIndex(heads, j); first >= 0;) {
      const successor = getIndex(successors, first);
      const cursor = getIndex(cursors, first);
      subtractSupernode(factor, first, getIndex(lasts, first), cursor, column);
      budget -= <f64>(getIndex(lasts, first) - first + 2) * (getIndex(starts, first + 1) - cursor);
      enlist(u, first, cursor + 1, heads, successors, cursors);
      first = successor;
    }

    let pivot = get(column, j);
    if (!(pivot > threshold * abs(diagonal) && pivot < Infinity)) {
      if (progress.result < 0) progress.result = row;
      if (!dropsRows) return unspent(true, budget);
      pivot = Infinity;
    }
    set(u.diagonal, j, pivot);
    const start = getIndex(starts, j);
    const end = getIndex(starts, j + 1);
    for (let k = start; k < end; k++) {
      const i = getIndex(rows, k);
      set(u.values, k, get(column, i) / pivot);
      set(column, i, 0);
    }
    const before = j > 0 ? getIndex(starts, j - 1) : start;
    if (start - before != end - start + 1 || getIndex(rows, before) != j) {
      // The cursor of the progress is the first column of the present supernode.
      progress.cursor = j;
      enlist(u, j, start, heads, successors, cursors);
    }
    setIndex(lasts, progress.cursor, j);
  }
  return unspent(progress.next == n, budget);
}

function enlist(u: Triangle, first: i32, cursor: i32, heads: usize, successors: usize, cursors: usize): void {
  if (cursor == getIndex(u.starts, first + 1)) return;
  const row = getIndex(u.rows, cursor);
  setIndex(cursors, first, cursor);
  setIndex(successors, first, getIndex(heads, row));
  setIndex(heads, row, first);
}

/** The last `length` entries of column k. */
function tail(u: Triangle, k: i32, length: i32): usize {
  return at(u.values, getIndex(u.starts, k + 1) - length);
}

/** The multiple of column k that the row of this entry loses. That of a dropped column is 0, not 0·∞. */
function multiple(u: Triangle, k: i32, entry: usize): f64 {
  return get(entry, 0) == 0 ? 0 : get(entry, 0) * get(u.diagonal, k);
}

/** Updates `column` by the columns from `first` to `last`. An export, so that V8 optimizes it within the first call. */
export function subtractSupernode(factor: usize, first: i32, last: i32, cursor: i32, column: usize): void {
  const u = changetype<Triangle>(factor);
  const length = getIndex(u.starts, first + 1) - cursor;
  const rows = u.rows;
  let sum = tail(u, first, length);
  let scale = multiple(u, first, sum);
  if (last > first) {
    sum = at(column, u.size);
    scale = 1;
    memory.fill(sum, 0, (<usize>length) << 3);
    let k = first;
    for (; k + 3 <= last; k += 4) addFourColumns(u, k, length, sum);
    for (; k <= last; k++) axpy(length, multiple(u, k, tail(u, k, length)), tail(u, k, length), sum);
  }
  for (let t = 0; t < length; t++) {
    const i = getIndex(rows, cursor + t);
    set(column, i, get(column, i) - scale * get(sum, t));
  }
}

function addFourColumns(u: Triangle, k: i32, length: i32, sum: usize): void {
  const a = tail(u, k, length);
  const b = tail(u, k + 1, length);
  const c = tail(u, k + 2, length);
  const d = tail(u, k + 3, length);
  const ofA = multiple(u, k, a);
  const ofB = multiple(u, k + 1, b);
  const ofC = multiple(u, k + 2, c);
  const ofD = multiple(u, k + 3, d);
  let t = 0;
  for (; t + 1 < length; t += 2) {
    const left = f64x2.add(f64x2.mul(f64x2.splat(ofA), getPair(a, t)), f64x2.mul(f64x2.splat(ofB), getPair(b, t)));
    const right = f64x2.add(f64x2.mul(f64x2.splat(ofC), getPair(c, t)), f64x2.mul(f64x2.splat(ofD), getPair(d, t)));
    setPair(sum, t, f64x2.add(getPair(sum, t), f64x2.add(left, right)));
  }
  if (t < length) set(sum, t, get(sum, t) + ofA * get(a, t) + ofB * get(b, t) + ofC * get(c, t) + ofD * get(d, t));
}

/** out ← (A + diag(shifts))⁻¹b. They may be the same vector. Workspace: n entries. */
export function sparseCholeskySolve(factor: usize, order: usize, b: usize, out: usize, work: usize): void {
  const u = changetype<Triangle>(factor);
  const n = u.size;
  for (let k = 0; k < n; k++) set(work, k, get(b, getIndex(order, k)));
  triangleSolve(factor, work);
  divideEntries(n, work, u.diagonal, work);
  triangleSolveTransposed(factor, work);
  for (let k = 0; k < n; k++) set(out, getIndex(order, k), get(work, k));
}
