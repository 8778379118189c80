// Directions and spheres, with no square of a length, which could overflow.
import { get, set } from '../memory';
import { norm, scale } from '../vector';

/** out ← x/‖x‖, or x itself if it is zero. Returns ‖x‖. */
export function normalize(n: i32, x: usize, out: usize): f64 {
  const length = norm(n, x);
  if (length == 0) scale(n, 1, x, out);
  else if (length >= f64.MIN_NORMAL_VALUE) scale(n, 1 / length, x, out);
  else for (let i = 0; i < n; i++) set(out, i, get(x, i) / length);
  return length;
}

/** The t ≥ 0 with ‖s + tu‖ = radius for a unit vector u, from length = ‖s‖ ≤ radius and along = sᵀu. */
export function distanceToBoundary(length: f64, along: f64, radius: f64): f64 {
  if (radius == 0 || radius == Infinity) return radius;
  const gap = max((radius - length) / radius, 0) * (1 + length / radius);
  const ahead = along / radius;
  const root = sqrt(ahead * ahead + gap);
  // Of the two forms of the root, the one that adds terms of like sign.
  return radius * (ahead > 0 ? gap / (ahead + root) : root - ahead);
}
