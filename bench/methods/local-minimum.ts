// Finds the strict local minimum next to a point. It is the benchmark's referee, so it shares no code with Dogleg.
import type { Objective } from '../../test/problems/index.js';
import type { Point } from '../../test/problems/problem.js';

const MOST_STEPS = 30;

/** Convergence is quadratic, so after a step this short the error of f is far below the benchmark's accuracy. */
const SHORT_STEP = 1e-7;

/** The value at which Newton's method from `start` settles, with a positive definite Hessian all the way. */
export function strictMinimumNear({ value, gradient, hessian }: Objective, start: Point): number | undefined {
  const x = Array.from(start);
  for (let count = 0; count < MOST_STEPS; count++) {
    const step = solvePositiveDefinite(hessian(x), Array.from(gradient(x)));
    if (!step) return undefined;
    step.forEach((entry, i) => (x[i] -= entry));
    if (step.every((entry, i) => Math.abs(entry) <= SHORT_STEP * (1 + Math.abs(x[i])))) return value(x);
  }
  return undefined;
}

/** Elimination without pivoting, in place. A symmetric matrix is positive definite just if every pivot is positive. */
function solvePositiveDefinite(A: number[][], b: number[]): number[] | undefined {
  const n = b.length;
  for (let k = 0; k < n; k++) {
    if (!(A[k][k] > 0)) return undefined;
    for (let i = k + 1; i < n; i++) {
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
