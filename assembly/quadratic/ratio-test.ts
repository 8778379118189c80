// How far a direction stays feasible, and which constraint ends it.
//
// Constraints that are reached together within rounding are tied (Harris, "Pivot Selection Methods of the Devex LP
// Code"). The tie goes to the one that would be first if every limit were moved out by a different, infinitely small
// amount. That problem has no degenerate vertex, so steps of no length cannot cycle (Wolfe, "A Technique for Resolving
// Degeneracy in Linear Programming"), and the choice favours constraints that the direction meets squarely.
import { multiplyVector } from '../dense/matrix-vector';
import { at, get, set } from '../memory';
import { absoluteDot, axpy, fill, maxNorm } from '../vector';
import { Program, ROUNDING, SIGNIFICANT } from './program';

export const NONE = -1;

/** Bounds are moved out less than rows, so they win ties: they hold exactly, and keep their slope out of the rows. */
const BOUND_PERTURBATION: f64 = 1e-3;

/** Its multiples have fractional parts that are all different and evenly spread. */
const GOLDEN_RATIO: f64 = 0.6180339887498949;

/** Sets the rows' part of (v, Av). */
export function applyRows(qp: Program, v: usize): void {
  multiplyVector(qp.m, qp.n, qp.rows, qp.n, v, at(v, qp.n));
}

/** The magnitude of the terms of constraint c at a point or along a direction. */
export function termsOf(qp: Program, c: i32, v: usize): f64 {
  return c < qp.n ? abs(get(v, c)) : absoluteDot(qp.n, qp.normal(c), v);
}

/** The first constraint that a step of up to `longest` along `rate` would violate, or NONE. Sets `reach`. */
export function findBlocking(qp: Program, longest: f64): i32 {
  const count = qp.n + qp.m;
  const roundoff = SIGNIFICANT * ROUNDING * maxNorm(qp.n, qp.rate);
  let allowed = longest;
  for (let c = 0; c < count; c++) {
    set(qp.reach, c, Infinity);
    const rate = get(qp.rate, c);
    if (get(qp.side, c) != 0 || get(qp.isDependent, c) != 0 || abs(rate) <= roundoff) continue;
    const reach = (qp.limit(c, rate) - get(qp.value, c)) / rate;
    if (!(reach < allowed)) continue;
    const noise = ROUNDING * termsOf(qp, c, qp.rate);
    if (abs(rate) <= noise) continue;
    set(qp.reach, c, max(reach, 0));
    const tolerance = (ROUNDING / 4) * termsOf(qp, c, qp.extent) + (max(reach, 0) * noise) / 4;
    allowed = min(allowed, max(reach + tolerance / abs(rate), 0));
    // Leaves room for the ties at a step of zero.
    allowed = max(allowed, f64.MIN_VALUE);
  }
  if (allowed == longest) return NONE;
  let blocking = NONE;
  let first = Infinity;
  for (let c = 0; c < count; c++) {
    if (get(qp.reach, c) > allowed || !(perturbedReach(qp, c) <= first)) continue;
    first = perturbedReach(qp, c);
    blocking = c;
  }
  return blocking;
}

/** Moves along `rate` up to the blocking constraint, or by a whole step if there is NONE. */
export function advance(qp: Program, blocking: i32): void {
  const n = qp.n;
  const length = blocking == NONE ? 1 : get(qp.reach, blocking);
  let isProgress = false;
  const negligible = SIGNIFICANT * maxNorm(n, qp.extent);
  for (let j = 0; j < n; j++) {
    const rate = get(qp.rate, j);
    const side = j == blocking ? rate : blocking == NONE ? get(qp.side, j) : 0;
    const moved = max(get(qp.low, j), min(get(qp.value, j) + length * rate, get(qp.high, j)));
    set(qp.value, j, side != 0 ? qp.limit(j, side) : moved);
    set(qp.extent, j, max(get(qp.extent, j), abs(moved)));
    if (abs(length * rate) > negligible) isProgress = true;
  }
  applyRows(qp, qp.value);
  if (isProgress) forgetStall(qp);
  else if (blocking != NONE) axpy(n + qp.m, perturbedReach(qp, blocking), qp.rate, qp.drift);
}

export function forgetStall(qp: Program): void {
  fill(qp.n + qp.m, 0, qp.drift);
  fill(qp.n + qp.m, 0, qp.isSettled);
}

function perturbedReach(qp: Program, c: i32): f64 {
  const spread = GOLDEN_RATIO * <f64>c;
  const perturbation = (1 + spread - floor(spread)) * (c < qp.n ? BOUND_PERTURBATION : 1);
  const rate = get(qp.rate, c);
  return max((copysign(perturbation, rate) - get(qp.drift, c)) / rate, 0);
}
