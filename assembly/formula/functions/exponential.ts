// With x = k·ln 2/64 + r, eˣ is 2^(k/64)·eʳ: the first factor from a table, the second from a short polynomial (Tang,
// "Table-driven implementation of the exponential function in IEEE floating-point arithmetic").
import { orderedSum, orderedSumError, productError, sumError } from './extended';
import {
  add,
  atMost,
  both,
  cubic,
  entry,
  firstRow,
  heads,
  inBoth,
  isAbove,
  isBelow,
  mul,
  quintic,
  ROUNDER,
  secondRow,
  sub,
  tails,
  where,
  withSign,
} from './pairs';
import { EXP_SERIES, EXP_STEP, EXP_TABLE, EXPM1_SERIES } from './tables';

/** Up to this size of x, eˣ is well within the normal numbers. */
const ORDINARY: f64 = 700;
/** From this size on, eˣ is 0 or ∞. */
const SATURATED: f64 = 746;
/** From this size on, the lesser of eˣ and 1 is lost beside the greater. */
export const LOPSIDED: f64 = 40;
/** A power of two by which a result near the end of the range is moved inward. */
const INWARD: i64 = 128;

function isOrdinary(x: v128): bool {
  return inBoth(isBelow(f64x2.abs(x), ORDINARY));
}

export function exp(x: v128): v128 {
  return isOrdinary(x) ? inline.always(shiftedExp(x, both(0), i64x2.splat(0))) : expOfSum(x, both(0));
}

/** e^(x + xTail). The tail may be anything where x alone gives 0 or ∞. */
export function expOfSum(x: v128, xTail: v128): v128 {
  if (isOrdinary(x)) return inline.always(shiftedExp(x, xTail, i64x2.splat(0)));
  const isSaturated = isAbove(f64x2.abs(x), SATURATED);
  const isPositive = isAbove(x, 0);
  const shift = where(isPositive, i64x2.splat(-INWARD << 52), i64x2.splat(INWARD << 52));
  // Saturated lanes compute e⁰, since processors are slow to underflow, and the tails of a Gaussian are full of them.
  const moved = inline.always(shiftedExp(v128.andnot(x, isSaturated), v128.andnot(xTail, isSaturated), shift));
  return where(isSaturated, v128.and(isPositive, both(Infinity)), mul(moved, i64x2.sub(both(1), shift)));
}

/** e^(x + xTail), with `shift` added to its bits. */
function shiftedExp(x: v128, xTail: v128, shift: v128): v128 {
  const rounded = add(mul(x, entry(EXP_STEP, 0)), both(ROUNDER));
  const k = sub(rounded, both(ROUNDER));
  const r = sub(sub(x, mul(k, entry(EXP_STEP, 1))), sub(mul(k, entry(EXP_STEP, 2)), xTail));
  const scale = i64x2.add(powerOfTwo(rounded), shift);
  return add(scale, mul(scale, add(add(r, powerError(rounded)), mul(mul(r, r), cubic(r, EXP_SERIES, 0)))));
}

/** 2^(k/64) for the k in the low bits of `rounded`. */
function powerOfTwo(rounded: v128): v128 {
  const j = v128.and(rounded, i64x2.splat(63));
  return i64x2.add(heads(firstRow(EXP_TABLE, j), secondRow(EXP_TABLE, j)), i64x2.shl(v128.xor(rounded, j), 46));
}

/** The relative rounding error of that power. */
function powerError(rounded: v128): v128 {
  const j = v128.and(rounded, i64x2.splat(63));
  return tails(firstRow(EXP_TABLE, j), secondRow(EXP_TABLE, j));
}

export function expm1(x: v128): v128 {
  const y = withSign(extendedExpm1(atMost(f64x2.pmax(x, both(-LOPSIDED)), LOPSIDED)), x);
  const isLarge = isAbove(x, LOPSIDED);
  return v128.any_true(isLarge) ? where(isLarge, exp(x), y) : y;
}

/** eˣ − 1 with a tail, for x of ordinary size. */
export function extendedExpm1(x: v128): v128 {
  const rounded = add(mul(x, entry(EXP_STEP, 0)), both(ROUNDER));
  const k = sub(rounded, both(ROUNDER));
  const rough = sub(x, mul(k, entry(EXP_STEP, 1)));
  const excess = mul(k, entry(EXP_STEP, 2));
  const r = sub(rough, excess);
  const scale = powerOfTwo(rounded);
  const slip = add(sub(sub(rough, r), excess), powerError(rounded));
  const higher = add(add(slip, mul(slip, r)), mul(mul(r, r), inline.always(quintic(r, EXPM1_SERIES, 0))));
  // The terms scale − 1 and scale·r can cancel, so both are kept exact.
  const constant = add(scale, both(-1));
  const slope = mul(scale, r);
  const errors = add(add(sumError(scale, both(-1)), productError(scale, r)), orderedSumError(constant, slope));
  return orderedSum(add(constant, slope), add(errors, mul(scale, higher)));
}
