// Eigenvalues and eigenvectors of a symmetric matrix: Householder reduction to a tridiagonal matrix, with diagonal d
// and off-diagonal e, then implicit QL or QR sweeps with Wilkinson's shift (Golub and Van Loan, "Matrix Computations",
// section 8.3). Eigenvectors are rows, so that each rotation runs along contiguous memory.
import { at, EPSILON, get, getPair, set, setPair } from '../memory';
import { axpy, dot, fill, scale, swap } from '../vector';
import { addTimes } from './matrix-vector';
import { expandBorderedQ, makeReflector } from './reflectors';
import { cosine, makeRotation, NEGLIGIBLE, rotate, sine, SWEEPS_PER_VALUE } from './rotations';
import { normalize } from './scaling';

/**
 * Writes the n eigenvalues of A in ascending order, and eigenvector k as row k of `vectors`. Both matrices are n × n
 * with no gaps; A is given whole, and is destroyed. Returns false if an entry is not finite or the iteration does not
 * converge. Workspace: 3n entries.
 */
export function symmetricEigen(n: i32, a: usize, values: usize, vectors: usize, work: usize): bool {
  const unit = normalize(n * n, a);
  if (isNaN(unit)) return false;
  if (n == 0) return true;
  const tau = at(work, n);
  tridiagonalize(n, a, values, work, tau, at(tau, n));
  expandBorderedQ(n, a, tau, vectors);
  if (!diagonalize(n, values, work, vectors)) return false;

  for (let i = 0; i < n; i++) {
    let least = i;
    for (let j = i + 1; j < n; j++) if (get(values, j) < get(values, least)) least = j;
    swap(1, at(values, i), at(values, least));
    swap(n, at(vectors, i * n), at(vectors, least * n));
  }
  scale(n, unit, values, values);
  return true;
}

/** Works on the upper triangle, and leaves reflector k in row k, after the diagonal. */
function tridiagonalize(n: i32, a: usize, d: usize, e: usize, taus: usize, w: usize): void {
  for (let k = 0; k < n - 1; k++) {
    const v = at(a, k * n + k + 1);
    const size = n - k - 1;
    const tau = makeReflector(size, v);
    set(taus, k, tau);
    set(e, k, get(v, 0));
    set(v, 0, 1);
    if (tau != 0) reflectBothSides(size, at(v, n), n, v, tau, w);
  }
  for (let k = 0; k < n; k++) set(d, k, get(a, k * n + k));
}

/** A ← HAH = A − vwᵀ − wvᵀ on the upper triangle, where w = p − ½τ(pᵀv)v and p = τAv. */
function reflectBothSides(n: i32, a: usize, stride: i32, v: usize, tau: f64, w: usize): void {
  fill(n, 0, w);
  for (let i = 0; i < n; i++) {
    const row = at(a, i * stride + i);
    set(w, i, tau * (get(w, i) + dot(n - i, row, at(v, i))));
    axpy(n - i - 1, get(v, i), at(row, 1), at(w, i + 1));
  }
  axpy(n, -0.5 * tau * dot(n, w, v), v, w);
  for (let i = 0; i < n; i++) {
    const row = at(a, i * stride);
    const vs = f64x2.splat(-get(v, i));
    const ws = f64x2.splat(-get(w, i));
    // To end on a whole pair, a row may start one entry below the diagonal, where nothing is kept.
    for (let j = i - ((n - i) & 1); j < n; j += 2) {
      setPair(row, j, addTimes(addTimes(getPair(row, j), vs, getPair(w, j)), ws, getPair(v, j)));
    }
  }
}

function diagonalize(n: i32, d: usize, e: usize, vectors: usize): bool {
  let sweepsLeft = SWEEPS_PER_VALUE * n;
  let previousTop = n;
  let downwards = true;
  for (let bottom = n - 1; bottom > 0;) {
    let top = bottom;
    while (top > 0 && !splits(d, e, top - 1)) top--;
    if (top == bottom) {
      bottom--;
      continue;
    }
    if (sweepsLeft-- == 0) return false;
    // A graded block keeps its small eigenvalues only if it is swept from its large end.
    if (bottom <= previousTop) downwards = abs(get(d, top)) >= abs(get(d, bottom));
    previousTop = top;
    if (downwards) sweep(n, d, e, vectors, top, bottom, 1);
    else sweep(n, d, at(e, -1), vectors, bottom, top, -1);
  }
  return true;
}

/** Whether e_i is negligible beside its two diagonal entries. If so, it is set to zero. */
function splits(d: usize, e: usize, i: i32): bool {
  const entry = get(e, i);
  if (entry * entry > EPSILON * EPSILON * abs(get(d, i) * get(d, i + 1)) + NEGLIGIBLE * NEGLIGIBLE) return false;
  set(e, i, 0);
  return true;
}

/** Chases a bulge from `first` to `last`, in steps of ±1. Here e_i joins d_i and d_(i + step). */
function sweep(n: i32, d: usize, e: usize, vectors: usize, first: i32, last: i32, step: i32): void {
  const corner = get(e, last - step);
  const halfGap = 0.5 * (get(d, last - step) - get(d, last));
  const shift = get(d, last) - corner * (corner / (halfGap + copysign(makeRotation(halfGap, corner), halfGap)));
  makeRotation(get(d, first) - shift, get(e, first));
  for (let i = first; i != last; i += step) {
    const next = i + step;
    rotate(n, vectors, i, next);
    const t = sine * (get(d, next) - get(d, i)) + 2 * cosine * get(e, i);
    set(d, i, get(d, i) + sine * t);
    set(d, next, get(d, next) - sine * t);
    set(e, i, cosine * t - get(e, i));
    if (next == last) return;
    const bulge = sine * get(e, next);
    set(e, next, cosine * get(e, next));
    set(e, i, makeRotation(get(e, i), bulge));
  }
}
