// The hyperbolic functions from E = eˣ − 1, and their inverses from the logarithm, all in extended precision.
import { expOfSum, extendedExpm1, LOPSIDED } from './exponential';
import { productError, quotient, rootError, sum, sumError, tail } from './extended';
import { logPlus, TINY } from './logarithm';
import { add, atMost, both, div, entry, isAbove, isBelow, mul, sub, timesSign, where } from './pairs';
import { LN2 } from './tables';

/** From this size on, √(x² ± 1) is x. */
const HUGE: f64 = 1e9;

/** E/(E + c). */
function quotientBySum(e: v128, eTail: v128, c: f64): v128 {
  const denominator = sum(e, both(c));
  return quotient(e, eTail, denominator, add(tail(), eTail));
}

/** (eˣ + sign·e⁻ˣ)/2 for x ≥ 0, as (E − sign·E/(E + 1) + 1 + sign)/2. */
function halfSum(x: v128, sign: f64): v128 {
  const e = extendedExpm1(atMost(x, LOPSIDED));
  const eTail = tail();
  const ratio = quotientBySum(e, eTail, 1);
  let rest = sub(eTail, mul(both(sign), tail()));
  let head = sum(e, mul(both(-sign), ratio));
  rest = add(rest, tail());
  head = sum(head, both(1 + sign));
  const y = mul(add(head, add(rest, tail())), both(0.5));
  const isLarge = isAbove(x, LOPSIDED);
  // Halving in the exponent keeps the results for which eˣ itself overflows.
  return v128.any_true(isLarge) ? where(isLarge, expOfSum(sub(x, entry(LN2, 0)), f64x2.neg(entry(LN2, 1))), y) : y;
}

/** For an odd function of slope 1 at 0, its value at x from that at |x|. */
function odd(x: v128, y: v128): v128 {
  return where(isBelow(f64x2.abs(x), TINY), x, timesSign(y, x));
}

export function sinh(x: v128): v128 {
  return odd(x, halfSum(f64x2.abs(x), -1));
}

export function cosh(x: v128): v128 {
  return halfSum(f64x2.abs(x), 1);
}

export function tanh(x: v128): v128 {
  const e = extendedExpm1(atMost(f64x2.abs(add(x, x)), LOPSIDED));
  const head = quotientBySum(e, tail(), 2);
  return odd(x, add(head, tail()));
}

/** ln(x + √(x² + one)) for x ≥ 0. */
function area(x: v128, one: f64): v128 {
  const square = mul(x, x);
  const radicand = add(square, both(one));
  const rest = add(sumError(square, both(one)), productError(x, x));
  const root = f64x2.sqrt(add(radicand, rest));
  const rootTail = rootError(root, radicand, rest);
  const head = sum(x, root);
  const isHuge = isAbove(x, HUGE);
  return logPlus(where(isHuge, x, head), where(isHuge, both(Math.LN2), div(add(tail(), rootTail), head)));
}

export function asinh(x: v128): v128 {
  return odd(x, area(f64x2.abs(x), 1));
}

export function acosh(x: v128): v128 {
  return where(isBelow(x, 1), both(NaN), area(x, -1));
}

export function atanh(x: v128): v128 {
  const size = f64x2.abs(x);
  const above = sum(both(1), size);
  const aboveTail = tail();
  const below = sum(both(1), f64x2.neg(size));
  const ratio = quotient(above, aboveTail, below, tail());
  return odd(x, mul(logPlus(ratio, div(tail(), ratio)), both(0.5)));
}
