// Minimizes ‖Lu + b‖ within ‖u‖ ≤ radius, for a nonsingular lower triangle L.
// Moré, "The Levenberg-Marquardt algorithm: implementation and theory".
//
// The solution minimizes ‖Lu + b‖² + λ‖u‖² for some λ ≥ 0. The code holds the damping μ = √λ, which has the scale of
// L and not of its square.
import { cosine, makeRotation, sine } from '../dense/rotations';
import { normalizingFactor } from '../dense/scaling';
import { solveLower, solveLowerTransposed } from '../dense/triangular';
import { at, get, set } from '../memory';
import { combine, copy, fill, norm, scale } from '../vector';
import { normalize } from './geometry';

/** Far from the root an iteration about halves the error of log λ, so even a range of 1e±300 takes under 20. */
const MAX_ITERATIONS = 50;

/** While u overflows, μ grows by this factor. That leaves ‖u‖ above 1e260, so the iterates do not pass the root. */
const GROWTH_AFTER_OVERFLOW: f64 = 1e20;

/**
 * Sets u and returns μ. On the boundary, ‖u‖ is between radius and (1 + accuracy)·radius.
 * L is n × n by rows. Workspace: n(n + 2).
 */
export function solveDampedTriangle(
  n: i32,
  l: usize,
  stride: i32,
  b: usize,
  radius: f64,
  accuracy: f64,
  u: usize,
  work: usize,
): f64 {
  const damped = work;
  const row = at(work, n * n);
  let damping: f64 = 0;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    scale(n, -1, b, u);
    for (let i = 0; i < n; i++) copy(i + 1, at(l, i * stride), at(damped, i * n));
    if (damping > 0) absorbDamping(n, damped, damping, u);
    solveLower(n, damped, n, u);
    const length = normalize(n, u, row);
    if (radius == Infinity || length <= (1 + accuracy) * radius) return damping;

    if (isFinite(length)) {
      // Newton's method on 1/‖u(λ)‖ = 1/radius. The function is concave, so from λ = 0 the iterates rise to the root
      // and need no safeguard: λ ← λ + σ²(‖u‖/radius − 1), with σ = ‖u‖/‖L⁻ᵀu‖ ≥ μ for the damped L.
      solveLowerTransposed(n, damped, n, row);
      const sigma = 1 / norm(n, row);
      damping = Math.hypot(damping, (sigma * sqrt(length - radius)) / sqrt(radius));
    } else {
      damping = GROWTH_AFTER_OVERFLOW * max(damping, f64.MIN_NORMAL_VALUE);
    }
  }
  normalize(n, u, u);
  scale(n, radius, u, u);
  return damping;
}

/**
 * Rotates the rows of μI into L, and their zero right-hand sides into b. Reflections would be cheaper, but they lose
 * b to cancellation where μ is far larger than L. L is followed by two spare rows.
 */
function absorbDamping(n: i32, l: usize, damping: f64, b: usize): void {
  let row = at(l, n * n);
  let spare = at(row, n);
  for (let j = 0; j < n; j++) {
    fill(j, 0, row);
    set(row, j, damping);
    let rowSide: f64 = 0;
    for (let i = j; i >= 0; i--) {
      const entry = get(row, i);
      if (entry == 0) continue;
      const diagonal = get(l, i * n + i);
      const factor = normalizingFactor(max(abs(diagonal), abs(entry)));
      set(l, i * n + i, makeRotation(factor * diagonal, factor * entry) / factor);
      const rotated = spare;
      combine(i, cosine, row, -sine, at(l, i * n), rotated);
      combine(i, cosine, at(l, i * n), sine, row, at(l, i * n));
      spare = row;
      row = rotated;
      const side = get(b, i);
      set(b, i, cosine * side + sine * rowSide);
      rowSide = cosine * rowSide - sine * side;
    }
  }
}
