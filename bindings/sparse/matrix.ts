import type { Indices, Matrix, Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';

/**
 * A matrix in compressed sparse rows, in WebAssembly memory. Kernels trust it: within each row the columns must be in
 * range, ascending and distinct. It starts with no entries.
 */
export class CsrMatrix {
  readonly rowPointers: Indices;
  /** These two have room for `capacity` entries, and are replaced when that grows. */
  columnIndices: Indices;
  storage: Vector;

  constructor(
    readonly workspace: Workspace,
    readonly rows: number,
    readonly columns: number,
    capacity = 0,
  ) {
    this.rowPointers = workspace.indices(rows + 1);
    this.columnIndices = workspace.indices(capacity);
    this.storage = workspace.vector(capacity);
  }

  get capacity(): number {
    return this.storage.length;
  }

  /** The number of stored entries. */
  get count(): number {
    return this.rowPointers.values[this.rows];
  }

  /** The stored entries, row by row. */
  get entries(): Vector {
    return this.storage.part(0, this.count);
  }

  /** Makes room for `count` entries. If that takes new memory, the matrix must be written anew. */
  reserve(count: number): void {
    if (count <= this.capacity) return;
    // Outgrown arrays stay reserved, so a pattern that keeps growing must not ask at every step.
    const capacity = Math.max(count, 2 * this.capacity);
    this.columnIndices = this.workspace.indices(capacity);
    this.storage = this.workspace.vector(capacity);
  }

  /** Takes over a pattern that keeps the rules above. The entries are left to be written. */
  setPattern(rowPointers: Int32Array, columnIndices: Int32Array): void {
    const count = rowPointers[this.rows];
    this.reserve(count);
    this.rowPointers.values.set(rowPointers);
    this.columnIndices.values.set(columnIndices.subarray(0, count));
  }

  /** out ← Ax, for two different vectors. */
  multiply(x: Vector, out: Vector): void {
    const { rows, rowPointers, columnIndices, storage } = this;
    const { kernels } = this.workspace;
    this.workspace.budget.charge(storage.length);
    kernels.sparseMultiply(rows, rowPointers.pointer, columnIndices.pointer, storage.pointer, x.pointer, out.pointer);
  }

  /** out ← Aᵀx, for two different vectors. */
  multiplyTransposed(x: Vector, out: Vector): void {
    this.workspace.budget.charge(this.storage.length);
    this.workspace.kernels.sparseMultiplyTransposed(
      this.rows,
      this.columns,
      this.rowPointers.pointer,
      this.columnIndices.pointer,
      this.storage.pointer,
      x.pointer,
      out.pointer,
    );
  }

  /** this ← factor·diag(left)·source·diag(right). The source may be this matrix. */
  setScaled(source: CsrMatrix, left: Vector, right: Vector, factor = 1): void {
    if (source !== this) {
      this.reserve(source.count);
      this.setPattern(source.rowPointers.values, source.columnIndices.values);
    }
    this.workspace.kernels.sparseScale(
      this.rows,
      source.rowPointers.pointer,
      source.columnIndices.pointer,
      source.storage.pointer,
      left.pointer,
      right.pointer,
      factor,
      this.storage.pointer,
    );
  }

  /** out ← this matrix with its zeros. */
  expand(out: Matrix): void {
    out.entries.fill(0);
    const [starts, indices] = [this.rowPointers.values, this.columnIndices.values];
    const [entries, dense] = [this.storage.values, out.values];
    for (let i = 0, k = 0; i < this.rows; i++) {
      for (; k < starts[i + 1]; k++) dense[i * this.columns + indices[k]] = entries[k];
    }
  }

  /** out ← the diagonal of a square matrix. */
  diagonal(out: Vector): void {
    const { rows, rowPointers, columnIndices, storage } = this;
    const { kernels } = this.workspace;
    kernels.sparseDiagonal(rows, rowPointers.pointer, columnIndices.pointer, storage.pointer, out.pointer);
  }
}
