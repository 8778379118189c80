// The Cholesky factorization, recursive in the columns so that nearly all its work is in the matrix product
// (Gustavson, "Recursion Leads to Automatic Variable Blocking for Dense Linear-Algebra Algorithms").
import { at, get, set } from '../memory';
import { addProduct, splitPoint } from './product';

/** Panels up to this wide are factored entry by entry. */
const WIDEST_UNSPLIT = 8;

/**
 * Overwrites the lower triangle of the row-major n × n matrix A with L, where A = LLᵀ. The entries above the diagonal
 * are neither read nor written. No workspace.
 *
 * Returns 0, or k + 1 if pivot k is not positive or is NaN. Then the first k columns hold those of L, entry (k, k)
 * holds that pivot, and the rest of the triangle is undefined.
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
  for (let j = 0; j < n; j++) {
    const pivotRow = at(a, j * stride);
    const pivot = reduced(pivotRow, pivotRow, j);
    if (!(pivot > 0)) {
      set(pivotRow, j, pivot);
      return j + 1;
    }
    const root = sqrt(pivot);
    set(pivotRow, j, root);
    for (let i = j + 1; i < m; i++) {
      const row = at(a, i * stride);
      set(row, j, reduced(row, pivotRow, j) / root);
    }
  }
  return 0;
}

/** Entry j of a row, less what the columns before j account for. */
function reduced(row: usize, pivotRow: usize, j: i32): f64 {
  let entry = get(row, j);
  for (let p = 0; p < j; p++) entry -= get(row, p) * get(pivotRow, p);
  return entry;
}
