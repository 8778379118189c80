// The Cholesky factorization, recursive in the columns so that nearly all its work is in the matrix product
// (Gustavson, "Recursion Leads to Automatic Variable Blocking for Dense Linear-Algebra Algorithms").
import { at, get, getPair, set, setPair } from '../memory';
import { dot } from '../vector';
import { addProduct, splitPoint } from './product';

/** Panels up to this wide are factored entry by entry. */
const WIDEST_UNSPLIT = 8;

/** The entries that `substitute` has found so far, in pairs. */
const SOLVED = memory.data(16 * WIDEST_UNSPLIT, 16);

/**
 * Overwrites the lower triangle of the row-major n × n matrix A with L, where A = LLᵀ. The entries above the diagonal
 * are neither read nor written. No workspace.
 *
 * Returns 0, or k + 1 if pivot k is not positive or is NaN. Then the first k rows hold those of L, and so does row
 * k but for entry (k, k), which holds that pivot. The rows below are undefined.
 */
export function cholesky(n: i32, a: usize, stride: i32): i32 {
  return factorPanel(n, n, a, stride);
}

/** Factors the first n columns of a matrix of order m. */
function factorPanel(m: i32, n: i32, a: usize, stride: i32): i32 {
  if (n <= WIDEST_UNSPLIT) return factorNarrowPanel(m, n, a, stride);
  const half = splitPoint(n);
  let failure = factorPanel(m, half, a, stride);
  if (failure) return failure;
  const below = at(a, half * stride);
  const rest = at(below, half);
  addProduct(m - half, n - half, half, -1, below, stride, 1, below, 1, stride, rest, stride, true);
  failure = factorPanel(m - half, n - half, rest, stride);
  return failure ? half + failure : 0;
}

function factorNarrowPanel(m: i32, n: i32, a: usize, stride: i32): i32 {
  for (let i = 0; i < n; i++) {
    const row = at(a, i * stride);
    substitute(i, a, stride, row, row);
    const pivot = get(row, i) - dot(i, row, row);
    set(row, i, pivot > 0 ? sqrt(pivot) : pivot);
    if (!(pivot > 0)) return i + 1;
  }
  for (let i = n; i < m; i += 2) substitute(n, a, stride, at(a, i * stride), at(a, min(i + 1, m - 1) * stride));
  return 0;
}

/** x ← L⁻¹x and y ← L⁻¹y, one in each lane. They may be the same vector. */
function substitute(n: i32, l: usize, stride: i32, x: usize, y: usize): void {
  for (let j = 0; j < n; j++) {
    const row = at(l, j * stride);
    let pair = v128.load64_lane(at(y, j), v128.load64_zero(at(x, j)), 1);
    for (let p = 0; p < j; p++)
      pair = f64x2.sub(pair, f64x2.mul(getPair(SOLVED, 2 * p), v128.load64_splat(at(row, p))));
    pair = f64x2.div(pair, v128.load64_splat(at(row, j)));
    setPair(SOLVED, 2 * j, pair);
    set(x, j, f64x2.extract_lane(pair, 0));
    set(y, j, f64x2.extract_lane(pair, 1));
  }
}
