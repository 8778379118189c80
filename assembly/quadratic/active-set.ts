// A primal active-set method for convex quadratic programs, after Gill, Murray, Saunders and Wright,
// "Inertia-Controlling Methods for General Quadratic Programming". It minimizes on the working set, adds the
// constraints that block the way, and releases one whose multiplier has the wrong sign. The reduced Hessian gains one
// direction at a time; one without curvature is followed to the constraint that takes it away again.
import { get, set } from '../memory';
import { absoluteDot, addAbsolute, copy, divideEntries, dot, fill, maxNorm, multiplyEntries, scale } from '../vector';
import { findRelease, followRows, gapOf, isStuck, measureSlopes, newtonDirection, pullOf } from './directions';
import { Program, ROUNDING, SIGNIFICANT, TOLERATED } from './program';
import { advance, applyRows, findBlocking, forgetStall, NONE, termsOf } from './ratio-test';
import { scaleProgram } from './scaling';
import {
  curvatureAlong,
  extendFactor,
  factorWorkingSet,
  gather,
  hasComponent,
  hold,
  isIndependent,
  release,
} from './working-set';

const OPTIMAL = 0;
const UNBOUNDED = 1;
const FAILED = 2;

/** Passes allowed for each constraint. A few are usual. */
const PASSES_PER_CONSTRAINT = 50;

/** Newton's steps on one working set: the step itself, and iterative refinement. */
const MOST_NEWTON_STEPS = 3;

/** A warm start whose detour is this many times its result has cost three digits, and is done again cold. */
const LONGEST_DETOUR: f64 = 1e3;

/** A ray is endless if it meets every constraint at a smaller angle than this, which its own errors explain. */
const GRAZING: f64 = 1e-12;

/**
 * Minimizes gᵀx + ½xᵀHx from the feasible x, and returns OPTIMAL, UNBOUNDED or FAILED. H is n × n and A is m × n, both
 * row-major. `lower`, `upper` and `multipliers` have n + m entries, for x and then Ax. For `state` see `Program`.
 */
export function solveQuadraticProgram(
  state: usize,
  n: i32,
  m: i32,
  hessian: usize,
  gradient: usize,
  rows: usize,
  lower: usize,
  upper: usize,
  warm: bool,
  x: usize,
  multipliers: usize,
): i32 {
  const qp = changetype<Program>(state);
  const count = n + m;
  qp.layOut(n, m);
  qp.iterations = 0;
  fill(count, 0, multipliers);
  copy(count, lower, qp.low);
  copy(count, upper, qp.high);
  if (!isFinite(maxNorm(n * n, hessian) + maxNorm(n, gradient) + maxNorm(m * n, rows) + maxNorm(n, x))) return FAILED;
  for (let c = 0; c < count; c++) if (!(get(lower, c) <= get(upper, c))) return FAILED;

  scaleProgram(qp, hessian, gradient, rows);
  divideEntries(count, lower, qp.unit, qp.low);
  divideEntries(count, upper, qp.unit, qp.high);
  let status: i32;
  for (;;) {
    status = solveFrom(qp, x, warm);
    if (!warm || (status != FAILED && !hasStrayed(qp, x))) break;
    warm = false;
  }
  multiplyEntries(n, qp.value, qp.unit, x);
  for (let c = 0; c < count && status == OPTIMAL; c++)
    if (pullOf(qp, c) <= 0) set(multipliers, c, get(qp.multipliers, c) / get(qp.unit, c));
  return status;
}

/** Leaves in `value` a point that is feasible and no worse than x. */
function solveFrom(qp: Program, x: usize, warm: bool): i32 {
  const n = qp.n;
  divideEntries(n, x, qp.unit, qp.value);
  applyRows(qp, qp.value);
  fill(n, 0, qp.extent);
  addAbsolute(n, 1, qp.value, qp.extent);
  forgetStall(qp);
  const startValue = objective(qp);
  const startViolation = violation(qp);

  chooseWorkingSet(qp, warm);
  let status = descend(qp);
  if (status == OPTIMAL && preferBounds(qp)) status = descend(qp);
  // A working set that is singular but for rounding can leave the point infeasible, or a multiplier of the wrong sign.
  const isSound = isFinite(maxNorm(n, qp.value) + maxNorm(n + qp.m, qp.multipliers)) && violation(qp) <= startViolation;
  if (!isSound || (status == OPTIMAL && isStuck(qp))) status = FAILED;
  // The way to a warm working set may lead uphill.
  if (!isSound || (status != OPTIMAL && !(objective(qp) <= startValue))) divideEntries(n, x, qp.unit, qp.value);
  return status;
}

/** Whether the way led so far beyond both of its ends that its rounding errors spoil the result. */
function hasStrayed(qp: Program, x: usize): bool {
  divideEntries(qp.n, x, qp.unit, qp.work);
  return maxNorm(qp.n, qp.extent) > LONGEST_DETOUR * max(maxNorm(qp.n, qp.work), maxNorm(qp.n, qp.value));
}

function objective(qp: Program): f64 {
  return dot(qp.n, qp.linear, qp.value) + curvatureAlong(qp, qp.value) / 2;
}

/** The most by which a row is beyond a limit, less what is tolerated. */
function violation(qp: Program): f64 {
  let most = SIGNIFICANT * maxNorm(qp.n, qp.extent);
  const least = most;
  for (let c = qp.n; c < qp.n + qp.m; c++) {
    const value = get(qp.value, c);
    most = max(most, max(get(qp.low, c) - value, value - get(qp.high, c)) - TOLERATED * termsOf(qp, c, qp.extent));
  }
  return most - least;
}

/** The equalities, with the last working set or else with the bounds that the start lies on. */
function chooseWorkingSet(qp: Program, warm: bool): void {
  for (let c = 0; c < qp.n + qp.m; c++) {
    const value = get(qp.value, c);
    let side = get(qp.side, c);
    if (!warm) side = c >= qp.n ? 0 : value == get(qp.low, c) ? -1 : value == get(qp.high, c) ? 1 : 0;
    if (qp.isEquality(c)) side = -1;
    set(qp.side, c, isFinite(qp.limit(c, side)) ? side : 0);
  }
}

/**
 * Heads for the minimizer on a working set that the point need not lie on, and adds the constraints in the way. If one
 * of them contradicts the set, only those that have been reached are kept.
 */
function approach(qp: Program): void {
  factorWorkingSet(qp);
  for (;;) {
    qp.iterations++;
    measureSlopes(qp);
    newtonDirection(qp, true);
    const blocking = findBlocking(qp, 1);
    if (blocking != NONE && !isIndependent(qp, blocking)) break;
    advance(qp, blocking);
    if (blocking == NONE) return;
    hold(qp, blocking, copysign(1, get(qp.rate, blocking)));
  }
  for (let c = 0; c < qp.n + qp.m; c++) if (!qp.isEquality(c) && gapOf(qp, c) != 0) set(qp.side, c, 0);
  factorWorkingSet(qp);
}

function descend(qp: Program): i32 {
  approach(qp);
  let newtonSteps = 1;
  let released = NONE;
  let isFlatLevel = false;
  let isPolished = false;
  for (let pass = PASSES_PER_CONSTRAINT * (qp.n + qp.m + 1); pass > 0; pass--) {
    measureSlopes(qp);
    let isRay = false;
    if (newtonSteps < MOST_NEWTON_STEPS && hasComponent(qp, 0, qp.curved, ROUNDING)) {
      if (newtonSteps++ == 0) qp.iterations++;
      newtonDirection(qp, false);
    } else if (!isFlatLevel && hasComponent(qp, qp.curved, qp.nullity, SIGNIFICANT)) {
      for (let k = qp.curved + 1; k < qp.nullity; k++) gather(qp, k, qp.curved);
      newtonSteps = 0;
      if (extendFactor(qp)) continue;
      isRay = aimRay(qp);
      isFlatLevel = !isRay;
      if (!isRay) continue;
    } else {
      const c = findRelease(qp);
      if (c != NONE) {
        released = c;
        release(qp, c);
        if (!extendFactor(qp)) qp.curved--;
        newtonSteps = 0;
        isFlatLevel = isPolished = false;
        continue;
      }
      if (isPolished) return OPTIMAL;
      // Takes out the errors that the held rows have gathered on the way, unless that costs feasibility.
      isPolished = true;
      newtonDirection(qp, true);
      fill(qp.n + qp.m, 0, qp.isDependent);
      if (findBlocking(qp, 1) != NONE) return OPTIMAL;
    }

    const blocking = findIndependentBlocking(qp, isRay ? Infinity : 1);
    if (isRay && (blocking == NONE || onlyGrazes(qp))) return UNBOUNDED;
    advance(qp, blocking);
    if (blocking != NONE) {
      if (blocking == released && get(qp.reach, blocking) == 0) set(qp.isSettled, blocking, 1);
      hold(qp, blocking, copysign(1, get(qp.rate, blocking)));
      if (isRay && qp.curved > 0) {
        // The last pivot came from one that was zero, and may be so still.
        qp.curved--;
        if (!extendFactor(qp)) qp.curved--;
      }
      newtonSteps = 0;
      isFlatLevel = false;
    }
    released = NONE;
  }
  return FAILED;
}

/** Turns the direction without curvature downhill. If it is level, leaves it out of R and returns false. */
function aimRay(qp: Program): bool {
  const slope = dot(qp.n, qp.rate, qp.residual);
  if (!(abs(slope) > SIGNIFICANT * absoluteDot(qp.n, qp.rate, qp.magnitude))) {
    qp.curved--;
    return false;
  }
  qp.iterations++;
  scale(qp.n, -copysign(1, slope), qp.rate, qp.rate);
  followRows(qp, false);
  return true;
}

/** A constraint that depends on the working set changes only by rounding, so it does not block. */
function findIndependentBlocking(qp: Program, longest: f64): i32 {
  let blocking = findBlocking(qp, longest);
  while (blocking != NONE && !isIndependent(qp, blocking)) {
    set(qp.isDependent, blocking, 1);
    blocking = findBlocking(qp, longest);
  }
  return blocking;
}

function onlyGrazes(qp: Program): bool {
  const stray = GRAZING * maxNorm(qp.n, qp.rate);
  for (let c = 0; c < qp.n + qp.m; c++) {
    const rate = get(qp.rate, c);
    if (abs(rate) > stray && isFinite(qp.limit(c, rate))) return false;
  }
  return true;
}

/**
 * Fixes the variables that the held rows keep on a bound, within rounding, which their cost presses them against.
 * Returns whether there were any. They then lie exactly on it, and a huge cost leaves the multipliers of the rows.
 */
function preferBounds(qp: Program): bool {
  let isChanged = false;
  for (let j = 0; j < qp.n; j++) {
    const side = -copysign(1, get(qp.linear, j));
    const isNear = abs(qp.limit(j, side) - get(qp.value, j)) <= SIGNIFICANT * maxNorm(qp.n, qp.extent);
    if (get(qp.side, j) != 0 || get(qp.linear, j) == 0 || !isNear || isIndependent(qp, j)) continue;
    set(qp.side, j, side);
    isChanged = true;
  }
  return isChanged;
}
