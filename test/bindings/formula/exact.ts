// True values of erf and erfc in integer arithmetic, and distances between doubles.

const view = new DataView(new ArrayBuffer(8));

/** The place of a double among all doubles. */
function rank(x) {
  view.setFloat64(0, Math.abs(x));
  return x < 0 ? -view.getBigInt64(0) : view.getBigInt64(0);
}

/** The double that lies a number of places further from zero. */
export function neighbour(x, places) {
  view.setFloat64(0, x);
  view.setBigInt64(0, view.getBigInt64(0) + BigInt(places));
  return view.getFloat64(0);
}

/** The distance in units of the last place. NaN, an infinity and the sign of a zero must agree. */
export function ulps(actual, expected) {
  if (Object.is(actual, expected)) return 0;
  if (!Number.isFinite(actual) || !Number.isFinite(expected) || actual === expected) return Infinity;
  return Math.abs(Number(rank(actual) - rank(expected)));
}

/** Bits after the point: the series cancels 1131 of them at x = 28, and the smallest double needs 1074 more. */
const BITS = 2400n;
const ONE = 1n << BITS;

function toFixed(x) {
  const bits = rank(Math.abs(x));
  const exponent = bits >> 52n;
  const significand = exponent ? ((bits % 2n ** 52n) + 2n ** 52n) << (exponent - 1n) : bits;
  return BigInt(Math.sign(x)) * (significand << (BITS - 1074n));
}

/** Reading a decimal rounds correctly, also to a subnormal. */
function toDouble(fixed) {
  return Number(`${(fixed * 10n ** 360n) >> BITS}e-360`);
}

function arccotangent(n) {
  let sum = 0n;
  for (let k = 1n, term = ONE / n; term; k += 2n, term /= -n * n) sum += term / k;
  return sum;
}

/** By Machin's formula and Newton's iteration. */
const ROOT_PI = (() => {
  const pi = 16n * arccotangent(5n) - 4n * arccotangent(239n);
  let root = 2n * ONE;
  for (let i = 0; i < 14; i++) root = (root + (pi << BITS) / root) / 2n;
  return root;
})();

/** Maclaurin's series. */
function fixedErf(x) {
  if (Math.abs(x) > 28) return BigInt(Math.sign(x)) * ONE;
  // Without its trailing zeros, x² is a short factor.
  let square = toFixed(x) ** 2n;
  let shift = 2n * BITS;
  for (; shift > 64n && square % 2n ** 64n === 0n; shift -= 64n) square >>= 64n;
  let sum = 0n;
  for (let k = 0n, term = toFixed(x); term; term = -((term * square) >> shift) / ++k) sum += term / (2n * k + 1n);
  return ((2n * sum) << BITS) / ROOT_PI;
}

export const erf = (x) => (x === 0 || Number.isNaN(x) ? x : toDouble(fixedErf(x)));
export const erfc = (x) => (Number.isNaN(x) ? x : Math.abs(toDouble(ONE - fixedErf(x))));
