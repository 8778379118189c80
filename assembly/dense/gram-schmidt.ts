// The modified Gram-Schmidt process on rows of n entries, with no gaps between them. No workspace.
// Applied to a right side as to one more row, it solves least-squares problems stably: Björck, "Solving linear least
// squares problems by Gram-Schmidt orthogonalization".
import { at, set } from '../memory';
import { axpy, dot, norm, scale } from '../vector';

/** Takes the parts along `count` orthonormal rows out of v. Their sizes go to `coefficients`, unless that is 0. */
export function removeComponents(count: i32, n: i32, rows: usize, v: usize, coefficients: usize): void {
  for (let k = 0; k < count; k++) {
    const row = at(rows, k * n);
    const coefficient = dot(n, v, row);
    axpy(n, -coefficient, row, v);
    if (coefficients) set(coefficients, k, coefficient);
  }
}

/**
 * Factors A = LQ, and overwrites A by the orthonormal rows Q. L goes to the lower triangle of the count × count matrix
 * `triangle`, unless that is 0. A row of which no more than the fraction `cutoff` is independent of the rows before it
 * becomes zero, and gets an infinite pivot, so that a solve gives it a coefficient of zero.
 */
export function gramSchmidt(count: i32, n: i32, rows: usize, cutoff: f64, triangle: usize): void {
  for (let k = 0; k < count; k++) {
    const row = at(rows, k * n);
    const whole = norm(n, row);
    removeComponents(k, n, rows, row, triangle ? at(triangle, k * count) : 0);
    const rest = norm(n, row);
    const pivot = rest > cutoff * whole ? rest : Infinity;
    scale(n, 1 / pivot, row, row);
    if (triangle) set(triangle, k * count + k, pivot);
  }
}
