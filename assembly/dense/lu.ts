// The LU factorization with partial pivoting, recursive in the columns so that nearly all its work is in the matrix
// product (Toledo, "Locality of Reference in LU Decomposition with Partial Pivoting"). Matrices are row-major with no
// gaps. `swaps` holds i32: step j exchanged row j with row swaps[j].
import { at, get, getIndex, set, setIndex } from '../memory';
import { axpy, copy, dot, fill, maxNorm, swap } from '../vector';
import { addProduct, splitPoint } from './product';
import { solveLowerMany, solveUpper, solveUpperTransposed } from './triangular';

/** Panels up to this wide are eliminated entry by entry. */
const WIDEST_UNSPLIT = 4;

/**
 * Panels up to this wide are factored in a compact copy, if they fit. In place, elimination walks down rows that lie
 * far apart, and when that distance is a multiple of a large power of two they evict each other from the cache.
 */
const WIDEST_COPIED = 16;
const COPY_ENTRIES = 16384;
const PANEL_COPY = memory.data(8 * COPY_ENTRIES, 64);

/** A matrix with rows up to this long is compact enough as it is. */
const LONGEST_COMPACT_ROW = 200;

/** The limit of LAPACK's estimator; two or three rounds are usual. */
const ESTIMATOR_ROUNDS = 5;

/**
 * Overwrites the m × n matrix A with U and, below the diagonal, with the unit lower triangle L, where PA = LU.
 * `swaps` has min(m, n) entries. Returns whether no pivot is zero; the factors are complete either way. No workspace.
 *
 * The diagonal entry stays the pivot unless one below it is more than `leeway` times as large. Partial pivoting is 1.
 */
export function lu(m: i32, n: i32, a: usize, swaps: usize, leeway: f64): bool {
  const steps = min(m, n);
  if (steps == 0) return true;
  factorPanel(m, n, a, swaps, leeway, 0, steps);
  if (n > m) solveLowerMany(m, a, n, 1, true, n - m, at(a, m), n);
  for (let j = 0; j < steps; j++) if (get(a, j * n + j) == 0) return false;
  return true;
}

/** Factors the columns from `first` up to `end`. Rows are exchanged whole, which is cheap as they are contiguous. */
function factorPanel(m: i32, n: i32, a: usize, swaps: usize, leeway: f64, first: i32, end: i32): void {
  if (n > LONGEST_COMPACT_ROW && end - first <= min(WIDEST_COPIED, COPY_ENTRIES / (m - first))) {
    factorCopyOfPanel(m, n, a, swaps, leeway, first, end);
    return;
  }
  if (end - first <= WIDEST_UNSPLIT) {
    factorNarrowPanel(m, n, a, swaps, leeway, first, end);
    return;
  }
  const half = splitPoint(end - first);
  const middle = first + half;
  const corner = at(a, first * n + first);
  const beside = at(corner, half);
  const below = at(corner, half * n);
  factorPanel(m, n, a, swaps, leeway, first, middle);
  solveLowerMany(half, corner, n, 1, true, end - middle, beside, n);
  addProduct(m - middle, end - middle, half, -1, below, n, 1, beside, n, 1, at(below, half), n, false);
  factorPanel(m, n, a, swaps, leeway, middle, end);
}

function factorCopyOfPanel(m: i32, n: i32, a: usize, swaps: usize, leeway: f64, first: i32, end: i32): void {
  const height = m - first;
  const width = end - first;
  const corner = at(a, first * n + first);
  for (let i = 0; i < height; i++) copy(width, at(corner, i * n), at(PANEL_COPY, i * width));
  factorPanel(height, width, PANEL_COPY, swaps + ((<usize>first) << 2), leeway, 0, width);
  for (let j = first; j < end; j++) {
    const chosen = first + getIndex(swaps, j);
    setIndex(swaps, j, chosen);
    if (chosen != j) swap(n, at(a, j * n), at(a, chosen * n));
  }
  for (let i = 0; i < height; i++) copy(width, at(PANEL_COPY, i * width), at(corner, i * n));
}

function factorNarrowPanel(m: i32, n: i32, a: usize, swaps: usize, leeway: f64, first: i32, end: i32): void {
  let chosen = first + indexOfLargest(m - first, at(a, first * n + first), n);
  for (let j = first; j < end; j++) {
    if (abs(get(a, chosen * n + j)) <= leeway * abs(get(a, j * n + j))) chosen = j;
    setIndex(swaps, j, chosen);
    if (chosen != j) swap(n, at(a, j * n), at(a, chosen * n));
    chosen = j + eliminate(m - j, end - j, at(a, j * n + j), n);
  }
}

/**
 * Eliminates the first column of an m × n panel. Returns the row of the next pivot, which is sought on the way because
 * fetching a row costs more than the work on it.
 */
function eliminate(m: i32, n: i32, a: usize, stride: i32): i32 {
  // Below a zero pivot all entries are zero, and stay so.
  const pivot = get(a, 0) == 0 ? 1 : get(a, 0);
  let chosen = 1;
  let largest: f64 = 0;
  for (let i = 1; i < m; i++) {
    const row = at(a, i * stride);
    const multiplier = get(row, 0) / pivot;
    set(row, 0, multiplier);
    let entry: f64 = 0;
    for (let p = n - 1; p > 0; p--) {
      entry = get(row, p) - multiplier * get(a, p);
      set(row, p, entry);
    }
    if (abs(entry) > largest) {
      largest = abs(entry);
      chosen = i;
    }
  }
  return chosen;
}

/** Which of n entries, `step` apart, is the first of the largest magnitude. */
export function indexOfLargest(n: i32, x: usize, step: i32): i32 {
  let index = 0;
  let largest = abs(get(x, 0));
  for (let i = 1; i < n; i++) {
    const magnitude = abs(get(x, i * step));
    if (magnitude > largest) {
      largest = magnitude;
      index = i;
    }
  }
  return index;
}

/** x ← A⁻¹x, from the factors of the n × n matrix A. No workspace. */
export function solveLu(n: i32, factors: usize, swaps: usize, x: usize): void {
  for (let i = 0; i < n; i++) {
    swap(1, at(x, i), at(x, getIndex(swaps, i)));
    set(x, i, get(x, i) - dot(i, at(factors, i * n), x));
  }
  solveUpper(n, factors, n, x);
}

/** x ← A⁻ᵀx, from the factors of the n × n matrix A. No workspace. */
export function solveLuTransposed(n: i32, factors: usize, swaps: usize, x: usize): void {
  solveUpperTransposed(n, factors, n, x);
  for (let i = n - 1; i >= 0; i--) {
    axpy(i, -get(x, i), at(factors, i * n), x);
    swap(1, at(x, i), at(x, getIndex(swaps, i)));
  }
}

/** B ← A⁻¹B, for B n × count, from the factors of the n × n matrix A. No workspace. */
export function solveLuMany(n: i32, factors: usize, swaps: usize, count: i32, b: usize): void {
  for (let i = 0; i < n; i++) swap(count, at(b, i * count), at(b, getIndex(swaps, i) * count));
  solveLowerMany(n, factors, n, 1, true, count, b, count);
  solveLowerMany(n, at(factors, n * n - 1), -n, -1, false, count, at(b, (n - 1) * count), -count);
}

/** ‖A‖₁, the largest column sum of magnitudes, of an n × n matrix. Workspace: n entries. */
export function oneNorm(n: i32, a: usize, work: usize): f64 {
  fill(n, 0, work);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) set(work, j, get(work, j) + abs(get(a, i * n + j)));
  return maxNorm(n, work);
}

/**
 * A lower bound of `size`·‖A⁻¹‖₁, rarely off by more than a factor of 3, from the factors of the n × n matrix A
 * (Hager, "Condition Estimates"; Higham, "FORTRAN Codes for Estimating the One-Norm of a Real or Complex Matrix").
 * With ‖A‖₁ as `size`, the inverse of a tiny matrix does not overflow. Workspace: n entries.
 */
export function inverseOneNorm(n: i32, factors: usize, swaps: usize, size: f64, x: usize): f64 {
  // Ascend the convex function ‖A⁻¹x‖₁ over the vertices of the ball ‖x‖₁ ≤ size.
  let estimate: f64 = 0;
  fill(n, size / n, x);
  for (let round = 0; round < ESTIMATOR_ROUNDS; round++) {
    const value = oneNormOfSolution(n, factors, swaps, x);
    if (value <= estimate) break;
    estimate = max(estimate, value);
    for (let i = 0; i < n; i++) set(x, i, copysign(size, get(x, i)));
    solveLuTransposed(n, factors, swaps, x);
    const steepest = indexOfLargest(n, x, 1);
    fill(n, 0, x);
    set(x, steepest, size);
  }
  // Higham's alternating ramp catches the matrices on which that ascent stops early.
  for (let i = 0; i < n; i++) set(x, i, ((i & 1 ? -size : size) / (1.5 * n)) * (1 + <f64>i / max(n - 1, 1)));
  return max(estimate, oneNormOfSolution(n, factors, swaps, x));
}

function oneNormOfSolution(n: i32, factors: usize, swaps: usize, x: usize): f64 {
  solveLu(n, factors, swaps, x);
  let sum: f64 = 0;
  for (let i = 0; i < n; i++) sum += abs(get(x, i));
  return sum;
}
