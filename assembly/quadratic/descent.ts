// The stages in which the active-set method descends from a working set to a minimizer. It minimizes on the working
// set, adds the constraints that block the way, and releases one whose multiplier has the wrong sign. The reduced
// Hessian gains one direction at a time. A direction without curvature is followed until a constraint blocks it.
import { get, set } from '../memory';
import { absoluteDot, dot, fill, maxNorm, scale } from '../vector';
import { findRelease, followRows, gapOf, measureSlopes, newtonDirection } from './directions';
import { Program, ROUNDING, SIGNIFICANT, Stage, Status } from './program';
import { advance, findBlocking, NONE } from './ratio-test';
import { beginFactoring, extendFactor, gather, hasComponent, activate, isIndependent, release } from './working-set';

/** Passes allowed for each constraint. A few are usual. */
const PASSES_PER_CONSTRAINT = 50;

/** Newton's steps on one working set: the step itself, and iterative refinement. */
const MOST_NEWTON_STEPS = 3;

/** A ray is unbounded if it meets every constraint at a smaller angle than this, which its rounding errors explain. */
const GRAZING: f64 = 1e-12;

/** Starts from the working set that `side` names. The descent ends by setting the status and the stage Conclude. */
export function beginDescent(qp: Program): void {
  beginFactoring(qp, Stage.Approach);
  qp.passesLeft = PASSES_PER_CONSTRAINT * (qp.n + qp.m + 1);
  qp.newtonSteps = 1;
  qp.released = NONE;
  qp.isFlatLevel = qp.isPolished = false;
}

/**
 * Heads for the minimizer on a working set that the point need not lie on, and adds the constraint in the way. If that
 * contradicts the set, only the constraints that have been reached are kept.
 */
export function approach(qp: Program): void {
  qp.iterations++;
  measureSlopes(qp);
  newtonDirection(qp, true);
  const blocking = findBlocking(qp, 1);
  if (blocking != NONE && !isIndependent(qp, blocking)) {
    for (let c = 0; c < qp.n + qp.m; c++) if (!qp.isEquality(c) && gapOf(qp, c) != 0) set(qp.side, c, 0);
    beginFactoring(qp, Stage.Choose);
    return;
  }
  advance(qp, blocking);
  if (blocking == NONE) qp.stage = Stage.Choose;
  else activate(qp, blocking, copysign(1, get(qp.rate, blocking)));
}

/** Sets the direction of the next move, or else changes the factors or the working set for the next pass. */
export function chooseDirection(qp: Program): void {
  if (qp.passesLeft-- == 0) return endDescent(qp, Status.Failed);
  measureSlopes(qp);
  qp.isRay = false;
  if (qp.newtonSteps < MOST_NEWTON_STEPS && hasComponent(qp, 0, qp.curved, ROUNDING)) {
    if (qp.newtonSteps++ == 0) qp.iterations++;
    newtonDirection(qp, false);
    qp.stage = Stage.Move;
  } else if (!qp.isFlatLevel && hasComponent(qp, qp.curved, qp.nullity, SIGNIFICANT)) {
    for (let k = qp.curved + 1; k < qp.nullity; k++) gather(qp, k, qp.curved);
    qp.newtonSteps = 0;
    if (extendFactor(qp)) return;
    qp.isRay = aimRay(qp);
    qp.isFlatLevel = !qp.isRay;
    if (qp.isRay) qp.stage = Stage.Move;
  } else {
    leaveSubspaceMinimum(qp);
  }
}

/** Moves to the first constraint in the way, and adds it to the working set. */
export function move(qp: Program): void {
  const blocking = findBlocking(qp, qp.isRay ? Infinity : 1);
  // A constraint that depends on the working set changes only by rounding, so the test is repeated without it.
  if (blocking != NONE && !isIndependent(qp, blocking)) return set(qp.isDependent, blocking, 1);
  if (qp.isRay && (blocking == NONE || onlyGrazes(qp))) return endDescent(qp, Status.Unbounded);
  advance(qp, blocking);
  if (blocking != NONE) {
    if (blocking == qp.released && get(qp.reach, blocking) == 0) set(qp.isSettled, blocking, 1);
    activate(qp, blocking, copysign(1, get(qp.rate, blocking)));
    if (qp.isRay && qp.curved > 0) {
      // The last pivot came from one that was zero, and may be so still.
      qp.curved--;
      if (!extendFactor(qp)) qp.curved--;
    }
    qp.newtonSteps = 0;
    qp.isFlatLevel = false;
  }
  qp.released = NONE;
  qp.stage = Stage.Choose;
}

/**
 * At the minimum on the working set, releases a constraint whose multiplier has the wrong sign, or ends the descent.
 */
function leaveSubspaceMinimum(qp: Program): void {
  const c = findRelease(qp);
  if (c != NONE) {
    qp.released = c;
    release(qp, c);
    if (!extendFactor(qp)) qp.curved--;
    qp.newtonSteps = 0;
    qp.isFlatLevel = qp.isPolished = false;
    return;
  }
  if (qp.isPolished) return endDescent(qp, Status.Optimal);
  // One more step takes out the errors that the active rows have gathered on the way, unless that costs feasibility.
  qp.isPolished = true;
  newtonDirection(qp, true);
  fill(qp.n + qp.m, 0, qp.isDependent);
  if (findBlocking(qp, 1) == NONE) qp.stage = Stage.Move;
  else endDescent(qp, Status.Optimal);
}

function endDescent(qp: Program, status: Status): void {
  qp.status = status;
  qp.stage = Stage.Conclude;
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

function onlyGrazes(qp: Program): bool {
  const roundoff = GRAZING * maxNorm(qp.n, qp.rate);
  for (let c = 0; c < qp.n + qp.m; c++) {
    const rate = get(qp.rate, c);
    if (abs(rate) > roundoff && isFinite(qp.limit(c, rate))) return false;
  }
  return true;
}
