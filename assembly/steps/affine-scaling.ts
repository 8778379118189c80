// A dogleg step for the conic model of conic.ts that stays inside the box lower ≤ s ≤ upper, by the scaling of Coleman
// and Li, "An Interior Trust Region Approach for Nonlinear Minimization Subject to Bounds". D_i is the distance to the
// bound that −g_i heads for, or 1 if there is none. A variable with D_i = 0 does not move.
import { cholesky } from '../dense/cholesky';
import { gram } from '../dense/product';
import { solveLower, solveLowerTransposed } from '../dense/triangular';
import { at, EPSILON, get, set } from '../memory';
import { axpy, combine, copy, dot, fill, multiplyEntries, norm, scale } from '../vector';
import { conicValue, findNewtonPoint, quotient } from './conic';
import { factoredMultiply } from './factored-bfgs';
import { distanceToBoundary, normalize } from './geometry';
import { Report } from './report';

/** A step goes at least this fraction of the way to a bound that stops it. The value is Coleman and Li's. */
const STEP_BACK: f64 = 0.99995;

/** κ_c of Zhao's (2.14): the fraction of the Cauchy point's decrease that a step must predict. */
const CAUCHY_FRACTION: f64 = 0.1;

/** The model counts as infinite where 1 − aᵀs is below this. */
const POLE_MARGIN: f64 = 1e-8;

const HEADER_ENTRIES = 6;

/** Takes 6 + n(n + 8) entries: the report, 8 vectors and a matrix. */
@unmanaged
class AffineScaling extends Report {
  n: i32;

  /** Newton's step for Dg = 0 on the quadratic model. It follows the fields, where the binding reads it. */
  get newton(): usize {
    return this.vector(0);
  }

  /** −Dg, of unit length. */
  get descent(): usize {
    return this.vector(1);
  }

  /** The diagonal of S, for the region ‖Ss‖ ≤ radius. */
  get weights(): usize {
    return this.vector(2);
  }

  /** The curvature that the bounds add: |g_i|/D_i, which is infinite for a variable that cannot move. */
  get barrier(): usize {
    return this.vector(3);
  }

  get horizon(): usize {
    return this.vector(4);
  }

  get cauchy(): usize {
    return this.vector(5);
  }

  get leg(): usize {
    return this.vector(6);
  }

  get work(): usize {
    return this.vector(7);
  }

  get system(): usize {
    return this.vector(8);
  }

  /** ‖Sv‖. Leaves Sv in `work`. */
  measure(v: usize): f64 {
    multiplyEntries(this.n, this.weights, v, this.work);
    return norm(this.n, this.work);
  }

  private vector(index: i32): usize {
    return at(changetype<usize>(this), HEADER_ENTRIES + index * this.n);
  }
}

/**
 * Finds the two directions at a point, in O(n³) work if there are bounds. S is D^(−1/2) with
 * `shapesRegion`, and else I. D_i is at most `farthest`. Returns whether Newton's step is left to
 * `affineScalingNewton`.
 */
export function affineScalingPrepare(
  state: usize,
  n: i32,
  r: usize,
  g: usize,
  lower: usize,
  upper: usize,
  farthest: f64,
  shapesRegion: bool,
): bool {
  const self = changetype<AffineScaling>(state);
  self.n = n;
  let hasBounds = false;
  for (let i = 0; i < n; i++) {
    const slope = get(g, i);
    const room = min(slope < 0 ? Infinity : -get(lower, i), slope > 0 ? Infinity : get(upper, i));
    const distance = room < Infinity ? min(room, farthest) : 1;
    const barrier = room > 0 ? abs(slope) / room : Infinity;
    const moves = barrier < Infinity;
    set(self.barrier, i, barrier);
    set(self.descent, i, moves ? -distance * slope : 0);
    set(self.weights, i, shapesRegion && moves ? 1 / sqrt(distance) : 1);
    if (isFinite(get(lower, i)) || isFinite(get(upper, i))) hasBounds = true;
  }
  normalize(n, self.descent, self.descent);
  if (hasBounds) formSystem(self, r);
  else findNewtonPoint(n, r, g, self.newton);
  return hasBounds;
}

/**
 * The point where the path from 0 through the Cauchy point to the Newton point leaves the region, or its end. The
 * horizon is first shortened to radius·‖a‖ ≤ `reach`. The report's length is ‖s‖.
 */
export function affineScalingStep(
  state: usize,
  r: usize,
  g: usize,
  a: usize,
  lower: usize,
  upper: usize,
  reach: f64,
  radius: f64,
  step: usize,
): void {
  const self = changetype<AffineScaling>(state);
  const n = self.n;
  self.clear(n, step);
  if (dot(n, g, self.descent) == 0) return;
  const fraction = reach / (radius * norm(n, a));
  scale(n, fraction < 1 ? fraction : 1, a, self.horizon);

  const isCauchyCut = findCauchyPoint(self, r, g, lower, upper, radius);
  findEnd(self, lower, upper, radius, step);
  self.onBoundary = f64(self.measure(step) > radius);
  if (self.onBoundary) cutAtRadius(self, radius, step);
  self.predictedDecrease = decreaseAt(self, r, g, step);
  const cauchyDecrease = decreaseAt(self, r, g, self.cauchy);
  if (!(self.predictedDecrease >= CAUCHY_FRACTION * cauchyDecrease)) {
    copy(n, self.cauchy, step);
    self.predictedDecrease = cauchyDecrease;
    self.onBoundary = f64(isCauchyCut);
  }
  self.length = norm(n, step);
  if (!isFinite(self.length) || !isFinite(self.predictedDecrease)) self.refuse(n, step);
}

/**
 * Forms B = RᵀR. Until Newton's step is found, `cauchy` keeps the diagonal of B, and `leg` the fixed part of the step.
 */
function formSystem(self: AffineScaling, r: usize): void {
  const n = self.n;
  gram(n, n, r, self.system);
  // The factor makes up for the rounding of RᵀR, which could leave it indefinite.
  for (let i = 0; i < n; i++) set(self.cauchy, i, get(self.system, i * n + i) * (1 + <f64>n * EPSILON));
  fill(n, 0, self.leg);
}

/**
 * Solves (B + diag(|g|/D))s = −g, which is Coleman and Li's system without the factors D^½, so D needs no floor. The
 * variables that s takes beyond a bound are fixed on it for the next call. Returns whether s is final.
 */
export function affineScalingNewton(state: usize, r: usize, g: usize, lower: usize, upper: usize): bool {
  const self = changetype<AffineScaling>(state);
  const n = self.n;
  const s = self.newton;
  const system = self.system;
  const diagonal = self.cauchy;
  const fixed = self.leg;
  factoredMultiply(n, r, fixed, s);
  for (let i = 0; i < n; i++) {
    const row = at(system, i * n);
    const isFixed = get(self.barrier, i) == Infinity;
    // The factorization leaves B above the diagonal.
    for (let j = 0; j < i; j++) set(row, j, isFixed || get(self.barrier, j) == Infinity ? 0 : get(system, j * n + i));
    set(row, i, isFixed ? 1 : get(diagonal, i) + get(self.barrier, i));
    set(s, i, isFixed ? get(fixed, i) : -get(g, i) - get(s, i));
  }
  if (cholesky(n, system, n)) {
    fill(n, NaN, s);
    return true;
  }
  solveLower(n, system, n, s);
  solveLowerTransposed(n, system, n, s);
  let isInside = true;
  for (let i = 0; i < n; i++) {
    const bound = boundAlong(s, lower, upper, i);
    if (!(abs(get(s, i)) > abs(bound))) continue;
    set(self.barrier, i, Infinity);
    set(fixed, i, bound);
    isInside = false;
  }
  return isInside;
}

/** The model's minimizer along −Dg within the region and short of the bounds. Returns whether the region ends it. */
function findCauchyPoint(self: AffineScaling, r: usize, g: usize, lower: usize, upper: usize, radius: f64): bool {
  const n = self.n;
  const p = self.descent;
  const slope = dot(n, g, p);
  const conicCurvature = quotient(n, r, p, self.work) - slope * dot(n, self.horizon, p);
  const longest = radius / self.measure(p);
  let length = min(conicCurvature > 0 ? -slope / conicCurvature : Infinity, longest);
  let toBound = Infinity;
  for (let i = 0; i < n; i++) if (get(p, i) != 0) toBound = min(toBound, boundAlong(p, lower, upper, i) / get(p, i));
  if (length >= toBound) length = STEP_BACK * toBound;
  scale(n, length, p, self.cauchy);
  return length == longest;
}

/** The conic Newton point, with each entry that would reach its bound stopped short of it. */
function findEnd(self: AffineScaling, lower: usize, upper: usize, radius: f64, out: usize): void {
  const n = self.n;
  const denominator = 1 + dot(n, self.horizon, self.newton);
  // Without a minimum on this side of the pole, the model falls all along the direction.
  scale(n, denominator > POLE_MARGIN ? 1 / denominator : (2 * radius) / self.measure(self.newton), self.newton, out);
  const fraction = max(STEP_BACK, 1 - norm(n, out));
  for (let i = 0; i < n; i++) {
    const bound = boundAlong(out, lower, upper, i);
    if (abs(get(out, i)) >= abs(bound)) set(out, i, fraction * bound);
  }
}

/** Moves `end` back towards the Cauchy point until it is on the boundary of the region. */
function cutAtRadius(self: AffineScaling, radius: f64, end: usize): void {
  const n = self.n;
  combine(n, 1, end, -1, self.cauchy, end);
  multiplyEntries(n, self.weights, end, self.leg);
  const legLength = normalize(n, self.leg, self.leg);
  const start = min(self.measure(self.cauchy), radius);
  const distance = distanceToBoundary(start, dot(n, self.work, self.leg), radius);
  scale(n, min(distance / legLength, 1), end, end);
  axpy(n, 1, self.cauchy, end);
}

function decreaseAt(self: AffineScaling, r: usize, g: usize, s: usize): f64 {
  const isBeforePole = 1 - dot(self.n, self.horizon, s) > POLE_MARGIN;
  return isBeforePole ? -conicValue(self.n, r, g, self.horizon, s, self.work) : -Infinity;
}

function boundAlong(direction: usize, lower: usize, upper: usize, i: i32): f64 {
  return get(get(direction, i) < 0 ? lower : upper, i);
}
