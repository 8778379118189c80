/** The operations of a formula on single numbers. */
import type { Operation } from '../../bindings/formula/operations.js';

export const TWO_OVER_ROOT_PI = 1.1283791670955126;

/** Below this the series of erf is used, and from it on the continued fraction of erfc. */
const SERIES_END = 0.75;
/** Terms of the series: the next is below 1e-19 at its end. */
const SERIES_TERMS = 17;
/** From here on erfc underflows. */
const ERFC_END = 28;

/** `b` is ignored by an operation with one operand. */
export function applyScalar(op: Operation, a: number, b: number): number {
  switch (op) {
    case 'add':
      return a + b;
    case 'subtract':
      return a - b;
    case 'multiply':
      return a * b;
    case 'scale':
      return a === 0 ? 0 : a * b;
    case 'divide':
      return a / b;
    case 'negate':
      return -a;
    case 'atLeast':
      return a >= b ? 1 : a < b ? 0 : NaN;
    case 'pow':
    case 'atan2':
    case 'min':
    case 'max':
      return Math[op](a, b);
    case 'erf':
      return Math.abs(a) < SERIES_END ? erfSeries(a) : Math.sign(a) * (1 - erfcTail(Math.abs(a)));
    case 'erfc':
      if (Math.abs(a) < SERIES_END) return 1 - erfSeries(a);
      return a > 0 ? erfcTail(a) : 2 - erfcTail(-a);
    default:
      return Math[op](a);
  }
}

/** Maclaurin's series (Abramowitz and Stegun, 7.1.5), from its small end. */
function erfSeries(x: number): number {
  let sum = 0;
  for (let k = SERIES_TERMS; k > 0; k--) sum = ((-x * x) / k) * (1 / (2 * k + 1) + sum);
  return TWO_OVER_ROOT_PI * (x + x * sum);
}

/** The even part of Laplace's continued fraction (Abramowitz and Stegun, 7.1.14), from its far end. */
function erfcTail(x: number): number {
  if (!(x < ERFC_END)) return x > 0 ? 0 : NaN;
  const square = x * x;
  let tail = 0;
  // The error after k levels is about exp(−4x√k).
  for (let k = Math.ceil(8 + 120 / square); k > 0; k--) tail = (k * (k - 0.5)) / (square + 2 * k + 0.5 - tail);
  // The rounding error of x² would be magnified by exp, so x is split into a part whose square is exact and a rest.
  const head = Math.fround(x);
  const factor = ((TWO_OVER_ROOT_PI / 2) * x) / (square + 0.5 - tail);
  return factor * Math.exp((head - x) * (head + x)) * Math.exp(-head * head);
}
