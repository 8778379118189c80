// Near 0, erf is a polynomial. Elsewhere erfc x = exp(h(x) − x²), where h varies slowly and is a polynomial in each of
// 20 pieces. The exponent has extended precision, so the relative error stays small in the far tail.
import { expOfSum } from './exponential';
import { productError, sumError } from './extended';
import { add, atMost, both, heads, inBoth, isBelow, mul, quintic, sub, tails, timesSign, where } from './pairs';
import { ERF_SERIES, ERFC_PIECES } from './tables';

/** The reach of the polynomial of erf. Beyond it erfc is under 0.29, so 1 − erfc loses nothing. */
const CENTRAL: f64 = 0.75;
/** From here on erfc is 0. */
const VANISHED: f64 = 28;
/** From here on erf is 1. */
const SATURATED: f64 = 6;
const PIECE_BYTES = 128;

/** erfc x for x ≥ 0. */
function upperTail(x: v128): v128 {
  // A piece is named by the exponent of 1 + x and the next two bits. In this order of operands, NaN gives the last.
  const key = i64x2.shr_u(add(f64x2.pmin(both(VANISHED), x), both(1)), 50);
  const first = ERFC_PIECES + <usize>((i32x4.extract_lane(key, 0) - 4 * 1023) * PIECE_BYTES);
  const second = ERFC_PIECES + <usize>((i32x4.extract_lane(key, 2) - 4 * 1023) * PIECE_BYTES);
  const middle = sub(v128.or(i64x2.shl(key, 50), i64x2.splat(1 << 49)), both(1));
  x = atMost(x, VANISHED);
  const d = sub(x, middle);
  const d2 = mul(d, d);
  let series = both(0);
  for (let offset: usize = PIECE_BYTES - 16; offset > 0; offset -= 16) {
    const a = v128.load(first + offset);
    const b = v128.load(second + offset);
    series = add(mul(series, d2), add(heads(a, b), mul(d, tails(a, b))));
  }
  const square = f64x2.neg(mul(x, x));
  const constant = heads(v128.load(first), v128.load(second));
  const coarse = add(square, constant);
  const fine = mul(d, series);
  const rest = add(sub(tails(v128.load(first), v128.load(second)), productError(x, x)), sumError(square, constant));
  return expOfSum(add(coarse, fine), add(rest, sumError(coarse, fine)));
}

export function erf(x: v128): v128 {
  const size = f64x2.abs(x);
  const z = mul(x, x);
  const z3 = mul(mul(z, z), z);
  const series = inline.always(add(quintic(z, ERF_SERIES, 0), mul(mul(z3, z3), quintic(z, ERF_SERIES, 6))));
  const central = add(x, mul(x, series));
  const isCentral = isBelow(size, CENTRAL);
  if (inBoth(isCentral)) return central;
  return where(isCentral, central, timesSign(sub(both(1), upperTail(atMost(size, SATURATED))), x));
}

export function erfc(x: v128): v128 {
  const y = upperTail(f64x2.abs(x));
  return where(isBelow(x, 0), sub(both(2), y), y);
}
