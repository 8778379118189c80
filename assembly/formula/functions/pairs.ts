// Short names for arithmetic on pairs of f64, and polynomials. A mask has all bits set in the lanes where it holds.

/** Added to a number under 2⁵¹, this rounds it to an integer, which then stands in the low bits of the sum. */
export const ROUNDER: f64 = 6755399441055744;

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** `yes` where the mask holds, and `no` elsewhere. */
export function where(mask: v128, yes: v128, no: v128): v128 {
  return v128.bitselect(yes, no, mask);
}

/** Whether the mask holds in both lanes. V8 takes fewer instructions for this than for `all_true`. */
export function inBoth(mask: v128): bool {
  return i64x2.bitmask(mask) == 3;
}

export function isBelow(x: v128, limit: f64): v128 {
  return f64x2.lt(x, both(limit));
}

export function isAbove(x: v128, limit: f64): v128 {
  return f64x2.gt(x, both(limit));
}

/** The lesser of x and the limit. NaN stays. */
export function atMost(x: v128, limit: f64): v128 {
  return f64x2.pmin(x, both(limit));
}

/** x, negated where the top bit of `sign` is set. */
export function timesSign(x: v128, sign: v128): v128 {
  return v128.xor(x, v128.and(sign, i64x2.splat(i64.MIN_VALUE)));
}

/** Entry i of a table in both lanes. V8 takes one instruction for this, and up to four for a literal. */
export function entry(table: usize, i: i32): v128 {
  return v128.load64_splat(table + ((<usize>i) << 3));
}

/** For a table with rows of two numbers, the row that the low bits of this lane's index name. */
export function firstRow(table: usize, index: v128): v128 {
  return v128.load(table + ((<usize>i32x4.extract_lane(index, 0)) << 4));
}

export function secondRow(table: usize, index: v128): v128 {
  return v128.load(table + ((<usize>i32x4.extract_lane(index, 2)) << 4));
}

/** The first numbers of two rows. */
export function heads(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 0, 2);
}

/** The second numbers of two rows. */
export function tails(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 1, 3);
}

/** c_i + c_{i+1}·x. */
export function linear(x: v128, c: usize, i: i32): v128 {
  return add(entry(c, i), mul(x, entry(c, i + 1)));
}

/** The polynomial with the four coefficients from c_i on, by Estrin's scheme, whose steps can overlap. */
export function cubic(x: v128, c: usize, i: i32): v128 {
  return add(linear(x, c, i), mul(mul(x, x), linear(x, c, i + 2)));
}

/** The polynomial with the six coefficients from c_i on. */
export function quintic(x: v128, c: usize, i: i32): v128 {
  return add(linear(x, c, i), mul(mul(x, x), cubic(x, c, i + 2)));
}

/** The size of x with the sign of `sign`. */
export function withSign(x: v128, sign: v128): v128 {
  return timesSign(f64x2.abs(x), sign);
}
