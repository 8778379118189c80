// Matrices in compressed sparse rows. Row i has the entries from starts[i] up to starts[i + 1] of `values`, in the
// columns that `columns` gives. `starts` and `columns` are i32. No kernel here needs workspace.
import { get, getIndex, set } from '../memory';
import { fill } from '../vector';

/** out ← Ax, for two different vectors. */
export function sparseMultiply(rows: i32, starts: usize, columns: usize, values: usize, x: usize, out: usize): void {
  let k = 0;
  for (let i = 0; i < rows; i++) {
    let sum: f64 = 0;
    for (const end = getIndex(starts, i + 1); k < end; k++) sum += get(values, k) * get(x, getIndex(columns, k));
    set(out, i, sum);
  }
}

/** out ← Aᵀx, for two different vectors. `out` has `width` entries. */
export function sparseMultiplyTransposed(
  rows: i32,
  width: i32,
  starts: usize,
  columns: usize,
  values: usize,
  x: usize,
  out: usize,
): void {
  fill(width, 0, out);
  let k = 0;
  for (let i = 0; i < rows; i++) {
    const factor = get(x, i);
    for (const end = getIndex(starts, i + 1); k < end; k++) {
      const j = getIndex(columns, k);
      set(out, j, get(out, j) + factor * get(values, k));
    }
  }
}

/** out ← the values of factor·diag(left)·A·diag(right). `out` may be `values`. */
export function sparseScale(
  rows: i32,
  starts: usize,
  columns: usize,
  values: usize,
  left: usize,
  right: usize,
  factor: f64,
  out: usize,
): void {
  let k = 0;
  for (let i = 0; i < rows; i++) {
    const rowFactor = factor * get(left, i);
    for (const end = getIndex(starts, i + 1); k < end; k++) {
      set(out, k, get(values, k) * get(right, getIndex(columns, k)) * rowFactor);
    }
  }
}

/** out_i ← A_ii, which is 0 where the pattern has none. */
export function sparseDiagonal(rows: i32, starts: usize, columns: usize, values: usize, out: usize): void {
  let k = 0;
  for (let i = 0; i < rows; i++) {
    set(out, i, 0);
    for (const end = getIndex(starts, i + 1); k < end; k++) if (getIndex(columns, k) == i) set(out, i, get(values, k));
  }
}
