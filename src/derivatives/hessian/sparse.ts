/** The storage of a sparse Hessian. Its pattern is symmetric and has the whole diagonal, whatever the user's lacks. */
import { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import type { Workspace } from '../../../bindings/workspace.js';
import { type Pattern, positionsIn, symmetricClosure, transposed } from '../../api/input/pattern.js';
import { readPattern, SparseOrder } from '../../api/input/sparse.js';
import { type Entries, sparseEntries } from './entries.js';

/** A user's pattern, with what it takes to keep values on it symmetric. */
export class SymmetricOrder extends SparseOrder {
  /** For each entry of `pattern`, the position of its mirror image. */
  readonly mirrors: Int32Array;
  /** Whether the given entries lie on one side of the diagonal only. */
  readonly isTriangle: boolean;

  constructor(given: Pattern) {
    super(given, symmetricClosure);
    this.mirrors = transposed(this.pattern).origins;
    const { rows, rowPointers, columnIndices } = given;
    let [isAbove, isBelow] = [false, false];
    for (let i = 0, k = 0; i < rows && !(isAbove && isBelow); i++) {
      for (; k < rowPointers[i + 1]; k++) {
        isAbove ||= columnIndices[k] > i;
        isBelow ||= columnIndices[k] < i;
      }
    }
    this.isTriangle = isAbove !== isBelow;
  }
}

export function readHessianPattern(input: unknown, n: number): SymmetricOrder {
  const order = new SymmetricOrder(readPattern('hessianPattern', input, n, n));
  const { pattern, given, mirrors } = order;
  if (pattern === given) return order;
  const isGiven = new Uint8Array(mirrors.length);
  for (const k of positionsIn(pattern, given)) isGiven[k] = 1;
  const lone = mirrors.findIndex((mirror, k) => isGiven[k] > isGiven[mirror]);
  if (lone < 0) return order;
  const [i, j] = [pattern.columnIndices[mirrors[lone]], pattern.columnIndices[lone]];
  throw new RangeError(`hessianPattern must be symmetric and given whole, but has [${i}][${j}] and not [${j}][${i}]`);
}

export class SparseHessian {
  readonly matrix: CsrMatrix;
  private isLaidOut = false;

  constructor(
    workspace: Workspace,
    public order: SymmetricOrder,
  ) {
    const { rows: n, columnIndices } = order.pattern;
    this.matrix = new CsrMatrix(workspace, n, n, columnIndices.length);
  }

  get entries(): Entries {
    return sparseEntries(this.matrix, this.order.mirrors);
  }

  /** Gives the matrix this pattern, and leaves its entries to be written. */
  layOut(order = this.order): void {
    if (this.isLaidOut && order === this.order) return;
    this.matrix.setPattern(order.pattern.rowPointers, order.pattern.columnIndices);
    this.order = order;
    this.isLaidOut = true;
  }

  diagonal(): Float64Array {
    const { values } = this.matrix.storage;
    const diagonal = new Float64Array(this.matrix.rows);
    const { mirrors } = this.order;
    for (let k = 0, i = 0; k < mirrors.length; k++) if (mirrors[k] === k) diagonal[i++] = values[k];
    return diagonal;
  }

  /** Replaces the matrix by the mean of it and its transpose. */
  symmetrize(): void {
    const { mirrors } = this.order;
    const { values } = this.matrix.storage;
    for (let k = 0; k < mirrors.length; k++) {
      const mirror = mirrors[k];
      if (mirror < k) values[k] = values[mirror] = values[k] / 2 + values[mirror] / 2;
    }
  }
}
