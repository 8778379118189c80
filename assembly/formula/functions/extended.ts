// Numbers of about twice the precision, as a head and a much smaller tail (Dekker, "A floating-point technique for
// extending the available precision"). A function has only one result, so it returns the head and leaves the tail
// for `tail()`, which must be read before the next such call. The tail passes through memory, so the most used
// functions take the rounding errors of sums and products directly.
import { add, div, isAbove, mul, sub } from './pairs';

let lastTail = f64x2(0, 0);

export function tail(): v128 {
  return lastTail;
}

export function withTail(head: v128, rest: v128): v128 {
  lastTail = rest;
  return head;
}

/** The rounding error of a + b. */
export function sumError(a: v128, b: v128): v128 {
  const head = add(a, b);
  const partOfB = sub(head, a);
  return add(sub(a, sub(head, partOfB)), sub(b, partOfB));
}

/** The same, if a is a multiple of the last place of b, as it is if it is the larger or zero. */
export function orderedSumError(a: v128, b: v128): v128 {
  return add(sub(a, add(a, b)), b);
}

export function sum(a: v128, b: v128): v128 {
  return withTail(add(a, b), sumError(a, b));
}

export function orderedSum(a: v128, b: v128): v128 {
  return withTail(add(a, b), orderedSumError(a, b));
}

/** The leading 26 bits. Unlike Dekker's split, this cannot overflow. */
export function upperHalf(x: v128): v128 {
  return v128.and(x, i64x2.splat(-1 << 27));
}

/** The rounding error of a·b. */
export function productError(a: v128, b: v128): v128 {
  const head = mul(a, b);
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = sub(a, aHigh);
  const bLow = sub(b, bHigh);
  const error = add(add(sub(mul(aHigh, bHigh), head), mul(aHigh, bLow)), mul(aLow, bHigh));
  return add(error, mul(aLow, bLow));
}

/** (a + aTail)·(b + bTail). */
export function extendedProduct(a: v128, aTail: v128, b: v128, bTail: v128): v128 {
  return withTail(mul(a, b), add(productError(a, b), add(mul(a, bTail), mul(aTail, b))));
}

/** (a + aTail)/(b + bTail). */
export function quotient(a: v128, aTail: v128, b: v128, bTail: v128): v128 {
  const head = div(a, b);
  const remainder = sub(sub(a, mul(head, b)), productError(head, b));
  return withTail(head, div(add(remainder, sub(aTail, mul(head, bTail))), b));
}

/** The error √(x + xTail) − root of the rounded `root`. */
export function rootError(root: v128, x: v128, xTail: v128): v128 {
  const remainder = add(sub(x, mul(root, root)), sub(xTail, productError(root, root)));
  return v128.and(div(remainder, add(root, root)), isAbove(root, 0));
}
