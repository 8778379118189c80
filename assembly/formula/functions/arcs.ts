// The inverse trigonometric functions. Each is reduced to a small angle, which is added to a multiple of π/2.
import { orderedSumError, productError, rootError } from './extended';
import {
  add,
  both,
  cubic,
  div,
  entry,
  firstRow,
  heads,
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
import { ASIN_SERIES, ATAN_SERIES, ATAN_TABLE, HALF_PI } from './tables';

/** The remainder of a quotient underflows for a numerator much smaller than this. */
const SMALLEST_NUMERATOR: f64 = 1e-290;

/** quarters·π/2 + factor·(coarse + fine + rest), rounded once, for a short `coarse` and a factor of ±1 or ±2. */
function turned(quarters: v128, factor: v128, coarse: v128, fine: v128, rest: v128): v128 {
  const base = add(mul(quarters, entry(HALF_PI, 0)), mul(factor, coarse));
  const offset = mul(factor, fine);
  const small = add(mul(quarters, entry(HALF_PI, 1)), mul(factor, rest));
  return add(add(base, offset), add(orderedSumError(base, offset), small));
}

/**
 * With t ≤ 1 the ratio of the coordinates and c the nearest sixteenth, atan t = atan c + atan u for
 * u = (t − c)/(1 + t·c): a table and a short polynomial. The special cases are those of `Math.atan2`.
 */
export function atan2(y: v128, x: v128): v128 {
  const height = f64x2.abs(y);
  const width = f64x2.abs(x);
  const isSteep = f64x2.gt(height, width);
  const lesser = where(isSteep, width, height);
  const greater = where(isSteep, height, width);
  const ratio = div(lesser, greater);
  const error = div(sub(sub(lesser, mul(ratio, greater)), productError(ratio, greater)), greater);
  const tTail = v128.and(error, v128.and(isAbove(lesser, SMALLEST_NUMERATOR), isBelow(f64x2.abs(error), 1)));
  // 0/0 counts as 0, and ∞/∞ as 1.
  const t = where(f64x2.eq(height, width), v128.and(isAbove(width, 0), both(1)), ratio);

  // In this order of operands, NaN gives 1, and so a row of the table.
  const j = add(f64x2.pmin(both(1), t), both(ROUNDER / 16));
  const c = sub(j, both(ROUNDER / 16));
  const first = firstRow(ATAN_TABLE, j);
  const second = secondRow(ATAN_TABLE, j);
  // u is the exact t − c and a small correction, whose rounding does no harm.
  const offset = sub(t, c);
  const tc = mul(t, c);
  const correction = div(sub(tTail, mul(offset, tc)), add(both(1), tc));
  const u = add(offset, correction);
  const z = mul(u, u);
  const rest = add(add(tails(first, second), correction), mul(mul(u, z), cubic(z, ATAN_SERIES, 0)));

  // By the octant, the angle is atan t, π/2 ∓ atan t or π − atan t.
  const isLeft = i64x2.lt_s(x, i64x2.splat(0));
  const quarters = where(isSteep, both(1), v128.and(isLeft, both(2)));
  const sign = timesSign(both(1), v128.xor(isSteep, isLeft));
  return timesSign(inline.always(turned(quarters, sign, heads(first, second), offset, rest)), y);
}

/** quarters·π/2 + factor·asin s, where s is `size` up to ½, and beyond it √((1 − size)/2), the sine of ½·acos size. */
function withArcsine(quarters: v128, factor: v128, size: v128): v128 {
  const isOuter = isAbove(size, 0.5);
  const z = where(isOuter, mul(sub(both(1), size), both(0.5)), mul(size, size));
  const root = f64x2.sqrt(z);
  const s = where(isOuter, root, size);
  const z2 = mul(z, z);
  const z4 = mul(z2, z2);
  const upper = add(cubic(z, ASIN_SERIES, 4), mul(z4, inline.always(quintic(z, ASIN_SERIES, 8))));
  const series = add(cubic(z, ASIN_SERIES, 0), mul(z4, upper));
  const rest = add(mul(mul(s, z), series), v128.and(isOuter, inline.always(rootError(root, z, both(0)))));
  return inline.always(turned(quarters, factor, both(0), s, rest));
}

export function asin(x: v128): v128 {
  const size = f64x2.abs(x);
  const isOuter = isAbove(size, 0.5);
  return timesSign(withArcsine(v128.and(isOuter, both(1)), where(isOuter, both(-2), both(1)), size), x);
}

export function acos(x: v128): v128 {
  const size = f64x2.abs(x);
  const isOuter = isAbove(size, 0.5);
  const quarters = where(isOuter, v128.and(isBelow(x, 0), both(2)), both(1));
  return withArcsine(quarters, timesSign(where(isOuter, both(2), both(-1)), x), size);
}
