// The BFGS matrix as B = RᵀR, with R upper triangular, row-major n × n, and zero below its diagonal. Rounding cannot
// make B indefinite, and every operation takes O(n²) work.
// Dennis and Schnabel, Numerical Methods for Unconstrained Optimization and Nonlinear Equations.
import { makeRotation, rotateEntries } from '../dense/rotations';
import { solveUpper, solveUpperTransposed } from '../dense/triangular';
import { at, get, set } from '../memory';
import { axpy, combine, copy, dot, maxNorm } from '../vector';
import { normalize } from './geometry';

/** out ← Rv, so that vᵀBv = ‖out‖². out may be v. */
export function multiplyFactor(n: i32, r: usize, v: usize, out: usize): void {
  for (let i = 0; i < n; i++) set(out, i, dot(n - i, at(r, i * n + i), at(v, i)));
}

/** x ← Rᵀx. */
function multiplyFactorTransposed(n: i32, r: usize, x: usize): void {
  for (let i = n - 1; i >= 0; i--) {
    const entry = get(x, i);
    set(x, i, 0);
    axpy(n - i, entry, at(r, i * n + i), at(x, i));
  }
}

/** out ← Bv. out may be v. No workspace. */
export function factoredMultiply(n: i32, r: usize, v: usize, out: usize): void {
  multiplyFactor(n, r, v, out);
  multiplyFactorTransposed(n, r, out);
}

/** out ← B⁻¹v. out may be v. No workspace. */
export function factoredSolve(n: i32, r: usize, v: usize, out: usize): void {
  copy(n, v, out);
  solveUpperTransposed(n, r, n, out);
  solveUpper(n, r, n, out);
}

/**
 * The BFGS update, as the triangle of R + uwᵀ with u = Rs/‖Rs‖ and w = y/√(sᵀy) − Rᵀu. Returns false, with R
 * unchanged, unless sᵀy and sᵀBs are positive and finite. Workspace: 2n.
 */
export function factoredUpdate(n: i32, r: usize, s: usize, y: usize, work: usize): bool {
  const u = work;
  const w = at(work, n);
  const observed = dot(n, s, y);
  if (!(observed > 0 && observed < Infinity)) return false;
  multiplyFactor(n, r, s, u);
  if (!(normalize(n, u, u) > 0)) return false;
  copy(n, u, w);
  multiplyFactorTransposed(n, r, w);
  combine(n, 1 / sqrt(observed), y, -1, w, w);
  if (!isFinite(maxNorm(n, w))) return false;

  // Rotations that gather u in its first entry leave one diagonal below the triangle, which a second sweep removes.
  for (let i = n - 2; i >= 0; i--) {
    set(u, i, makeRotation(get(u, i), get(u, i + 1)));
    rotateEntries(n - i, at(r, i * n + i), at(r, (i + 1) * n + i));
  }
  axpy(n, get(u, 0), w, r);
  for (let i = 0; i < n - 1; i++) {
    const diagonal = at(r, i * n + i);
    const below = at(diagonal, n);
    set(diagonal, 0, makeRotation(get(diagonal, 0), get(below, 0)));
    set(below, 0, 0);
    rotateEntries(n - i - 1, at(diagonal, 1), at(below, 1));
  }
  return true;
}
