// Gaussian elimination with complete pivoting that reveals the rank of a graded matrix: one whose rows, columns or
// entries differ in size by any number of orders. No multiplier exceeds 1, so the grading goes into the pivots.
//
// Rounding leaves a large row that depends on others with entries that can outweigh all of a small row. So each entry
// carries the size of the largest term that has gone into it, and is set to zero once it is only the rounding error of
// those terms. Hough and Vavasis do the like in "Complete orthogonal decomposition for weighted least squares".
import { at, EPSILON, get, getIndex, set, setIndex } from '../memory';
import { addAbsolute, fill, maxNorm, norm, swap } from '../vector';
import { indexOfLargest } from './lu';

/** An entry that keeps more than this fraction of its terms is no rounding error, however small it is in its row. */
const HALF_THE_DIGITS: f64 = sqrt(EPSILON);

/**
 * A right side that was computed as Ax may come from terms that cancelled. This many times their sum is allowed for.
 */
const HIDDEN_TERMS: f64 = 32;

/**
 * Eliminates in the m × n row-major matrix `a`, and returns the rank. Entry (i, j) ends as it was when its row or
 * column was the pivot's, so that the permuted matrix is the sum of (column k)(row k)/pivot k. `terms` has the same
 * shape.
 *
 * An entry that has lost half its digits is zero if it is below `cutoff` times the norm of its row, or if there are
 * `normwiseRank` pivots already. The orders (m and n of i32) get the original indices. Workspace: 2m + 2n entries.
 */
export function gradedElimination(
  m: i32,
  n: i32,
  a: usize,
  terms: usize,
  cutoff: f64,
  normwiseRank: i32,
  rowOrder: usize,
  columnOrder: usize,
  work: usize,
): i32 {
  const largest = work;
  /** The size of the rounding errors of each row: its own, or what it has inherited from a pivot row. */
  const rowNoise = at(largest, m);
  /** The pivot row and its terms, divided by the pivot. */
  const unitRow = at(rowNoise, m);
  const unitTerms = at(unitRow, n);
  fill(m * n, 0, terms);
  addAbsolute(m * n, 1, a, terms);
  for (let j = 0; j < n; j++) setIndex(columnOrder, j, j);
  for (let i = 0; i < m; i++) {
    setIndex(rowOrder, i, i);
    set(largest, i, maxNorm(n, at(a, i * n)));
    set(rowNoise, i, cutoff * norm(n, at(a, i * n)));
  }

  for (let k = 0; k < min(m, n); k++) {
    const row = k + indexOfLargest(m - k, at(largest, k), 1);
    if (!(get(largest, row) > 0)) return k;
    swap(n, at(a, k * n), at(a, row * n));
    swap(n, at(terms, k * n), at(terms, row * n));
    swap(1, at(rowNoise, k), at(rowNoise, row));
    swapIndices(rowOrder, k, row);
    const column = k + indexOfLargest(n - k, at(a, k * n + k), 1);
    for (let i = 0; i < m; i++) {
      swap(1, at(a, i * n + k), at(a, i * n + column));
      swap(1, at(terms, i * n + k), at(terms, i * n + column));
    }
    swapIndices(columnOrder, k, column);

    const pivot = get(a, k * n + k);
    for (let j = k; j < n; j++) {
      set(unitRow, j - k, get(a, k * n + j) / pivot);
      set(unitTerms, j - k, get(terms, k * n + j) / abs(pivot));
    }
    for (let i = k + 1; i < m; i++) {
      const inherited = abs(get(a, i * n + k)) * (get(rowNoise, k) / abs(pivot));
      set(rowNoise, i, max(get(rowNoise, i), inherited));
      const noise = k + 1 < normwiseRank ? get(rowNoise, i) : Infinity;
      set(largest, i, reduceRow(n - k, at(a, i * n + k), at(terms, i * n + k), unitRow, unitTerms, noise));
    }
  }
  return min(m, n);
}

/**
 * Divides c by the pivots, where c is the right side b after the elimination. An entry that is only the rounding error
 * of b, and would be the largest so far, becomes zero: over a small pivot it would swamp a solution that fits as well.
 * That is not done if it would cost a smaller equation half its digits.
 *
 * b has `length` entries, and is overwritten. The term of unknown j in equation i is at i·down + j·right of `a`.
 * Workspace: `rank` entries.
 */
export function divideByPivots(
  rank: i32,
  length: i32,
  a: usize,
  terms: usize,
  down: i32,
  right: i32,
  cutoff: f64,
  b: usize,
  c: usize,
  work: usize,
): void {
  /** The largest term of each equation so far. */
  const sizes = b;
  /** The largest term that has gone into each entry of c from the equations before it. */
  const inherited = work;
  for (let i = 0; i < length; i++) set(sizes, i, abs(get(b, i)));
  fill(rank, 0, inherited);
  let largest: f64 = 0;
  for (let k = 0; k < rank; k++) {
    const column = at(a, k * right);
    const pivot = get(column, k * down);
    const size = max(get(sizes, k), get(inherited, k));
    let quotient = get(c, k) / pivot;
    let isNoise = abs(get(c, k)) <= HIDDEN_TERMS * cutoff * size && abs(quotient) > largest;
    for (let i = k; isNoise && i < length; i++) {
      isNoise = abs((get(column, i * down) / pivot) * get(c, k)) <= HALF_THE_DIGITS * get(sizes, i);
    }
    if (isNoise) quotient = 0;
    set(c, k, quotient);
    largest = max(largest, abs(quotient));
    for (let i = k + 1; i < length; i++) {
      set(sizes, i, max(get(sizes, i), get(terms, i * down + k * right) * abs(quotient)));
      if (i < rank) set(inherited, i, max(get(inherited, i), abs(get(column, i * down) / pivot) * size));
    }
  }
}

/** Subtracts the unit row times the first of the n entries from the others. Returns the largest of what is left. */
function reduceRow(n: i32, row: usize, terms: usize, unitRow: usize, unitTerms: usize, noise: f64): f64 {
  const lead = get(row, 0);
  const leadTerms = max(get(terms, 0), abs(lead) * get(unitTerms, 0));
  let largest: f64 = 0;
  for (let j = 1; j < n; j++) {
    const unit = get(unitRow, j);
    const entry = get(row, j) - lead * unit;
    const size = larger(get(terms, j), larger(abs(lead) * get(unitTerms, j), leadTerms * abs(unit)));
    const isNoise = abs(entry) <= noise && abs(entry) <= HALF_THE_DIGITS * size;
    set(terms, j, size);
    set(row, j, isNoise ? 0 : entry);
    if (!isNoise) largest = larger(largest, abs(entry));
  }
  return largest;
}

/** Faster than `max`, which must look out for NaN and for the sign of zero. */
function larger(x: f64, y: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(x), f64x2.splat(y)), 0);
}

function swapIndices(indices: usize, i: i32, j: i32): void {
  const index = getIndex(indices, i);
  setIndex(indices, i, getIndex(indices, j));
  setIndex(indices, j, index);
}
