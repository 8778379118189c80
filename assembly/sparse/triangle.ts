// Symmetric matrices stored as one triangle, and unit triangular factors in the same form.
import { get, getIndex, set } from '../memory';
import { multiplyEntries } from '../vector';

/**
 * A diagonal, and the entries below it in compressed sparse columns: column j has those from starts[j] up to
 * starts[j + 1] of `values`, in the rows that `rows` gives. bindings/sparse/triangle.ts writes these fields.
 */
@unmanaged
export class Triangle {
  size: i32;
  /** The room in `rows` and `values`. */
  capacity: i32;
  starts: usize;
  rows: usize;
  values: usize;
  diagonal: usize;
}

/** out ← Ax for the symmetric matrix of a triangle, and two different vectors. */
export function triangleMultiply(triangle: usize, x: usize, out: usize): void {
  const a = changetype<Triangle>(triangle);
  const n = a.size;
  const starts = a.starts;
  const rows = a.rows;
  const values = a.values;
  multiplyEntries(n, a.diagonal, x, out);
  let k = 0;
  for (let j = 0; j < n; j++) {
    const factor = get(x, j);
    let sum = get(out, j);
    for (const end = getIndex(starts, j + 1); k < end; k++) {
      const i = getIndex(rows, k);
      const value = get(values, k);
      sum += value * get(x, i);
      set(out, i, get(out, i) + value * factor);
    }
    set(out, j, sum);
  }
}

/** x ← U⁻¹x, where U is the triangle with ones on its diagonal. */
export function triangleSolve(triangle: usize, x: usize): void {
  const u = changetype<Triangle>(triangle);
  const n = u.size;
  const starts = u.starts;
  const rows = u.rows;
  const values = u.values;
  let k = 0;
  for (let j = 0; j < n; j++) {
    const factor = get(x, j);
    for (const end = getIndex(starts, j + 1); k < end; k++) {
      const i = getIndex(rows, k);
      set(x, i, get(x, i) - get(values, k) * factor);
    }
  }
}

/** x ← U⁻ᵀx. Each column is read from its end, so that the entry just computed is needed last. */
export function triangleSolveTransposed(triangle: usize, x: usize): void {
  const u = changetype<Triangle>(triangle);
  const starts = u.starts;
  const rows = u.rows;
  const values = u.values;
  let k = getIndex(starts, u.size) - 1;
  for (let j = u.size - 1; j >= 0; j--) {
    let sum = get(x, j);
    for (const start = getIndex(starts, j); k >= start; k--) sum -= get(values, k) * get(x, getIndex(rows, k));
    set(x, j, sum);
  }
}
