// The thin singular value decomposition by Golub and Kahan's method: Householder reduction to a bidiagonal matrix,
// then QR sweeps. Singular vectors are rows, so that each rotation runs along contiguous memory.
import { at, get, set } from '../memory';
import { axpy, copy, fill, scale, swap } from '../vector';
import { diagonalizeBidiagonal } from './bidiagonal';
import { indexOfLargest } from './lu';
import { multiplyTransposedVector } from './matrix-vector';
import { qr } from './qr';
import { expandBorderedQ, expandQ, makeReflector, reflect, reflectMany } from './reflectors';
import { normalize } from './scaling';

/**
 * From this ratio of rows to columns it pays to decompose only the triangle of a QR factorization (Chan, "An Improved
 * Algorithm for Computing the Singular Value Decomposition").
 */
const TALL_RATIO: f64 = 1.5;

/**
 * Decomposes an m × n matrix with m ≥ n, stored by columns with no gaps, and destroys it. Writes the n singular values
 * in descending order, u_i as row i of `left` (n × m), and v_i as row i of `right` (n × n). Returns false if an entry
 * is not finite or the iteration does not converge. Workspace: 2n² + 4n + m entries.
 */
export function svd(m: i32, n: i32, a: usize, values: usize, left: usize, right: usize, work: usize): bool {
  const unit = normalize(m * n, a);
  if (isNaN(unit)) return false;
  if (n == 0) return true;
  const converged =
    m < TALL_RATIO * n
      ? decompose(m, n, a, values, left, right, work)
      : decomposeTall(m, n, a, values, left, right, work);
  scale(n, unit, values, values);
  return converged;
}

/** With A = QR and R = UΣVᵀ, the left vectors of A are QU. Workspace: n² + n entries more than `decompose`. */
function decomposeTall(m: i32, n: i32, a: usize, values: usize, left: usize, right: usize, work: usize): bool {
  const r = work;
  const tau = at(r, n * n);
  qr(m, n, a, m, tau);
  fill(n * n, 0, r);
  for (let j = 0; j < n; j++) copy(j + 1, at(a, j * m), at(r, j * n));
  const converged = decompose(n, n, r, values, left, right, at(tau, n));
  for (let i = n - 1; i >= 0; i--) {
    copy(n, at(left, i * n), at(left, i * m));
    fill(m - n, 0, at(left, i * m + n));
  }
  reflectMany(m, n, a, m, tau, false, n, left, m);
  return converged;
}

/** Workspace: n² + 3n + m entries. */
function decompose(m: i32, n: i32, a: usize, d: usize, left: usize, right: usize, work: usize): bool {
  const e = work;
  const leftTau = at(e, n);
  const rightTau = at(leftTau, n);
  const rightReflectors = at(rightTau, n);
  const scratch = at(rightReflectors, n * n);
  for (let j = 0; j < n; j++) {
    const column = at(a, j * m + j);
    set(leftTau, j, makeReflector(m - j, column));
    set(d, j, get(column, 0));
    const remaining = n - j - 1;
    if (remaining == 0) break;
    const beside = at(column, m);
    reflect(m - j, column, get(leftTau, j), remaining, beside, m);

    const row = at(rightReflectors, j * n + j + 1);
    for (let p = 0; p < remaining; p++) set(row, p, get(beside, p * m));
    set(rightTau, j, makeReflector(remaining, row));
    set(e, j, get(row, 0));
    set(row, 0, 1);
    reflectFromRight(m - j - 1, remaining, at(beside, 1), m, row, get(rightTau, j), scratch);
  }
  expandQ(m, n, a, m, leftTau, left, m);
  expandBorderedQ(n, rightReflectors, rightTau, right);
  if (!diagonalizeBidiagonal(m, n, d, e, left, right)) return false;
  sortDescending(m, n, d, left, right);
  return true;
}

/** A ← AH = A − τ(Av)vᵀ, for A m × n by columns. Workspace: m entries. */
function reflectFromRight(m: i32, n: i32, a: usize, stride: i32, v: usize, tau: f64, work: usize): void {
  multiplyTransposedVector(n, m, a, stride, v, work);
  for (let j = 0; j < n; j++) axpy(m, -tau * get(v, j), work, at(a, j * stride));
}

/** Orders the triplets by magnitude, and moves the signs of the values into the right vectors. */
function sortDescending(m: i32, n: i32, d: usize, left: usize, right: usize): void {
  for (let i = 0; i < n; i++) {
    const largest = i + indexOfLargest(n - i, at(d, i), 1);
    const v = at(right, i * n);
    swap(1, at(d, i), at(d, largest));
    swap(m, at(left, i * m), at(left, largest * m));
    swap(n, v, at(right, largest * n));
    if (get(d, i) < 0) scale(n, -1, v, v);
    set(d, i, abs(get(d, i)));
  }
}
