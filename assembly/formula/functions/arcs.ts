// The inverse trigonometric functions, each the angle of a point. With t ≤ 1 the ratio of its coordinates and c the
// nearest sixteenth, atan t = atan c + atan u for u = (t − c)/(1 + t·c): a table and a short polynomial.
import { orderedSum, quotient, rootWithSquare, tail } from './extended';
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
  ROUNDER,
  secondRow,
  sub,
  tails,
  timesSign,
  where,
} from './pairs';
import { ATAN_SERIES, ATAN_TABLE, HALF_PI } from './tables';

/** The remainder of a quotient underflows for a numerator much smaller than this. */
const SMALLEST_NUMERATOR: f64 = 1e-290;

/** The angle of (x, y), with the special cases of `Math.atan2`. The tails belong to |y| and |x|. */
function angle(y: v128, yTail: v128, x: v128, xTail: v128): v128 {
  const height = f64x2.abs(y);
  const width = f64x2.abs(x);
  const isSteep = f64x2.gt(height, width);
  const lesser = where(isSteep, width, height);
  const greater = where(isSteep, height, width);
  const ratio = quotient(lesser, where(isSteep, xTail, yTail), greater, where(isSteep, yTail, xTail));
  const tTail = v128.and(tail(), v128.and(isAbove(lesser, SMALLEST_NUMERATOR), isBelow(f64x2.abs(tail()), 1)));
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
  const head = orderedSum(add(mul(quarters, entry(HALF_PI, 0)), mul(sign, heads(first, second))), mul(sign, offset));
  return timesSign(add(head, add(add(tail(), mul(quarters, entry(HALF_PI, 1))), mul(sign, rest))), y);
}

export function atan2(y: v128, x: v128): v128 {
  return angle(y, both(0), x, both(0));
}

export function atan(x: v128): v128 {
  return atan2(x, both(1));
}

export function asin(x: v128): v128 {
  const width = rootWithSquare(1, -1, x);
  return angle(x, both(0), width, tail());
}

export function acos(x: v128): v128 {
  const height = rootWithSquare(1, -1, x);
  return angle(height, tail(), x, both(0));
}
