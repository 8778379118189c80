import type { Matrix, Vector } from '../arrays.js';
import { allKernels } from '../workspace.js';

/** norms_i ← ‖row i of A‖ and products ← Ax, in one pass over A. */
export function measureRows(A: Matrix, x: Vector, norms: Vector, products: Vector): void {
  allKernels(A.workspace).measureRows(A.rows, A.columns, A.pointer, x.pointer, norms.pointer, products.pointer);
}
