// Plane rotations, for the QR iterations of the eigenvalue and singular value decompositions. Those work on matrices
// scaled to a norm near 1, so nothing here guards against overflow.
import { at, get, set } from '../memory';
import { SMALLEST_SAFE_SUM } from '../range';
import { addTimes } from './matrix-vector';
import { normalizingFactor } from './scaling';

/** An off-diagonal entry this small counts as zero whatever its neighbours, so products of two do not underflow. */
export const NEGLIGIBLE: f64 = 1e-150;

/** The limit of LAPACK's iterations on sweeps per value; about two are usual. */
export const SWEEPS_PER_VALUE = 30;

/** The rotation that `makeRotation` found last. */
export let cosine: f64 = 1;
export let sine: f64 = 0;

/** Finds the rotation that maps (x, y) to (r, 0), and returns r = ‖(x, y)‖. */
export function makeRotation(x: f64, y: f64): f64 {
  let unit: f64 = 1;
  if (x * x + y * y < SMALLEST_SAFE_SUM) {
    const factor = normalizingFactor(max(abs(x), abs(y)));
    x *= factor;
    y *= factor;
    unit /= factor;
  }
  const r = sqrt(x * x + y * y);
  cosine = r == 0 ? 1 : x / r;
  sine = r == 0 ? 0 : y / r;
  return r * unit;
}

/** Applies the last rotation to vectors i and j of a set, each of n entries, with no gaps. */
export function rotate(n: i32, vectors: usize, i: i32, j: i32): void {
  rotateEntries(n, at(vectors, i * n), at(vectors, j * n));
}

/** Applies the last rotation to n entries of x and of y. */
export function rotateEntries(n: i32, x: usize, y: usize): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  for (const end = at(x, n & ~3); x < end; x += 32, y += 32) {
    rotatePair(c, s, x, y);
    rotatePair(c, s, x + 16, y + 16);
  }
  for (let p = 0; p < (n & 3); p++) {
    const entry = get(x, p);
    set(x, p, cosine * entry + sine * get(y, p));
    set(y, p, cosine * get(y, p) - sine * entry);
  }
}

function rotatePair(c: v128, s: v128, x: usize, y: usize): void {
  const xs = v128.load(x);
  const ys = v128.load(y);
  v128.store(x, addTimes(f64x2.mul(c, xs), s, ys));
  v128.store(y, f64x2.sub(f64x2.mul(c, ys), f64x2.mul(s, xs)));
}
