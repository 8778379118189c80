import type { Matrix, Vector } from '../../../bindings/arrays.js';

/** out ← factor·diag(scale)·matrix·diag(scale). */
export function scaleSymmetrically(matrix: Matrix, scale: Vector, out: Matrix, factor = 1): void {
  for (let i = 0; i < matrix.rows; i++) {
    const row = out.row(i);
    row.setProducts(matrix.row(i), scale);
    row.setScaled(factor * scale.values[i], row);
  }
}
