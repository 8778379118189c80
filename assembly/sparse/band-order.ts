// An order of the columns of a sparse matrix that keeps the band of AᵀA narrow. Cuthill and McKee, "Reducing the
// bandwidth of sparse symmetric matrices", reversed and without their sort by degree.
import { getIndex, setIndex } from '../memory';

/** Writes the pattern of Aᵀ, with ascending indices, for A of m rows and n columns. No workspace. */
export function transposePattern(
  m: i32,
  n: i32,
  starts: usize,
  columns: usize,
  outStarts: usize,
  outRows: usize,
): void {
  memory.fill(outStarts, 0, (<usize>(n + 1)) << 2);
  let k = 0;
  for (const count = getIndex(starts, m); k < count; k++) {
    const j = getIndex(columns, k);
    setIndex(outStarts, j, getIndex(outStarts, j) + 1);
  }
  for (let j = 0; j < n; j++) setIndex(outStarts, j + 1, getIndex(outStarts, j + 1) + getIndex(outStarts, j));
  for (let i = m - 1; i >= 0; i--) {
    for (const start = getIndex(starts, i); k > start;) {
      const j = getIndex(columns, --k);
      setIndex(outStarts, j, getIndex(outStarts, j) - 1);
      setIndex(outRows, getIndex(outStarts, j), i);
    }
  }
}

/** The mark of a row or column that no search may enter. */
const LONG = 3;

/**
 * order[k] ← the k-th column. Columns of more than `longest` entries come last, and such rows are disregarded. The
 * others keep their given order, or with `narrowsBand` come breadth first from a far end of each connected part,
 * reversed. `columnStarts` and `rows` are from `transposePattern`. Workspace: m + n indices.
 */
export function bandOrder(
  m: i32,
  n: i32,
  starts: usize,
  columns: usize,
  columnStarts: usize,
  rows: usize,
  longest: i32,
  narrowsBand: bool,
  order: usize,
  marks: usize,
): void {
  const rowMarks = marks + ((<usize>n) << 2);
  for (let i = 0; i < m; i++) setIndex(rowMarks, i, lengthOf(starts, i) > longest ? LONG : 0);
  for (let j = n - 1, last = n; j >= 0; j--) {
    const isLong = lengthOf(columnStarts, j) > longest;
    setIndex(marks, j, isLong ? LONG : 0);
    if (isLong) setIndex(order, --last, j);
  }
  for (let j = 0, first = 0; j < n; j++) {
    if (getIndex(marks, j) != 0) continue;
    let end = first + 1;
    setIndex(order, first, j);
    // The first search finds a far end of the part, from which the second starts.
    for (let mark = 1; narrowsBand && mark <= 2; mark++) {
      setIndex(order, first, getIndex(order, end - 1));
      end = search(starts, columns, columnStarts, rows, marks, rowMarks, mark, order, first);
    }
    for (let low = first, high = end - 1; low < high; low++, high--) {
      const column = getIndex(order, low);
      setIndex(order, low, getIndex(order, high));
      setIndex(order, high, column);
    }
    first = end;
  }
}

export function lengthOf(starts: usize, i: i32): i32 {
  return getIndex(starts, i + 1) - getIndex(starts, i);
}

/** Appends to queue[first] all columns that are connected to it, breadth first. Returns the end of the queue. */
function search(
  starts: usize,
  columns: usize,
  columnStarts: usize,
  rows: usize,
  marks: usize,
  rowMarks: usize,
  mark: i32,
  queue: usize,
  first: i32,
): i32 {
  let end = first + 1;
  setIndex(marks, getIndex(queue, first), mark);
  for (let next = first; next < end; next++) {
    const j = getIndex(queue, next);
    for (let a = getIndex(columnStarts, j); a < getIndex(columnStarts, j + 1); a++) {
      const i = getIndex(rows, a);
      if (getIndex(rowMarks, i) >= mark) continue;
      setIndex(rowMarks, i, mark);
      for (let b = getIndex(starts, i); b < getIndex(starts, i + 1); b++) {
        const other = getIndex(columns, b);
        if (getIndex(marks, other) >= mark) continue;
        setIndex(marks, other, mark);
        setIndex(queue, end++, other);
      }
    }
  }
  return end;
}
