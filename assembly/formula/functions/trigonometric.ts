// With |x| = k·π/2 + r and |r| ≤ π/4, each function comes from the polynomials of sin r and cos r.
import { extendedProduct, orderedSum, orderedSumError, quotient, sum, tail, withTail } from './extended';
import { add, both, cubic, entry, isAbove, isBelow, mul, quintic, ROUNDER, sub, timesSign, where } from './pairs';
import { COS_SERIES, HALF_PI, QUARTER_TURN, SIN_SERIES, TURN_BITS } from './tables';

/** Up to this angle k has 20 bits, so that its products with the parts of π/2 are exact. */
const MODERATE: f64 = 1.6e6;

/** The last two bits of each lane are those of k. */
let quadrant = i64x2(0, 0);

/**
 * Returns r with a tail, and sets `quadrant`, for x ≥ 0 (Cody and Waite, "Software manual for the elementary
 * functions").
 */
function reduce(x: v128): v128 {
  const rounded = add(mul(x, entry(QUARTER_TURN, 0)), both(ROUNDER));
  const minusK = sub(both(ROUNDER), rounded);
  const first = add(x, mul(minusK, entry(QUARTER_TURN, 1)));
  const second = mul(minusK, entry(QUARTER_TURN, 2));
  const third = mul(minusK, entry(QUARTER_TURN, 3));
  const rough = add(first, second);
  let r = add(rough, third);
  let rest = add(
    add(orderedSumError(first, second), mul(minusK, entry(QUARTER_TURN, 4))),
    orderedSumError(rough, third),
  );
  quadrant = rounded;
  const isHuge = v128.and(isAbove(x, MODERATE), isBelow(x, Infinity));
  if (v128.any_true(isHuge)) {
    r = where(isHuge, reduceHuge(where(isHuge, x, both(MODERATE)), isHuge), r);
    rest = where(isHuge, tail(), rest);
  }
  return withTail(r, rest);
}

/** The same for angles of any size from `MODERATE` on. Only the lanes of the mask are set in `quadrant`. */
function reduceHuge(x: v128, mask: v128): v128 {
  const first = fractionOfTurn(i64x2.extract_lane(x, 0));
  const second = fractionOfTurn(i64x2.extract_lane(x, 1));
  const high = v128.shuffle<i64>(first, second, 0, 2);
  const low = v128.shuffle<i64>(first, second, 1, 3);
  // An eighth of a turn more, which is taken off again below, rounds k to the nearest.
  const advanced = i64x2.add(high, i64x2.splat(1 << 61));
  quadrant = where(mask, i64x2.shr_u(advanced, 62), quadrant);
  // The 126 bits after k, in quarter turns: 52, 52 and 22 of them.
  const leading = sub(leadingBits(i64x2.shl(advanced, 2)), both(0.5));
  const middle = leadingBits(v128.or(i64x2.shl(high, 54), i64x2.shr_u(low, 10)));
  const trailing = leadingBits(i64x2.shl(low, 42));
  const head = sum(leading, mul(middle, both(f64.EPSILON)));
  const rest = add(tail(), mul(trailing, both(f64.EPSILON * f64.EPSILON)));
  const r = extendedProduct(head, rest, entry(HALF_PI, 0), entry(HALF_PI, 1));
  return orderedSum(r, tail());
}

/** The top 52 bits of each lane as a binary fraction. */
function leadingBits(bits: v128): v128 {
  return sub(v128.or(i64x2.shr_u(bits, 12), both(1)), both(1));
}

/**
 * The first 128 bits after the point of x/2π, high word first. With x = m·2ᵉ for a whole m, only the bits of 1/2π
 * beyond the e-th matter (Payne and Hanek, "Radian reduction for trigonometric functions").
 */
function fractionOfTurn(bits: u64): v128 {
  const e = <i32>(bits >> 52) - 1075;
  const mLow = bits & 0xffffffff;
  const mHigh = ((bits >> 32) & 0xfffff) | 0x100000;
  let high: u64 = 0;
  let low: u64 = 0;
  let carry: u64 = 0;
  // Long multiplication by six words of 32 bits, from the last. Each digit enters the result from above.
  for (let word = 5; word >= 0; word--) {
    const address = TURN_BITS + <usize>(((e >> 5) + 1 + word) << 2);
    const factor = (rotl<u64>(load<u64>(address), 32) << u64(e & 31)) >> 32;
    const column = mLow * factor + (carry & 0xffffffff);
    carry = (carry >> 32) + (column >> 32) + mHigh * factor;
    low = (low >> 32) | (high << 32);
    high = (high >> 32) | (column << 32);
  }
  return i64x2(high, low);
}

/** sin(r + rTail) − r. */
function sineRest(r: v128, rTail: v128): v128 {
  const z = mul(r, r);
  const z2 = mul(z, z);
  const series = add(cubic(z, SIN_SERIES, 0), mul(mul(z2, z2), cubic(z, SIN_SERIES, 4)));
  return add(mul(mul(z, r), series), mul(rTail, sub(both(1), mul(z, both(0.5)))));
}

/** cos(r + rTail), as a head and a rest that is not yet small. */
function cosine(r: v128, rTail: v128): v128 {
  const z = mul(r, r);
  const quadraticTerm = mul(z, both(-0.5));
  const rest = sub(orderedSumError(both(1), quadraticTerm), mul(r, rTail));
  return withTail(add(both(1), quadraticTerm), add(rest, mul(mul(z, z), quintic(z, COS_SERIES, 0))));
}

function isOdd(k: v128): v128 {
  return i64x2.neg(v128.and(k, i64x2.splat(1)));
}

/** The cosine is the sine a quarter turn later, and even. */
export function sinOrCos(x: v128, isCosine: bool): v128 {
  const r = inline.always(reduce(f64x2.abs(x)));
  const rTail = tail();
  const k = i64x2.add(quadrant, i64x2.splat(i64(isCosine)));
  const sine = add(r, inline.always(sineRest(r, rTail)));
  const head = inline.always(cosine(r, rTail));
  const y = timesSign(where(isOdd(k), add(head, tail()), sine), i64x2.shl(k, 62));
  return isCosine ? y : timesSign(y, x);
}

export function tan(x: v128): v128 {
  const r = reduce(f64x2.abs(x));
  const rTail = tail();
  const s = orderedSum(r, sineRest(r, rTail));
  const sTail = tail();
  const c = orderedSum(cosine(r, rTail), tail());
  const cTail = tail();
  const swap = isOdd(quadrant);
  const head = quotient(where(swap, c, s), where(swap, cTail, sTail), where(swap, s, c), where(swap, sTail, cTail));
  return timesSign(add(head, tail()), v128.xor(x, swap));
}
