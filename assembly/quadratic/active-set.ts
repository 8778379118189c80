// A primal active-set method for convex quadratic programs, after Gill, Murray, Saunders and Wright,
// "Inertia-Controlling Methods for General Quadratic Programming". This file starts a solve, runs its stages and checks
// its result. The iteration itself is in descent.ts.
import { unspent } from '../budget';
import { get, set } from '../memory';
import { addAbsolute, copy, divideEntries, dot, fill, maxNorm, multiplyEntries } from '../vector';
import { approach, beginDescent, chooseDirection, move } from './descent';
import { hasWrongMultiplier, signError } from './directions';
import { Program, SIGNIFICANT, Stage, Status, TOLERATED } from './program';
import { applyRows, forgetStall, termsOf } from './ratio-test';
import { scaleProgram } from './scaling';
import { curvatureAlong, factorCurvature, factorRow, isIndependent } from './working-set';

/** A warm start whose detour is this many times its result has cost three digits, and is done again cold. */
const LONGEST_DETOUR: f64 = 1e3;

/**
 * Begins to minimize gᵀx + ½xᵀHx from the feasible x. H is n × n and A is m × n, both row-major. `lower`, `upper` and
 * `multipliers` have n + m entries, for x and then Ax. For `state` see `Program`.
 */
export function quadraticProgramStart(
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
): void {
  const qp = changetype<Program>(state);
  const count = n + m;
  qp.layOut(n, m);
  qp.iterations = 0;
  qp.status = Status.Failed;
  qp.stage = Stage.Finished;
  fill(count, 0, multipliers);
  copy(count, lower, qp.low);
  copy(count, upper, qp.high);
  if (!isFinite(maxNorm(n * n, hessian) + maxNorm(n, gradient) + maxNorm(m * n, rows) + maxNorm(n, x))) return;
  for (let c = 0; c < count; c++) if (!(get(lower, c) <= get(upper, c))) return;

  scaleProgram(qp, hessian, gradient, rows);
  divideEntries(count, lower, qp.unit, qp.low);
  divideEntries(count, upper, qp.unit, qp.high);
  beginAttempt(qp, x, warm);
}

/** Goes on within a budget, as budget.ts describes. x and the multipliers are written only at the end. */
export function quadraticProgramResume(state: usize, x: usize, multipliers: usize, budget: f64): f64 {
  const qp = changetype<Program>(state);
  const square = <f64>qp.n * qp.n;
  while (qp.stage != Stage.Finished && budget > 0) {
    const stage = qp.stage;
    // A stage passes a few times over the factors, and all but those that factor pass over the rows too.
    budget -= stage < Stage.Approach ? 2 * square : 4 * square + 2.0 * qp.n * qp.m;
    if (stage == Stage.FactorRow) factorRow(qp);
    else if (stage == Stage.FactorCurvature) factorCurvature(qp);
    else if (stage == Stage.Approach) approach(qp);
    else if (stage == Stage.Choose) chooseDirection(qp);
    else if (stage == Stage.Move) move(qp);
    else conclude(qp, x, multipliers);
  }
  return unspent(qp.stage == Stage.Finished, budget);
}

function beginAttempt(qp: Program, x: usize, warm: bool): void {
  const n = qp.n;
  divideEntries(n, x, qp.unit, qp.value);
  applyRows(qp, qp.value);
  fill(n, 0, qp.extent);
  addAbsolute(n, 1, qp.value, qp.extent);
  forgetStall(qp);
  qp.startValue = objective(qp);
  qp.startViolation = violation(qp);
  qp.isWarm = warm;
  qp.prefersBounds = false;
  chooseWorkingSet(qp, warm);
  beginDescent(qp);
}

/** After a descent, descends again with more bounds, or repeats a failed warm start cold, or writes the result. */
function conclude(qp: Program, x: usize, multipliers: usize): void {
  if (qp.status == Status.Optimal && !qp.prefersBounds && preferBounds(qp)) {
    qp.prefersBounds = true;
    return beginDescent(qp);
  }
  verify(qp, x);
  if (qp.isWarm && (qp.status == Status.Failed || tookLongDetour(qp, x))) return beginAttempt(qp, x, false);
  multiplyEntries(qp.n, qp.value, qp.unit, x);
  for (let c = 0; c < qp.n + qp.m && qp.status == Status.Optimal; c++)
    if (signError(qp, c) <= 0) set(multipliers, c, get(qp.multipliers, c) / get(qp.unit, c));
  qp.stage = Stage.Finished;
}

/** Corrects the status, and leaves in `value` a point that is feasible and no worse than x. */
function verify(qp: Program, x: usize): void {
  const n = qp.n;
  // A working set that is singular but for rounding can leave the point infeasible, or a multiplier of the wrong sign.
  const isSound =
    isFinite(maxNorm(n, qp.value) + maxNorm(n + qp.m, qp.multipliers)) && violation(qp) <= qp.startViolation;
  if (!isSound || (qp.status == Status.Optimal && hasWrongMultiplier(qp))) qp.status = Status.Failed;
  // The way to a warm working set may lead uphill.
  const isWorse = qp.status != Status.Optimal && !(objective(qp) <= qp.startValue);
  if (!isSound || isWorse) divideEntries(n, x, qp.unit, qp.value);
}

/** Whether the iterates were so much larger than both the start and the result that their rounding errors spoil it. */
function tookLongDetour(qp: Program, x: usize): bool {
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
 * Activates each bound that the active rows imply within rounding, if the cost of its variable pushes against it. The
 * variable then lies exactly on the bound, and a huge cost goes to its multiplier instead of those of the rows.
 * Returns whether there were any.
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
