// Singular values of an upper bidiagonal matrix, with diagonal d and superdiagonal e, by implicit QR sweeps (Golub and
// Kahan). The test of convergence, the sweep without a shift and the choice of direction are those of Demmel and
// Kahan, "Accurate Singular Values of Bidiagonal Matrices".
//
// A sweep runs from `first` to `last` in steps of ±1, and its e_i joins d_i and d_(i + step). Read backwards the matrix
// is lower bidiagonal, so the left and the right vectors then change places.
import { at, EPSILON, get, set } from '../memory';
import { cosine, makeRotation, NEGLIGIBLE, rotate, sine, SWEEPS_PER_VALUE } from './rotations';

/** Dropping an entry changes the singular values by about this much, relatively. It exceeds the error of a shift. */
const TOLERANCE: f64 = 4 * EPSILON;

// The singular vectors of the running call.
let left: usize = 0;
let right: usize = 0;
let leftLength = 0;
let rightLength = 0;

/**
 * Makes e zero, and applies the rotations to the n left vectors u, each of m entries, and to the n right vectors v,
 * each of n entries. They have no gaps. Returns whether the iteration converged.
 */
export function diagonalizeBidiagonal(m: i32, n: i32, d: usize, e: usize, u: usize, v: usize): bool {
  left = u;
  right = v;
  leftLength = m;
  rightLength = n;
  let sweepsLeft = SWEEPS_PER_VALUE * n;
  let previousTop = n;
  let down = true;
  for (let bottom = n - 1; bottom > 0;) {
    let top = bottom;
    while (top > 0 && abs(get(e, top - 1)) > NEGLIGIBLE) top--;
    if (top == bottom) {
      bottom--;
      continue;
    }
    if (bottom <= previousTop) down = abs(get(d, top)) >= abs(get(d, bottom));
    previousTop = top;
    const first = down ? top : bottom;
    const last = down ? bottom : top;
    const step = down ? 1 : -1;
    const joins = down ? e : at(e, -1);

    const spread = splitOrMeasure(d, joins, first, last, step);
    if (spread < 0) continue;
    if (sweepsLeft-- == 0) return false;
    // Squared, a shift this far below the largest entry would be lost in rounding, and a zero d_i would block it.
    if (spread < sqrt(EPSILON)) sweepWithoutShift(d, joins, first, last, step);
    else sweep(d, joins, first, last, step, leastSingularValue(d, joins, last - step, last));
  }
  return true;
}

/**
 * Sets a negligible e_i of the block to zero and returns −1. If there is none, returns an estimate of the block's
 * least singular value over its largest.
 */
function splitOrMeasure(d: usize, e: usize, first: i32, last: i32, step: i32): f64 {
  if (abs(get(e, last - step)) <= TOLERANCE * abs(get(d, last))) {
    set(e, last - step, 0);
    return -1;
  }
  let mu = abs(get(d, first));
  let least = mu;
  let largest = mu;
  for (let i = first; i != last; i += step) {
    const join = abs(get(e, i));
    if (join <= TOLERANCE * mu) {
      set(e, i, 0);
      return -1;
    }
    const next = abs(get(d, i + step));
    mu = next * (mu / (mu + join));
    least = min(least, mu);
    largest = max(largest, max(next, join));
  }
  return least / largest;
}

/** Of the 2 × 2 block with d_i, e_i and d_j. */
function leastSingularValue(d: usize, e: usize, i: i32, j: i32): f64 {
  const f = abs(get(d, i));
  const h = abs(get(d, j));
  const largest = 0.5 * (makeRotation(f + h, get(e, i)) + makeRotation(f - h, get(e, i)));
  return f * (h / largest);
}

function sweep(d: usize, e: usize, first: i32, last: i32, step: i32, shift: f64): void {
  const top = get(d, first);
  let entry = (abs(top) - shift) * (copysign(1.0, top) + shift / top);
  let bulge = get(e, first);
  for (let i = first; i != last; i += step) {
    const next = i + step;
    const length = makeRotation(entry, bulge);
    if (i != first) set(e, i - step, length);
    rotateVectors(step < 0, i, next);
    const join = cosine * get(e, i) - sine * get(d, i);
    const below = cosine * get(d, next);

    set(d, i, makeRotation(cosine * get(d, i) + sine * get(e, i), sine * get(d, next)));
    rotateVectors(step > 0, i, next);
    entry = cosine * join + sine * below;
    set(d, next, cosine * below - sine * join);
    if (next == last) break;
    bulge = sine * get(e, next);
    set(e, next, cosine * get(e, next));
  }
  set(e, last - step, entry);
}

/** Has no subtraction, so every entry keeps its relative accuracy. It moves a zero d_i to the end of the block. */
function sweepWithoutShift(d: usize, e: usize, first: i32, last: i32, step: i32): void {
  let entry = get(d, first);
  let rowCosine: f64 = 1;
  let rowSine: f64 = 0;
  for (let i = first; i != last; i += step) {
    const next = i + step;
    const length = makeRotation(entry, get(e, i));
    if (i != first) set(e, i - step, rowSine * length);
    rotateVectors(step < 0, i, next);
    entry = cosine * get(d, next);

    set(d, i, makeRotation(rowCosine * length, sine * get(d, next)));
    rotateVectors(step > 0, i, next);
    rowCosine = cosine;
    rowSine = sine;
  }
  set(d, last, rowCosine * entry);
  set(e, last - step, rowSine * entry);
}

function rotateVectors(onLeft: bool, i: i32, j: i32): void {
  rotate(onLeft ? leftLength : rightLength, onLeft ? left : right, i, j);
}
