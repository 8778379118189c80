// The principal submatrix of a symmetric matrix in compressed sparse rows, on the variables that are free.
import { get, getIndex, set, setIndex } from '../memory';
import { SMALLEST_SAFE_SUM } from '../range';
import { Triangle } from './triangle';

/**
 * Eliminating a row of k entries takes k² operations. A row counts as dense if that is over this many times the
 * number of entries in the matrix, which no row of a full matrix reaches.
 */
const DENSE_ROW_WORK: f64 = 4;

/**
 * Lists the free variables in `order`, in their natural order but with dense rows last, where they cause no fill.
 * `positions` gets the place of each variable in that list, or −1. Both have n indices. Returns the length of the list.
 */
export function submatrixOrder(n: i32, starts: usize, free: usize, order: usize, positions: usize): i32 {
  const longest = <i32>sqrt(DENSE_ROW_WORK * <f64>getIndex(starts, n));
  memory.fill(positions, 0xff, (<usize>n) << 2);
  let size = 0;
  let left = true;
  for (let pass = 0; left; pass++) {
    left = false;
    for (let i = 0; i < n; i++) {
      if (get(free, i) == 0 || getIndex(positions, i) >= 0) continue;
      if (pass == 0 && getIndex(starts, i + 1) - getIndex(starts, i) > longest) {
        left = true;
      } else {
        setIndex(positions, i, size);
        setIndex(order, size++, i);
      }
    }
  }
  return size;
}

/**
 * Writes the submatrix to a triangle whose size is set, and to `scales` the reciprocal square roots of the norms of
 * its columns: 1 for a column of zeros, and 0 or NaN for one that is not finite. Returns the number of entries below
 * the diagonal. If that is over the triangle's capacity, the call must be repeated with more room.
 */
export function submatrixExtract(
  starts: usize,
  columns: usize,
  values: usize,
  order: usize,
  positions: usize,
  triangle: usize,
  scales: usize,
): i32 {
  const out = changetype<Triangle>(triangle);
  const capacity = out.capacity;
  const outRows = out.rows;
  const outValues = out.values;
  let count = 0;
  for (let j = 0; j < out.size; j++) {
    const start = getIndex(starts, getIndex(order, j));
    const end = getIndex(starts, getIndex(order, j) + 1);
    let diagonal: f64 = 0;
    let squares: f64 = 0;
    for (let k = start; k < end; k++) {
      const i = getIndex(positions, getIndex(columns, k));
      if (i < 0) continue;
      const value = get(values, k);
      squares += value * value;
      if (i == j) diagonal = value;
      if (i <= j) continue;
      if (count < capacity) {
        setIndex(outRows, count, i);
        set(outValues, count, value);
      }
      count++;
    }
    let length = sqrt(squares);
    if (!(squares > SMALLEST_SAFE_SUM && squares < Infinity)) {
      length = 0;
      for (let k = start; k < end; k++) {
        if (getIndex(positions, getIndex(columns, k)) >= 0) length = Math.hypot(length, get(values, k));
      }
    }
    setIndex(out.starts, j + 1, count);
    set(out.diagonal, j, diagonal);
    set(scales, j, length == 0 ? 1 : 1 / sqrt(length));
  }
  return count;
}
