// Numbers of about twice the precision, as a head and a much smaller tail (Dekker, "A floating-point technique for
// extending the available precision"). A function has only one result, so it returns the head and leaves the tail
// for `tail()`, which must be read before the next such call.
import { add, both, div, isAbove, mul, sub } from './pairs';

let lastTail = f64x2(0, 0);

export function tail(): v128 {
  return lastTail;
}

export function withTail(head: v128, rest: v128): v128 {
  lastTail = rest;
  return head;
}

/** a + b, exactly. */
export function sum(a: v128, b: v128): v128 {
  const head = add(a, b);
  const share = sub(head, a);
  return withTail(head, add(sub(a, sub(head, share)), sub(b, share)));
}

/** a + b, exactly if a is a multiple of the last place of b, as it is if it is the larger or zero. */
export function orderedSum(a: v128, b: v128): v128 {
  const head = add(a, b);
  return withTail(head, add(sub(a, head), b));
}

/** The leading 26 bits. Unlike Dekker's split, this cannot overflow. */
export function upperHalf(x: v128): v128 {
  return v128.and(x, i64x2.splat(-1 << 27));
}

/** a·b. */
export function product(a: v128, b: v128): v128 {
  const head = mul(a, b);
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = sub(a, aHigh);
  const bLow = sub(b, bHigh);
  const error = add(add(sub(mul(aHigh, bHigh), head), mul(aHigh, bLow)), mul(aLow, bHigh));
  return withTail(head, add(error, mul(aLow, bLow)));
}

/** (a + aTail)·(b + bTail). */
export function extendedProduct(a: v128, aTail: v128, b: v128, bTail: v128): v128 {
  const head = inline.always(product(a, b));
  return withTail(head, add(tail(), add(mul(a, bTail), mul(aTail, b))));
}

/** (a + aTail)/(b + bTail). */
export function quotient(a: v128, aTail: v128, b: v128, bTail: v128): v128 {
  const head = div(a, b);
  const back = inline.always(product(head, b));
  return withTail(head, div(add(sub(sub(a, back), tail()), sub(aTail, mul(head, bTail))), b));
}

/** √(one + sign·x²), where `one` and `sign` are ±1. */
export function rootWithSquare(one: f64, sign: f64, x: v128): v128 {
  const square = product(mul(both(sign), x), x);
  const squareTail = tail();
  const rough = sum(both(one), square);
  const radicand = orderedSum(rough, add(tail(), squareTail));
  const radicandTail = tail();
  const root = f64x2.sqrt(radicand);
  const back = product(root, root);
  const correction = div(add(sub(sub(radicand, back), tail()), radicandTail), add(root, root));
  return withTail(root, v128.and(correction, isAbove(root, 0)));
}
