// With x = 2ᵏ·z and √½ ≤ z < √2, let j be the integer nearest 128/z. Then r = z·j/128 − 1 is so small that it is exact,
// and ln x = k·ln 2 + ln(128/j) + ln(1 + r): a table and a short polynomial.
import { expOfSum } from './exponential';
import { extendedProduct, orderedSum, orderedSumError, productError, sum, tail, upperHalf, withTail } from './extended';
import {
  add,
  both,
  div,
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
  timesSign,
  where,
} from './pairs';
import { LN2, LOG10_E, LOG2_E, LOG_SERIES, LOG_TABLE } from './tables';

/** Where row 0 of the table would be: it starts at j = 91. */
const ROWS: usize = LOG_TABLE - 91 * 16;
/** Under this size, the terms of a series beyond x² are lost in rounding. */
export const TINY: f64 = 1e-9;
const TWO_TO_52: f64 = 4503599627370496;

/**
 * ln x with a tail, to about 60 bits, or to 68 if `isPrecise`. Any x gives finite results, which mean something if x is
 * positive and finite.
 */
function logarithm(x: v128, isPrecise: bool): v128 {
  let bias = both(ROUNDER + 1023);
  const isSubnormal = isBelow(x, f64.MIN_NORMAL_VALUE);
  if (v128.any_true(isSubnormal)) {
    x = where(isSubnormal, mul(x, both(TWO_TO_52)), x);
    bias = add(bias, v128.and(isSubnormal, both(52)));
  }
  const lowest = both(Math.SQRT1_2);
  const bits = i64x2.add(x, i64x2.splat(reinterpret<i64>(1.0) - reinterpret<i64>(Math.SQRT1_2)));
  const k = sub(v128.or(i64x2.shr_u(bits, 52), both(ROUNDER)), bias);
  const z = i64x2.add(v128.and(bits, i64x2.splat((1 << 52) - 1)), lowest);
  const j = add(div(both(1), z), both(ROUNDER / 128));
  const inverse = sub(j, both(ROUNDER / 128));
  const high = upperHalf(z);
  const r = add(sub(mul(high, inverse), both(1)), mul(sub(z, high), inverse));
  const first = firstRow(ROWS, j);
  const second = secondRow(ROWS, j);
  const coarse = add(mul(k, entry(LN2, 0)), heads(first, second));
  const head = add(coarse, r);
  const square = mul(r, r);
  const higher = mul(mul(square, r), inline.always(quintic(r, LOG_SERIES, 0)));
  const rest = add(add(mul(k, entry(LN2, 1)), tails(first, second)), orderedSumError(coarse, r));
  const quadraticTerm = mul(square, both(-0.5));
  if (!isPrecise) return withTail(head, add(add(rest, quadraticTerm), higher));
  const errors = add(mul(productError(r, r), both(-0.5)), orderedSumError(head, quadraticTerm));
  return orderedSum(add(head, quadraticTerm), add(add(rest, errors), higher));
}

/** y where x is positive and finite, and elsewhere what any logarithm of x is. */
function withLimits(x: v128, y: v128): v128 {
  const isOrdinary = v128.and(isAbove(x, 0), isBelow(x, Infinity));
  if (inBoth(isOrdinary)) return y;
  return where(isOrdinary, y, where(f64x2.eq(x, both(0)), both(-Infinity), f64x2.sqrt(x)));
}

export function log(x: v128): v128 {
  const head = inline.always(logarithm(x, false));
  return withLimits(x, add(head, tail()));
}

/** ln x + addend, rounded once. The addend is small beside the result. */
export function logPlus(x: v128, addend: v128): v128 {
  const head = logarithm(x, false);
  return withLimits(x, add(head, add(tail(), addend)));
}

export function log1p(x: v128): v128 {
  const shifted = sum(both(1), x);
  const y = logPlus(shifted, div(tail(), shifted));
  return where(isBelow(f64x2.abs(x), TINY), sub(x, mul(mul(x, x), both(0.5))), y);
}

export function log2(x: v128): v128 {
  return scaledLog(x, LOG2_E);
}

export function log10(x: v128): v128 {
  return scaledLog(x, LOG10_E);
}

function scaledLog(x: v128, factor: usize): v128 {
  const natural = logarithm(x, false);
  const head = extendedProduct(natural, tail(), entry(factor, 0), entry(factor, 1));
  return withLimits(x, add(head, tail()));
}

/** xʸ as JavaScript has it, where (±1)^±∞ and 1^NaN are NaN. Those and most other special cases follow from y·ln|x|. */
export function pow(x: v128, y: v128): v128 {
  const size = f64x2.abs(x);
  // The exponent multiplies the error of the logarithm by up to 745.
  const head = withLimits(size, logarithm(size, true));
  let power = expOfSum(mul(y, head), add(productError(y, head), mul(y, tail())));
  if (i64x2.bitmask(x)) {
    const half = mul(y, both(0.5));
    const isWhole = f64x2.eq(f64x2.trunc(y), y);
    const isOdd = v128.and(isWhole, f64x2.ne(f64x2.trunc(half), half));
    const isComplex = v128.andnot(v128.and(isBelow(x, 0), isAbove(x, -Infinity)), isWhole);
    power = where(isComplex, both(NaN), timesSign(power, v128.and(x, isOdd)));
  }
  return where(f64x2.eq(y, both(0)), both(1), power);
}
