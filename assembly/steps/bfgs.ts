// The BFGS approximation of a Hessian, as a symmetric n × n matrix that is stored whole.
import { multiplyVector } from '../dense/matrix-vector';
import { at, get, set } from '../memory';
import { axpy, dot, fill, scale } from '../vector';

/** B ← curvature·I. No workspace. */
export function bfgsReset(n: i32, b: usize, curvature: f64): void {
  fill(n * n, 0, b);
  for (let i = 0; i < n; i++) set(b, i * n + i, curvature);
}

/**
 * B ← B − Bs(Bs)ᵀ/sᵀBs + yyᵀ/sᵀy. Returns false, with B unchanged, if a denominator is zero or not finite.
 * Workspace: 2n.
 */
export function bfgsUpdate(n: i32, b: usize, s: usize, y: usize, work: usize): bool {
  const removed = work;
  const added = at(work, n);
  multiplyVector(n, n, b, n, s, removed);
  const modelled = dot(n, s, removed);
  const observed = dot(n, s, y);
  if (modelled == 0 || observed == 0 || !isFinite(modelled) || !isFinite(observed)) return false;

  // As ±uuᵀ, a term rounds alike in entries (i, j) and (j, i), and overflows only if its value does.
  scale(n, 1 / sqrt(abs(modelled)), removed, removed);
  scale(n, 1 / sqrt(abs(observed)), y, added);
  for (let i = 0; i < n; i++) {
    axpy(n, -Math.sign(modelled) * get(removed, i), removed, at(b, i * n));
    axpy(n, Math.sign(observed) * get(added, i), added, at(b, i * n));
  }
  return true;
}
