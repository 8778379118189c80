// Finds the strict local minimum next to a point. It is the benchmark's referee, so it shares no code with Dogleg.
import type { Point } from '../../test/problems/problem.js';
import type { Benchmarked } from './solver.js';

/** Enough for a quartic term too, where each step gains only a third. */
const MOST_STEPS = 60;

/** Convergence is quadratic, so after a step this short the error of f is far below the benchmark's accuracy. */
const SHORT_STEP = 1e-7;
const ASIDE = 100 * SHORT_STEP;

/**
 * The value at which Newton's method from `start` settles, with a positive definite Hessian all the way. A variable
 * that the gradient presses against a bound a short step away is put on it and held.
 */
export function strictMinimumNear(problem: Benchmarked, start: Point): number | undefined {
  const { value, gradient, hessian, lower, upper } = problem;
  if (!hessian) return undefined;
  const x = Array.from(start);
  const isShort = (move: number, i: number): boolean => Math.abs(move) <= SHORT_STEP * (1 + Math.abs(x[i]));
  const clip = (entry: number, i: number): number =>
    Math.min(Math.max(entry, lower?.[i] ?? -Infinity), upper?.[i] ?? Infinity);
  for (let count = 0; count < MOST_STEPS; count++) {
    const free: number[] = [];
    gradient(x).forEach((slope, i) => {
      const downhillEnd = clip(slope > 0 ? -Infinity : Infinity, i);
      const isFixed = clip(-Infinity, i) === clip(Infinity, i);
      const isHeld = (slope !== 0 || isFixed) && isShort(x[i] - downhillEnd, i);
      if (isHeld) x[i] = downhillEnd;
      else free.push(i);
    });
    const [g, H] = [gradient(x), hessian(x)];
    // At the very bottom of a quartic the Hessian shows nothing, so Newton's method must come back to it from the side.
    const flat = free.filter((i) => g[i] === 0 && H[i][i] === 0);
    for (const i of flat) x[i] = clip(x[i] + ASIDE * (1 + Math.abs(x[i])), i);
    if (flat.length > 0) continue;
    const step = solvePositiveDefinite(
      free.map((i) => free.map((j) => H[i][j])),
      free.map((i) => g[i]),
    );
    if (!step) return undefined;
    free.forEach((i, k) => (x[i] = clip(x[i] - step[k], i)));
    if (free.every((i, k) => isShort(step[k], i))) return value(x);
  }
  return undefined;
}

/** Elimination without pivoting, in place. A symmetric matrix is positive definite just if every pivot is positive. */
function solvePositiveDefinite(A: number[][], b: number[]): number[] | undefined {
  const n = b.length;
  for (let k = 0; k < n; k++) {
    if (!(A[k][k] > 0)) return undefined;
    for (let i = k + 1; i < n; i++) {
      if (A[k][i] === 0) continue;
      const factor = A[k][i] / A[k][k];
      for (let j = i; j < n; j++) A[i][j] -= factor * A[k][j];
      b[i] -= factor * b[k];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) b[i] -= A[i][j] * b[j];
    b[i] /= A[i][i];
  }
  return b;
}
