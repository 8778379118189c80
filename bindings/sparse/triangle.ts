import type { Indices, Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';
import { CsrMatrix } from './matrix.js';

/** The fields of `Triangle` in assembly/sparse/triangle.ts. */
const FIELDS = 6;

/** A lower triangular or symmetric matrix of up to n rows: its diagonal, and what lies below it by columns. */
export class SparseTriangle {
  size = 0;
  readonly diagonal: Vector;
  /** Row j of this is column j of the triangle. */
  readonly below: CsrMatrix;
  private readonly fields: Indices;

  constructor(workspace: Workspace, n: number) {
    this.diagonal = workspace.vector(n);
    this.below = new CsrMatrix(workspace, n, n);
    this.fields = workspace.indices(FIELDS);
  }

  /** Describes the matrix to a kernel. Any reservation outdates it. */
  get pointer(): number {
    const { rowPointers, columnIndices, storage, capacity } = this.below;
    const arrays = [rowPointers, columnIndices, storage, this.diagonal];
    this.fields.values.set([this.size, capacity, ...arrays.map((array) => array.pointer)]);
    return this.fields.pointer;
  }
}
