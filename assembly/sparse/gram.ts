// AᵀA on the columns of a sparse A at which `chosen` is not 0. The other rows and columns are those of the identity.
// The count and the fill run within a budget, as budget.ts describes.
import { Progress, unspent } from '../budget';
import { get, getIndex, set, setIndex } from '../memory';

/** Writes the chosen columns of A as the rows of a matrix with n rows, whose other rows are empty. */
export function transposeChosen(
  m: i32,
  n: i32,
  rowPointers: usize,
  columnIndices: usize,
  entries: usize,
  chosen: usize,
  starts: usize,
  rows: usize,
  values: usize,
): void {
  memory.fill(starts, 0, (<usize>(n + 1)) << 2);
  let k = 0;
  for (const count = getIndex(rowPointers, m); k < count; k++) {
    const j = getIndex(columnIndices, k);
    if (get(chosen, j) != 0) setIndex(starts, j, getIndex(starts, j) + 1);
  }
  for (let j = 0; j < n; j++) setIndex(starts, j + 1, getIndex(starts, j + 1) + getIndex(starts, j));
  for (let i = m - 1; i >= 0; i--) {
    for (const start = getIndex(rowPointers, i); k > start;) {
      const j = getIndex(columnIndices, --k);
      if (get(chosen, j) == 0) continue;
      const place = getIndex(starts, j) - 1;
      setIndex(starts, j, place);
      setIndex(rows, place, i);
      set(values, place, get(entries, k));
    }
  }
}

/**
 * Counts the entries of the product, whose diagonal is always stored, and writes its row pointers. It stops early at a
 * count above `most`. `starts` and `rows` are from `transposeChosen`. Workspace: n indices.
 */
export function gramCount(
  n: i32,
  rowPointers: usize,
  columnIndices: usize,
  chosen: usize,
  starts: usize,
  rows: usize,
  most: i32,
  outPointers: usize,
  marks: usize,
  place: usize,
  budget: f64,
): f64 {
  const progress = changetype<Progress>(place);
  if (progress.next == 0) memory.fill(marks, 0xff, (<usize>n) << 2);
  let count = <i32>progress.result;
  for (; progress.next < n && count <= most && budget > 0; budget--) {
    const j = progress.next++;
    setIndex(marks, j, j);
    count++;
    for (let t = getIndex(starts, j), last = getIndex(starts, j + 1); t < last; t++) {
      const row = getIndex(rows, t);
      budget -= getIndex(rowPointers, row + 1) - getIndex(rowPointers, row);
      for (let k = getIndex(rowPointers, row), end = getIndex(rowPointers, row + 1); k < end; k++) {
        const i = getIndex(columnIndices, k);
        if (getIndex(marks, i) != j && get(chosen, i) != 0) count++;
        setIndex(marks, i, j);
      }
    }
    setIndex(outPointers, j + 1, count);
  }
  progress.result = count;
  return unspent(progress.next == n || count > most, budget);
}

/** Writes the product after `gramCount`. Taking it by columns leaves each row ascending. Workspace: 2n indices. */
export function gramFill(
  n: i32,
  rowPointers: usize,
  columnIndices: usize,
  entries: usize,
  chosen: usize,
  starts: usize,
  rows: usize,
  values: usize,
  outPointers: usize,
  outIndices: usize,
  out: usize,
  marks: usize,
  place: usize,
  budget: f64,
): f64 {
  const progress = changetype<Progress>(place);
  const bytes = (<usize>n) << 2;
  const cursors = marks + bytes;
  if (progress.next == 0) {
    memory.fill(marks, 0xff, bytes);
    memory.copy(cursors, outPointers, bytes);
  }
  for (; progress.next < n && budget > 0; budget--) {
    const j = progress.next++;
    set(out, append(j, j, marks, cursors, outIndices), get(chosen, j) == 0 ? 1 : 0);
    for (let t = getIndex(starts, j), last = getIndex(starts, j + 1); t < last; t++) {
      const row = getIndex(rows, t);
      const value = get(values, t);
      budget -= 2 * (getIndex(rowPointers, row + 1) - getIndex(rowPointers, row));
      for (let k = getIndex(rowPointers, row), end = getIndex(rowPointers, row + 1); k < end; k++) {
        const i = getIndex(columnIndices, k);
        if (get(chosen, i) == 0) continue;
        if (getIndex(marks, i) != j) set(out, append(i, j, marks, cursors, outIndices), 0);
        const place = getIndex(cursors, i) - 1;
        set(out, place, get(out, place) + value * get(entries, k));
      }
    }
  }
  return unspent(progress.next == n, budget);
}

/** Gives row i an entry in column j, and returns its place. */
function append(i: i32, j: i32, marks: usize, cursors: usize, indices: usize): i32 {
  const place = getIndex(cursors, i);
  setIndex(cursors, i, place + 1);
  setIndex(marks, i, j);
  setIndex(indices, place, j);
  return place;
}
