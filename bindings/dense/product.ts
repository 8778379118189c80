/** Products of matrices of one workspace. `out` has the shape of the result, and is none of the operands. */
import type { Matrix } from '../arrays.js';

/** out ← AB. */
export function multiply(a: Matrix, b: Matrix, out: Matrix): void {
  if (b.columns === 1) a.multiply(b.entries, out.entries);
  else if (a.rows === 1) b.multiplyTransposed(a.entries, out.entries);
  else a.workspace.kernels.multiply(a.rows, b.columns, a.columns, a.pointer, b.pointer, out.pointer);
}

/** out ← AᵀA, exactly symmetric. */
export function gram(a: Matrix, out: Matrix): void {
  a.workspace.kernels.gram(a.rows, a.columns, a.pointer, out.pointer);
}

/** out ← Aᵀ. */
export function transpose(a: Matrix, out: Matrix): void {
  a.workspace.kernels.transpose(a.rows, a.columns, a.pointer, out.pointer);
}
