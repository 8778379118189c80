// Scaling by powers of two, which is exact.
import { maxNorm, scale } from '../vector';

/** Factors stay between 2⁻¹⁰²² and 2¹⁰²², so that they and their reciprocals are normal numbers. */
const LARGEST_EXPONENT = 1022;
const EXPONENT_BIAS = 1023;
const MANTISSA_BITS = 52;

/** The power of two that brings a magnitude into [1, 2), or as near as a factor can. */
export function normalizingFactor(magnitude: f64): f64 {
  const exponent = min(<i32>(reinterpret<u64>(magnitude) >> MANTISSA_BITS) - EXPONENT_BIAS, LARGEST_EXPONENT);
  return reinterpret<f64>((<u64>(EXPONENT_BIAS - max(exponent, -LARGEST_EXPONENT))) << MANTISSA_BITS);
}

/** Scales n entries so that the largest is near 1. Returns the factor that undoes it, or NaN if one is not finite. */
export function normalize(n: i32, x: usize): f64 {
  const largest = maxNorm(n, x);
  if (!isFinite(largest)) return NaN;
  const factor = normalizingFactor(largest);
  scale(n, factor, x, x);
  return 1 / factor;
}
