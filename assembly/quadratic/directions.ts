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
  for (let i = 0; i < qp.held; i++) set(qp.multipliers, getIndex(qp.order, i), get(qp.coefficients, i));
}

/** Positive if the objective falls as constraint c leaves its limit. */
export function pullOf(qp: Program, c: i32): f64 {
  return qp.isEquality(c) ? 0 : get(qp.side, c) * get(qp.multipliers, c);
}

/** The constraint whose multiplier is the most wrong in sign, beyond rounding, or NONE. */
export function findRelease(qp: Program): i32 {
  let worst = NONE;
  let strongest: f64 = 0;
  for (let c = 0; c < qp.n + qp.m; c++) {
    const pull = pullOf(qp, c);
    if (pull <= strongest || get(qp.isSettled, c) != 0 || !isFelt(qp, c, pull / SIGNIFICANT)) continue;
    strongest = pull;
    worst = c;
  }
  return worst;
}

/** Whether a constraint that could not be released has a multiplier that is plainly wrong. */
export function isStuck(qp: Program): bool {
  for (let c = 0; c < qp.n + qp.m; c++) if (isFelt(qp, c, pullOf(qp, c) / TOLERATED)) return true;
  return false;
}

/**
 * Sets `rate` to Newton's step on the curved part of Z, after `measureSlopes`. With `closesGaps` the step also takes
 * every held constraint to its limit.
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

/** Corrects `rate` within Y, so that each held row stays, or closes its gap, to the rounding of its own terms. */
export function followRows(qp: Program, closesGaps: bool): void {
  const n = qp.n;
  for (let i = 0; i < qp.held; i++) {
    const c = getIndex(qp.order, i);
    set(qp.work, i, (closesGaps ? gapOf(qp, c) : 0) - dot(n, qp.normal(c), qp.rate));
  }
  solveUpperTransposed(qp.held, qp.triangle, n, qp.work);
  addRows(qp.held, n, 1, qp.y(0), -n, qp.work, 1, qp.rate);
  applyRows(qp, qp.rate);
}

/** From the value of a held constraint to its limit. A row's rounding is no gap: nearly dependent rows would magnify it. */
export function gapOf(qp: Program, c: i32): f64 {
  const gap = qp.limit(c, get(qp.side, c)) - get(qp.value, c);
  return c >= qp.n && abs(gap) <= (ROUNDING / 4) * termsOf(qp, c, qp.value) ? 0 : gap;
}

/** Whether this multiple of constraint c outweighs the terms of some entry of the gradient that it must balance. */
function isFelt(qp: Program, c: i32, multiple: f64): bool {
  if (c < qp.n) return multiple > get(qp.magnitude, c);
  for (let j = 0; j < qp.n; j++)
    if (get(qp.side, j) == 0 && multiple * abs(get(qp.normal(c), j)) > get(qp.magnitude, j)) return true;
  return false;
}
