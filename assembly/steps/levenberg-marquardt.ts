// The Levenberg-Marquardt step with bounds: minimizes ½‖Js + r‖² within ‖Ds‖ ≤ radius and lower ≤ s ≤ upper.
//
// After the reduction to ½‖Rs + c‖², a primal active-set iteration starts from s = 0. A pass solves for the free
// variables with the radius that the fixed ones leave, and moves toward that target. If bounds are in the way, it fixes
// the variables that reach them. If not, it frees those whose multipliers have the wrong sign, or ends.
// R is n × n by columns. The state is an `ActiveSet`.
import { unspent } from '../budget';
import { at, EPSILON, get, set } from '../memory';
import { absoluteDot, axpy, combine, copy, dot, fill, maxNorm, multiplyEntries, norm, scale } from '../vector';
import { distanceToBoundary } from './geometry';
import { ActiveSet, Stage } from './levenberg-marquardt-state';
import { reduceRows } from './row-reduction';

/** How far ‖Ds‖ may miss the radius: σ in Moré, "The Levenberg-Marquardt algorithm: implementation and theory". */
const LENGTH_ACCURACY: f64 = 0.1;

/** The same where bounds may bind. The passes compare their steps, so all must solve for the same radius. */
const BOUNDED_LENGTH_ACCURACY: f64 = 1e-10;

/** A guard against cycling by rounding. A variable is seldom fixed and freed more than once. */
const PASSES_PER_VARIABLE = 10;

/**
 * Releases in a row that may gain nothing. If fixed variables use up the radius, a freed one cannot move until the next
 * release has freed those too.
 */
const MAX_IDLE_RELEASES = 2;

/** The projected search halves its fraction of the way to the target down to this. */
const SHORTEST_PROJECTION: f64 = 1.0 / 1024;

/** Prepares the state and R for the steps from one point. See `reduceRows` for the layouts and the workspace. */
export function levenbergMarquardtFactor(
  state: usize,
  m: i32,
  n: i32,
  jacobian: usize,
  residuals: usize,
  triangle: usize,
  height: i32,
  work: usize,
): void {
  const active = changetype<ActiveSet>(state);
  active.n = n;
  reduceRows(m, n, jacobian, residuals, triangle, active.reduced, height, work);
  for (let j = 0; j < n; j++) set(active.columnNorms, j, norm(j + 1, at(triangle, j * n)));
  active.unit = max(norm(n, active.reduced), f64.MIN_NORMAL_VALUE);
  active.columns.reset(n, min(m, n));
}

/** Begins a step. A null pointer for `lower` or `upper` stands for no bounds on that side. */
export function levenbergMarquardtStart(
  state: usize,
  triangle: usize,
  scaling: usize,
  radius: f64,
  rankTolerance: f64,
  lower: usize,
  upper: usize,
  step: usize,
): void {
  const active = changetype<ActiveSet>(state);
  const n = active.n;
  active.clear(n, step);
  active.rank = 0;
  active.stage = Stage.Finished;
  copy(n, scaling, active.scale);
  if (lower) copy(n, lower, active.lower);
  else fill(n, -Infinity, active.lower);
  if (upper) copy(n, upper, active.upper);
  else fill(n, Infinity, active.upper);
  if (!isValid(active) || !(radius >= 0) || isNaN(rankTolerance)) {
    active.refuse(n, step);
    return;
  }
  if (radius == 0) return;
  active.radius = radius;
  active.rankTolerance = rankTolerance;
  beginIteration(active, triangle);
}

/** Goes on within a budget, as budget.ts describes. The step and the report are written only at the end. */
export function levenbergMarquardtResume(state: usize, triangle: usize, step: usize, budget: f64): f64 {
  const active = changetype<ActiveSet>(state);
  while (active.stage != Stage.Finished && budget > 0) budget -= advance(active, triangle, step);
  return unspent(active.stage == Stage.Finished, budget);
}

/** Does the next piece of a pass, and returns its work. */
function advance(active: ActiveSet, triangle: usize, step: usize): f64 {
  const columns = active.columns;
  if (active.stage == Stage.Factor) {
    if (!columns.isFactored) return columns.advance(active.columnNorms);
    columns.beginSolve(active.change, active.radiusLeft, active.accuracy);
    active.stage = Stage.Solve;
  } else {
    if (!columns.damped.isSolved) return columns.damped.advance();
    const damping = columns.endSolve(active.target);
    const gain = gainAt(active, triangle, active.target);
    const goesOn = isFinite(gain) && endPass(active, triangle, gain, damping) && --active.passesLeft > 0;
    if (goesOn) beginPass(active, triangle);
    else finish(active, isFinite(gain) ? damping : NaN, step);
  }
  return 4.0 * active.n * active.n;
}

/** Writes the step and the report, given the damping √λ. That is NaN if the point is out of range. */
function finish(active: ActiveSet, damping: f64, step: usize): void {
  const n = active.n;
  active.stage = Stage.Finished;
  active.predictedDecrease = active.decrease * active.unit;
  copy(n, active.point, step);
  multiplyEntries(n, active.scale, step, active.work);
  active.length = norm(n, active.work);
  active.onBoundary = f64(damping > 0 && active.length >= (1 - LENGTH_ACCURACY) * active.radius);
  active.multiplier = active.onBoundary ? damping * damping : 0;
  active.rank = active.columns.rank;
  if (isNaN(damping)) active.refuse(n, step);
}

function isValid(active: ActiveSet): bool {
  for (let j = 0; j < active.n; j++) {
    const scaling = get(active.scale, j);
    if (!(scaling > 0 && scaling < Infinity && get(active.lower, j) <= 0 && get(active.upper, j) >= 0)) return false;
  }
  return isFinite(active.unit) && isFinite(maxNorm(active.n, active.columnNorms));
}

function beginIteration(active: ActiveSet, triangle: usize): void {
  const n = active.n;
  fill(n, 0, active.point);
  copy(n, active.reduced, active.residual);
  active.accuracy = LENGTH_ACCURACY;
  for (let j = 0; j < n; j++) {
    const room = min(-get(active.lower, j), get(active.upper, j));
    const scaling = get(active.scale, j);
    set(active.freeScale, j, room > 0 && get(active.columnNorms, j) > 0 ? scaling : 0);
    if (room * scaling < (1 + LENGTH_ACCURACY) * active.radius) active.accuracy = BOUNDED_LENGTH_ACCURACY;
  }
  release(active, triangle, 0);
  active.decrease = 0;
  active.decreaseAtRelease = -1;
  active.idleReleases = 0;
  active.passesLeft = PASSES_PER_VARIABLE * n;
  beginPass(active, triangle);
}

/** Moves toward the target, whose gain is given, and changes the free set. Returns whether another pass is needed. */
function endPass(active: ActiveSet, triangle: usize, gain: f64, damping: f64): bool {
  // A target as good as the point is taken, since it matches the damping; its length is only so accurate.
  // One that lies uphill does so through what the rank decision left out, and independent columns leave out nothing.
  const uphill = gain < -2 * BOUNDED_LENGTH_ACCURACY * active.decrease;
  if (uphill && active.columns.removeDependent(active.freeScale)) return true;
  if (!uphill) {
    const blocked = firstBreakpoint(active);
    const fraction = blocked < 1 ? searchProjections(active, triangle, blocked) : 1;
    active.decrease = max(active.decrease + moveBy(active, triangle, fraction), 0);
    if (blocked < 1) return true;
  }
  active.idleReleases = active.decrease * (1 - EPSILON) > active.decreaseAtRelease ? 0 : active.idleReleases + 1;
  active.decreaseAtRelease = active.decrease;
  return active.idleReleases <= MAX_IDLE_RELEASES && release(active, triangle, damping);
}

/** Sets up the problem in the free variables, with its right side in `change`, and begins to factor their columns. */
function beginPass(active: ActiveSet, triangle: usize): void {
  const n = active.n;
  const fixedResidual = active.change;
  const fixedPart = active.work;
  copy(n, active.reduced, fixedResidual);
  for (let j = 0; j < n; j++) {
    const entry = get(active.freeScale, j) > 0 ? 0 : get(active.point, j);
    set(fixedPart, j, entry * get(active.scale, j));
    if (entry != 0) axpy(j + 1, entry, at(triangle, j * n), fixedResidual);
  }
  // With no radius left at all, there would be no finite multiplier to judge the fixed variables by.
  active.radiusLeft = max(distanceToBoundary(norm(n, fixedPart), 0, active.radius), EPSILON * active.radius);
  copy(n, active.point, active.target);
  active.columns.beginFactoring(triangle, active.freeScale, active.rankTolerance);
  active.stage = Stage.Factor;
}

/**
 * How far the model falls from the point to x, in the unit of decreases. As −eᵀ(Rs + c + e/2) with the change
 * e = R(x − s), it is no difference of two sums of squares, and is accurate however small it is.
 */
function gainAt(active: ActiveSet, triangle: usize, x: usize): f64 {
  const n = active.n;
  fill(n, 0, active.change);
  for (let j = 0; j < n; j++) axpy(j + 1, get(x, j) - get(active.point, j), at(triangle, j * n), active.change);
  combine(n, -1 / active.unit, active.residual, -0.5 / active.unit, active.change, active.work);
  return dot(n, active.change, active.work);
}

/** The bound that variable j heads for. */
function boundAhead(active: ActiveSet, j: i32): f64 {
  return get(get(active.target, j) < get(active.point, j) ? active.lower : active.upper, j);
}

/** The fraction of the way to the target at which variable j meets a bound, which is below 1; or else Infinity. */
function breakpoint(active: ActiveSet, j: i32): f64 {
  const from = get(active.point, j);
  const to = get(active.target, j);
  if (to >= get(active.lower, j) && to <= get(active.upper, j)) return Infinity;
  return min((boundAhead(active, j) - from) / (to - from), 1 - EPSILON);
}

function firstBreakpoint(active: ActiveSet): f64 {
  let first: f64 = Infinity;
  for (let j = 0; j < active.n; j++) first = min(first, breakpoint(active, j));
  return first;
}

/**
 * Sets the trial to the projection onto the bounds of the point at a fraction of the way, and returns its gain.
 * The bounds enclose 0, so projecting shortens every entry, and the trial stays in the region.
 */
function tryFraction(active: ActiveSet, triangle: usize, fraction: f64): f64 {
  for (let j = 0; j < active.n; j++) {
    const from = get(active.point, j);
    const to = get(active.target, j);
    const between = fraction == 1 ? to : from + fraction * (to - from);
    const inside = min(max(between, get(active.lower, j)), get(active.upper, j));
    set(active.trial, j, breakpoint(active, j) <= fraction ? boundAhead(active, j) : inside);
  }
  return gainAt(active, triangle, active.trial);
}

/** The longest of 1, ½, ¼, … whose projection beats the first breakpoint, so that many bounds can bind in one pass. */
function searchProjections(active: ActiveSet, triangle: usize, blocked: f64): f64 {
  const gainIfBlocked = tryFraction(active, triangle, blocked);
  for (let fraction: f64 = 1; fraction > blocked && fraction >= SHORTEST_PROJECTION; fraction /= 2) {
    if (tryFraction(active, triangle, fraction) > gainIfBlocked) return fraction;
  }
  return blocked;
}

/** Moves the point, and fixes the variables that bounds have stopped. Returns the gain. */
function moveBy(active: ActiveSet, triangle: usize, fraction: f64): f64 {
  const gain = tryFraction(active, triangle, fraction);
  for (let j = 0; j < active.n; j++) if (breakpoint(active, j) <= fraction) set(active.freeScale, j, 0);
  copy(active.n, active.trial, active.point);
  axpy(active.n, 1, active.change, active.residual);
  return gain;
}

/** Frees the fixed variables that can move down the gradient Rᵀ(Rs + c) + λD²s. Returns whether there were any. */
function release(active: ActiveSet, triangle: usize, damping: f64): bool {
  const n = active.n;
  // Slopes are taken along unit columns, in units of the terms that make up the residual.
  const size = active.unit + absoluteDot(n, active.columnNorms, active.point);
  const noise = <f64>n * EPSILON;
  scale(n, 1 / size, active.residual, active.work);
  let released = false;
  for (let j = 0; j < n; j++) {
    const columnNorm = get(active.columnNorms, j);
    if (get(active.freeScale, j) > 0 || columnNorm == 0) continue;
    const entry = get(active.point, j);
    const weight = damping * get(active.scale, j);
    const pull = entry == 0 ? 0 : (weight / columnNorm) * ((weight * entry) / size);
    const slope = dot(j + 1, at(triangle, j * n), active.work) / columnNorm + pull;
    if ((slope < -noise && entry < get(active.upper, j)) || (slope > noise && entry > get(active.lower, j))) {
      set(active.freeScale, j, get(active.scale, j));
      released = true;
    }
  }
  return released;
}
