// Minimizes ‖Lu + b‖ within ‖u‖ ≤ radius, for a nonsingular lower triangle L.
// Moré, "The Levenberg-Marquardt algorithm: implementation and theory".
//
// The solution minimizes ‖Lu + b‖² + λ‖u‖² for some λ ≥ 0. The code works with the damping μ = √λ, which has the scale
// of L and not of its square.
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

const HEADER_ENTRIES = 8;

/** The iteration, of 8 + n(n + 2) entries: these fields, then the damped L, then two spare rows. */
@unmanaged
export class DampedTriangle {
  /** μ. */
  damping: f64;
  private radius: f64;
  private accuracy: f64;
  private n: i32;
  private l: usize;
  private stride: i32;
  private b: usize;
  private u: usize;
  private iteration: i32;
  /** The rows of μI that the damped L has absorbed. */
  private absorbed: i32;
  isSolved: bool;

  /**
   * L is n × n by rows. Once it is solved, a u on the boundary has a length between radius and (1 + accuracy)·radius.
   */
  begin(n: i32, l: usize, stride: i32, b: usize, radius: f64, accuracy: f64, u: usize): void {
    this.n = n;
    this.l = l;
    this.stride = stride;
    this.b = b;
    this.radius = radius;
    this.accuracy = accuracy;
    this.u = u;
    this.iteration = 0;
    this.isSolved = false;
    this.beginTrial(0);
  }

  /** Absorbs one row of μI or, after the last, solves for u and updates μ. Returns the work, which is O(n²). */
  advance(): f64 {
    if (this.absorbed < this.n) {
      const j = this.absorbed++;
      absorbDampingRow(this.n, this.damped, j, this.damping, this.u);
      return 2.0 * j * j;
    }
    this.endTrial();
    return 2.0 * this.n * this.n;
  }

  private get damped(): usize {
    return at(changetype<usize>(this), HEADER_ENTRIES);
  }

  private beginTrial(damping: f64): void {
    const n = this.n;
    scale(n, -1, this.b, this.u);
    for (let i = 0; i < n; i++) copy(i + 1, at(this.l, i * this.stride), at(this.damped, i * n));
    this.damping = damping;
    this.absorbed = damping > 0 ? 0 : n;
  }

  private endTrial(): void {
    const n = this.n;
    const u = this.u;
    const radius = this.radius;
    const row = at(this.damped, n * n);
    solveLower(n, this.damped, n, u);
    const length = normalize(n, u, row);
    this.isSolved = radius == Infinity || length <= (1 + this.accuracy) * radius;
    if (this.isSolved) return;

    if (isFinite(length)) {
      // Newton's method on 1/‖u(λ)‖ = 1/radius. The function is concave, so from λ = 0 the iterates rise to the root
      // and need no safeguard: λ ← λ + σ²(‖u‖/radius − 1), with σ = ‖u‖/‖L⁻ᵀu‖ ≥ μ for the damped L.
      solveLowerTransposed(n, this.damped, n, row);
      const sigma = 1 / norm(n, row);
      this.damping = Math.hypot(this.damping, (sigma * sqrt(length - radius)) / sqrt(radius));
    } else {
      this.damping = GROWTH_AFTER_OVERFLOW * max(this.damping, f64.MIN_NORMAL_VALUE);
    }
    if (++this.iteration < MAX_ITERATIONS) return this.beginTrial(this.damping);
    normalize(n, u, u);
    scale(n, radius, u, u);
    this.isSolved = true;
  }
}

/**
 * Rotates row j of μI into L, and its zero right-hand side into b. Reflections would be cheaper, but they lose b to
 * cancellation where μ is far larger than L. L is followed by two spare rows.
 */
function absorbDampingRow(n: i32, l: usize, j: i32, damping: f64, b: usize): void {
  let row = at(l, n * n);
  let spare = at(row, n);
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
