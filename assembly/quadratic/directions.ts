// The slopes at the current point of a quadratic program, and the directions that follow from them.
import { addRows, multiplyVector } from '../dense/matrix-vector';
import { solveUpper, solveUpperTransposed } from '../dense/triangular';
import { at, get, getIndex, set } from '../memory';
import { absoluteDot, addAbsolute, axpy, dot, fill } from '../vector';
import { Program, ROUNDING, SIGNIFICANT, TOLERATED } from './program';
import { applyRows, NONE, termsOf } from './ratio-test';
import { curvatureAlong, reduce } from './working-set';

/** Splits the gradient Hx + g into the multipliers of the working set and the reduced gradient. */
export function measureSlopes(qp: Program): void {
  const n = qp.n;
  multiplyVector(n, n, qp.hessian, n, qp.value, qp.residual);
  axpy(n, 1, qp.linear, qp.residual);
  for (let j = 0; j < n; j++) set(qp.magnitude, j, absoluteDot(n, at(qp.hessian, j * n), qp.value));
  addAbsolute(n, 1, qp.linear, qp.magnitude);
  reduce(qp);
  fill(n + qp.m, 0, qp.multipliers);
  for (let j = 0; j < n; j++) if (get(qp.side, j) != 0) set(qp.multipliers, j, get(qp.residual, j));
  for (let i = 0; i < qp.activeRows; i++) set(qp.multipliers, getIndex(qp.order, i), get(qp.coefficients, i));
}

/** The multiplier of c, signed so that it is positive if the objective falls as c leaves its limit. */
export function signError(qp: Program, c: i32): f64 {
  return qp.isEquality(c) ? 0 : get(qp.side, c) * get(qp.multipliers, c);
}

/** The constraint whose multiplier is the most wrong in sign, beyond rounding, or NONE. */
export function findRelease(qp: Program): i32 {
  let worst = NONE;
  let largest: f64 = 0;
  for (let c = 0; c < qp.n + qp.m; c++) {
    const error = signError(qp, c);
    if (error <= largest || get(qp.isSettled, c) != 0 || !outweighsGradient(qp, c, error / SIGNIFICANT)) continue;
    largest = error;
    worst = c;
  }
  return worst;
}

/** Whether a constraint that could not be released has a multiplier that is plainly wrong. */
export function hasWrongMultiplier(qp: Program): bool {
  for (let c = 0; c < qp.n + qp.m; c++) if (outweighsGradient(qp, c, signError(qp, c) / TOLERATED)) return true;
  return false;
}

/**
 * Sets `rate` to Newton's step on the curved part of Z, after `measureSlopes`. With `closesGaps` the step also takes
 * every active constraint to its limit.
 */
export function newtonDirection(qp: Program, closesGaps: bool): void {
  const n = qp.n;
  const p = qp.rate;
  fill(n, 0, p);
  if (closesGaps) {
    for (let j = 0; j < n; j++) if (get(qp.side, j) != 0) set(p, j, gapOf(qp, j));
    followRows(qp, true);
    curvatureAlong(qp, p);
    multiplyVector(qp.curved, n, qp.basis, n, qp.product, qp.work);
    axpy(qp.curved, 1, qp.work, qp.reduced);
  }
  solveUpperTransposed(qp.curved, qp.factor, n, qp.reduced);
  solveUpper(qp.curved, qp.factor, n, qp.reduced);
  addRows(qp.curved, n, -1, qp.basis, n, qp.reduced, 1, p);
  followRows(qp, closesGaps);
}

/** Corrects `rate` within Y, so that each active row stays, or closes its gap, to the rounding of its own terms. */
export function followRows(qp: Program, closesGaps: bool): void {
  const n = qp.n;
  for (let i = 0; i < qp.activeRows; i++) {
    const c = getIndex(qp.order, i);
    set(qp.work, i, (closesGaps ? gapOf(qp, c) : 0) - dot(n, qp.normal(c), qp.rate));
  }
  solveUpperTransposed(qp.activeRows, qp.triangle, n, qp.work);
  addRows(qp.activeRows, n, 1, qp.y(0), -n, qp.work, 1, qp.rate);
  applyRows(qp, qp.rate);
}

/**
 * The distance from the value of an active constraint to its limit. A distance within the rounding error of a row
 * counts as zero, since nearly dependent rows would magnify it.
 */
export function gapOf(qp: Program, c: i32): f64 {
  const gap = qp.limit(c, get(qp.side, c)) - get(qp.value, c);
  return c >= qp.n && abs(gap) <= (ROUNDING / 4) * termsOf(qp, c, qp.value) ? 0 : gap;
}

/** Whether this multiple of constraint c outweighs the terms of some entry of the gradient that it must balance. */
function outweighsGradient(qp: Program, c: i32, multiple: f64): bool {
  if (c < qp.n) return multiple > get(qp.magnitude, c);
  for (let j = 0; j < qp.n; j++)
    if (get(qp.side, j) == 0 && multiple * abs(get(qp.normal(c), j)) > get(qp.magnitude, j)) return true;
  return false;
}
