// The factors of a working set, and their updates in O(n²) (Gill, Murray, Saunders and Wright, "Procedures for
// Optimization Problems with a Mixture of Bounds and General Linear Constraints").
//
// An active bound fixes its variable. Y and Z are an orthonormal basis of the free variables, with exact zeros in the
// fixed ones. Z is orthogonal to the active rows a_i, and U_ki = y_kᵀa_i is upper triangular. RᵀR = ZᵀHZ on the first
// `curved` vectors of Z; the others are flat, or not yet looked at.
import { addRows, multiplyVector } from '../dense/matrix-vector';
import { cosine, makeRotation, rotateEntries, sine } from '../dense/rotations';
import { solveUpper, solveUpperTransposed } from '../dense/triangular';
import { at, get, getIndex, set, setIndex } from '../memory';
import { absoluteDot, addAbsolute, axpy, copy, dot, fill, maxNorm, swap } from '../vector';
import { Program, ROUNDING, SIGNIFICANT, Stage } from './program';

/** A pivot that keeps this fraction of its terms is safe to take without pivoting, and without a second look. */
const SAFE_PIVOT: f64 = 1e-6;

/** Begins to factor the working set that `side` names, and goes on to the given stage when that is done. */
export function beginFactoring(qp: Program, afterwards: Stage): void {
  qp.activeRows = qp.nullity = qp.curved = 0;
  for (let j = 0; j < qp.n; j++) if (get(qp.side, j) == 0) setUnitVector(qp.n, j, qp.z(qp.nullity++));
  qp.stage = Stage.FactorRow;
  qp.afterFactoring = afterwards;
  qp.cursor = qp.n;
}

/** Adds the next row of the working set, or drops it if it depends on the bounds and the rows before it. */
export function factorRow(qp: Program): void {
  while (qp.cursor < qp.n + qp.m) {
    const c = qp.cursor++;
    const side = get(qp.side, c);
    set(qp.side, c, 0);
    if (side == 0) continue;
    if (isIndependent(qp, c)) activate(qp, c, side);
    return;
  }
  qp.stage = Stage.FactorCurvature;
  qp.cursor = 0;
}

/** Extends R by the next vector of Z, if its pivot is safe. */
export function factorCurvature(qp: Program): void {
  if (qp.cursor < qp.nullity) {
    swap(qp.n, qp.z(qp.cursor++), qp.z(qp.curved));
    if (borderFactor(qp)) qp.curved++;
    return;
  }
  fill(qp.n + qp.m, 0, qp.isDependent);
  qp.stage = qp.afterFactoring;
}

/**
 * Takes the active rows out of `residual` by least squares, and puts the rest in terms of Z. Adds the magnitudes of the
 * new terms to `magnitude`. The rest is judged by those entry by entry, so a small part counts beside a huge one.
 */
export function reduce(qp: Program): void {
  const n = qp.n;
  const activeRows = qp.activeRows;
  fill(activeRows, 0, qp.coefficients);
  // The second pass removes the error that the first spreads from large entries to small ones.
  for (let pass = 0; pass < 2; pass++) {
    multiplyVector(activeRows, n, qp.y(0), -n, qp.residual, qp.work);
    solveUpper(activeRows, qp.triangle, n, qp.work);
    axpy(activeRows, 1, qp.work, qp.coefficients);
    for (let i = 0; i < activeRows; i++) {
      const row = qp.normal(getIndex(qp.order, i));
      axpy(n, -get(qp.work, i), row, qp.residual);
      addAbsolute(n, abs(get(qp.work, i)), row, qp.magnitude);
    }
  }
  let largest: f64 = 0;
  for (let j = 0; j < n; j++) if (get(qp.side, j) == 0) largest = max(largest, get(qp.magnitude, j));
  for (let j = 0; j < n; j++) set(qp.magnitude, j, get(qp.magnitude, j) + SIGNIFICANT * largest);
  multiplyVector(qp.nullity, n, qp.basis, n, qp.residual, qp.reduced);
}

/** Whether the residual has more than this fraction of its terms along one of the vectors from…to − 1 of Z. */
export function hasComponent(qp: Program, from: i32, to: i32, fraction: f64): bool {
  for (let k = from; k < to; k++)
    if (abs(get(qp.reduced, k)) > fraction * absoluteDot(qp.n, qp.z(k), qp.magnitude)) return true;
  return false;
}

/** Whether constraint c is independent of the working set. Prepares `activate`. */
export function isIndependent(qp: Program, c: i32): bool {
  const n = qp.n;
  if (c < n) setUnitVector(n, c, qp.residual);
  else copy(n, qp.normal(c), qp.residual);
  // Rows have a length near 1, so most are plainly independent.
  multiplyVector(qp.nullity, n, qp.basis, n, qp.residual, qp.reduced);
  if (maxNorm(qp.nullity, qp.reduced) > sqrt(SAFE_PIVOT)) return true;
  fill(n, 0, qp.magnitude);
  addAbsolute(n, 1, qp.residual, qp.magnitude);
  reduce(qp);
  return hasComponent(qp, 0, qp.nullity, SIGNIFICANT);
}

/** Adds the constraint that `isIndependent` has just passed. */
export function activate(qp: Program, c: i32, side: f64): void {
  const n = qp.n;
  const activeRows = qp.activeRows;
  const last = --qp.nullity;
  for (let k = 0; k < last; k++) {
    if (get(qp.reduced, k) == 0) continue;
    gather(qp, k, k + 1);
    if (k + 1 < qp.curved) rotateFactor(qp, k);
  }
  qp.curved = max(qp.curved - 1, 0);
  set(qp.side, c, side);
  const leaving = qp.z(last);
  if (c >= n) {
    copy(n, leaving, qp.y(activeRows));
    multiplyVector(activeRows, n, qp.y(0), -n, qp.normal(c), qp.work);
    for (let k = 0; k < activeRows; k++) set(qp.triangle, k * n + activeRows, get(qp.work, k));
    set(qp.triangle, activeRows * n + activeRows, dot(n, qp.y(activeRows), qp.normal(c)));
    setIndex(qp.order, qp.activeRows++, c);
    return;
  }
  // The leaving vector takes up the variable's component of Y, and so becomes its unit vector.
  fill(activeRows, 0, qp.column);
  for (let k = activeRows - 1; k >= 0; k--) {
    makeRotation(get(leaving, c), get(qp.y(k), c));
    rotateEntries(n, leaving, qp.y(k));
    rotateEntries(activeRows - k, at(qp.column, k), at(qp.triangle, k * n + k));
    set(qp.y(k), c, 0);
  }
  for (let k = 0; k < last; k++) set(qp.z(k), c, 0);
}

/** Removes constraint c. The direction that this opens becomes the first vector of Z that R does not cover. */
export function release(qp: Program, c: i32): void {
  const n = qp.n;
  const u = qp.triangle;
  const opened = qp.z(qp.nullity++);
  set(qp.side, c, 0);
  if (c < n) {
    setUnitVector(n, c, opened);
    for (let i = 0; i < qp.activeRows; i++) set(qp.column, i, get(qp.normal(getIndex(qp.order, i)), c));
    for (let k = 0; k < qp.activeRows; k++) {
      makeRotation(get(u, k * n + k), get(qp.column, k));
      rotateEntries(qp.activeRows - k, at(u, k * n + k), at(qp.column, k));
      rotateEntries(n, qp.y(k), opened);
    }
  } else {
    const activeRows = --qp.activeRows;
    let position = 0;
    while (getIndex(qp.order, position) != c) position++;
    for (let k = 0; k <= activeRows; k++)
      copy(activeRows - position, at(u, k * n + position + 1), at(u, k * n + position));
    for (let k = position; k < activeRows; k++) {
      setIndex(qp.order, k, getIndex(qp.order, k + 1));
      eliminateBelow(n, activeRows - k, at(u, k * n + k));
      rotateEntries(n, qp.y(k), qp.y(k + 1));
    }
    copy(n, qp.y(activeRows), opened);
  }
  swap(n, opened, qp.z(qp.curved));
  fill(n + qp.m, 0, qp.isDependent);
}

/** Rotates two vectors of Z so that the second takes over the first one's entry of `reduced`. */
export function gather(qp: Program, from: i32, to: i32): void {
  set(qp.reduced, to, makeRotation(get(qp.reduced, to), get(qp.reduced, from)));
  rotateEntries(qp.n, qp.z(to), qp.z(from));
}

/**
 * Extends R by the next vector of Z, and returns whether that has curvature. If not, its pivot is zero, and `rate`
 * holds the direction without curvature.
 */
export function extendFactor(qp: Program): bool {
  const n = qp.n;
  const k = qp.curved;
  let isCurved = borderFactor(qp);
  if (!isCurved) {
    // The pivot is the curvature along p = z − ZR⁻¹r, which measures it without the errors of R.
    const p = qp.rate;
    solveUpper(k, qp.factor, n, qp.column);
    copy(n, qp.z(k), p);
    addRows(k, n, -1, qp.basis, n, qp.column, 1, p);
    const curvature = curvatureAlong(qp, p);
    const terms = absoluteDot(n, p, qp.roots);
    const roundoff = SIGNIFICANT * maxNorm(n, p) * maxNorm(n, qp.roots);
    isCurved = curvature > (ROUNDING / 8) * terms * terms + roundoff * roundoff;
    set(qp.factor, k * n + k, isCurved ? sqrt(curvature) : 0);
  }
  qp.curved++;
  return isCurved;
}

/** vᵀHv. Leaves Hv in `product`. */
export function curvatureAlong(qp: Program, v: usize): f64 {
  multiplyVector(qp.n, qp.n, qp.hessian, qp.n, v, qp.product);
  return dot(qp.n, v, qp.product);
}

/** Computes the next column r of R, also into `column`, and returns whether its pivot is safe. */
function borderFactor(qp: Program): bool {
  const n = qp.n;
  const k = qp.curved;
  const z = qp.z(k);
  const curvature = curvatureAlong(qp, z);
  multiplyVector(k, n, qp.basis, n, qp.product, qp.column);
  solveUpperTransposed(k, qp.factor, n, qp.column);
  for (let i = 0; i < k; i++) set(qp.factor, i * n + k, get(qp.column, i));
  const pivot = sqrt(curvature - dot(k, qp.column, qp.column));
  set(qp.factor, k * n + k, pivot);
  return pivot > sqrt(SAFE_PIVOT) * max(absoluteDot(n, z, qp.roots), SAFE_PIVOT * maxNorm(n, qp.roots));
}

/** Applies the rotation of `gather(k, k + 1)` to the columns of R, and makes R triangular again. */
function rotateFactor(qp: Program, k: i32): void {
  const n = qp.n;
  set(qp.factor, (k + 1) * n + k, 0);
  for (let i = 0; i <= k + 1; i++) {
    const pair = at(qp.factor, i * n + k);
    const first = get(pair, 0);
    set(pair, 0, cosine * first - sine * get(pair, 1));
    set(pair, 1, cosine * get(pair, 1) + sine * first);
  }
  eliminateBelow(n, qp.curved - k, at(qp.factor, k * n + k));
}

/** Rotates `count` entries from a diagonal one with the row below, so that the entry below it vanishes. */
function eliminateBelow(stride: i32, count: i32, diagonal: usize): void {
  makeRotation(get(diagonal, 0), get(diagonal, stride));
  rotateEntries(count, diagonal, at(diagonal, stride));
}

function setUnitVector(n: i32, j: i32, out: usize): void {
  fill(n, 0, out);
  set(out, j, 1);
}
