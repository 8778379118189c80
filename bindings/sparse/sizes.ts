import type { Vector } from '../arrays.js';
import { allKernels } from '../workspace.js';
import type { CsrMatrix } from './matrix.js';

/** out_j ← the norm of column j. `work` is as long as `out`. */
export function measureColumns(matrix: CsrMatrix, out: Vector, work: Vector): void {
  const { workspace, count, columns, columnIndices, storage } = matrix;
  const kernels = allKernels(workspace);
  kernels.sparseColumnNorms(count, columns, columnIndices.pointer, storage.pointer, out.pointer, work.pointer);
}

/** out_j ← the norm of those entries of u in whose rows column j has a place. */
export function normsWithinColumns(matrix: CsrMatrix, u: Vector, out: Vector): void {
  const { workspace, rows, columns, rowPointers, columnIndices } = matrix;
  const kernels = allKernels(workspace);
  kernels.sparseNormsWithin(rows, columns, rowPointers.pointer, columnIndices.pointer, u.pointer, out.pointer);
}

/** out_i ← out_i + Σ_j |A_ij|·max(|x_j|, fraction·floors_j). */
export function addTermSizes(matrix: CsrMatrix, x: Vector, fraction: number, floors: Vector, out: Vector): void {
  allKernels(matrix.workspace).sparseAddTermSizes(
    matrix.rows,
    matrix.rowPointers.pointer,
    matrix.columnIndices.pointer,
    matrix.storage.pointer,
    x.pointer,
    fraction,
    floors.pointer,
    out.pointer,
  );
}
