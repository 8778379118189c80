import type { Vector } from '../arrays.js';
import type { Box } from '../steps/box.js';
import type { CsrMatrix } from './matrix.js';

/** One symmetric sweep of projected over-relaxation on gᵀs + ½sᵀBs, from an s within the box. */
export function relaxWithin(matrix: CsrMatrix, g: Vector, { lower, upper }: Box, factor: number, s: Vector): void {
  const { workspace, rows, rowPointers, columnIndices, storage } = matrix;
  workspace.kernels.relaxWithin(
    rows,
    rowPointers.pointer,
    columnIndices.pointer,
    storage.pointer,
    g.pointer,
    lower.pointer,
    upper.pointer,
    factor,
    s.pointer,
  );
}
