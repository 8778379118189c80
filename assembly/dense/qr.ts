// Householder QR of an m × n matrix of any shape, stored by columns: column j is the m contiguous entries at
// a + j·stride. R overwrites the upper triangle, so read row-major it is the lower triangle Rᵀ. The min(m, n)
// reflectors lie below the diagonal, as reflectors.ts describes, and their factors in `tau`.
import { at, EPSILON, get, getIndex, set, setIndex } from '../memory';
import { norm, swap } from '../vector';
import { indexOfLargest } from './lu';
import { BLOCK_SIZE, makeReflector, reflect, reflectMany } from './reflectors';

/** A = QR. No workspace. */
export function qr(m: i32, n: i32, a: usize, stride: i32, tau: usize): void {
  const steps = min(m, n);
  for (let first = 0; first < steps; first += BLOCK_SIZE) {
    const end = min(first + BLOCK_SIZE, steps);
    for (let j = first; j < end; j++) eliminateColumn(m, end, a, stride, tau, j);
    if (end == n) return;
    const panel = at(a, first * stride + first);
    const rest = at(a, end * stride + first);
    reflectMany(m - first, end - first, panel, stride, at(tau, first), true, n - end, rest, stride);
  }
}

/**
 * AP = QR, taking the longest remaining column first, so that the diagonal of R falls in magnitude. Entry j of
 * `permutation` (n of i32) is the original index of column j. Workspace: 2n entries.
 */
export function pivotedQr(m: i32, n: i32, a: usize, stride: i32, tau: usize, permutation: usize, work: usize): void {
  beginPivotedQr(m, n, a, stride, permutation, work);
  for (let j = 0, steps = min(m, n); j < steps; j++) pivotedQrStep(m, n, a, stride, tau, permutation, work, j);
}

/** Prepares the permutation and the workspace for `pivotedQrStep`. */
export function beginPivotedQr(m: i32, n: i32, a: usize, stride: i32, permutation: usize, work: usize): void {
  for (let j = 0; j < n; j++) {
    setIndex(permutation, j, j);
    set(work, j, norm(m, at(a, j * stride)));
    set(work, n + j, get(work, j));
  }
}

/** Step j of the min(m, n) steps of `pivotedQr`, for a caller that may pause between them. */
export function pivotedQrStep(
  m: i32,
  n: i32,
  a: usize,
  stride: i32,
  tau: usize,
  permutation: usize,
  work: usize,
  j: i32,
): void {
  const lengths = work;
  const lastComputed = at(work, n);
  const chosen = j + indexOfLargest(n - j, at(lengths, j), 1);
  if (chosen != j) {
    swap(m, at(a, j * stride), at(a, chosen * stride));
    set(lengths, chosen, get(lengths, j));
    set(lastComputed, chosen, get(lastComputed, j));
    const original = getIndex(permutation, chosen);
    setIndex(permutation, chosen, getIndex(permutation, j));
    setIndex(permutation, j, original);
  }
  eliminateColumn(m, n, a, stride, tau, j);
  for (let p = j + 1; p < n; p++) shorten(m - j, at(a, p * stride + j), at(lengths, p), at(lastComputed, p));
}

/** Makes reflector j, and applies it to the columns after j and before `end`. */
function eliminateColumn(m: i32, end: i32, a: usize, stride: i32, tau: usize, j: i32): void {
  const v = at(a, j * stride + j);
  set(tau, j, makeReflector(m - j, v));
  reflect(m - j, v, get(tau, j), end - j - 1, at(v, stride), stride);
}

/**
 * Takes the first of the n entries of x out of its length. The length is computed afresh once cancellation has cost
 * half its digits (Drmač and Bujanović, "On the Failure of Rank-Revealing QR Factorization Software").
 */
function shorten(n: i32, x: usize, length: usize, lastComputed: usize): void {
  const old = get(length, 0);
  if (old == 0) return;
  const ratio = get(x, 0) / old;
  const shortened = old * sqrt(max(0, 1 - ratio * ratio));
  if (shortened > sqrt(sqrt(EPSILON)) * get(lastComputed, 0)) {
    set(length, 0, shortened);
  } else {
    set(length, 0, norm(n - 1, at(x, 1)));
    set(lastComputed, 0, get(length, 0));
  }
}
