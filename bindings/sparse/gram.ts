import { requireAddressable } from '../arena.js';
import type { Indices, Vector } from '../arrays.js';
import { Progress } from '../progress.js';
import { allKernels } from '../workspace.js';
import { CsrMatrix } from './matrix.js';

/** A stored entry and its index. */
export const ENTRY_BYTES = 12;
/** More entries than these cannot be addressed. */
const MOST_ENTRIES = Math.ceil(2 ** 32 / ENTRY_BYTES);

/**
 * AᵀA on some columns of a sparse A. Other rows and columns are those of the identity, so vectors keep their length.
 */
export class SparseGram {
  /** The whole symmetric product, with every diagonal entry stored. */
  readonly matrix: CsrMatrix;
  private readonly transposed: CsrMatrix;
  private readonly work: Indices;
  private readonly progress: Progress;

  /** `a` must have its room by now. */
  constructor(private readonly a: CsrMatrix) {
    const { workspace, rows, columns } = a;
    this.matrix = new CsrMatrix(workspace, columns, columns);
    this.transposed = new CsrMatrix(workspace, columns, rows, a.capacity);
    this.work = workspace.indices(2 * columns);
    this.progress = new Progress(workspace);
  }

  /**
   * Forms the product of the columns at which `chosen` is not 0, and reserves its room. If it has more than `most`
   * entries, the result is false and `matrix` is empty. One that memory cannot hold is a `RangeError` with its size.
   */
  form(chosen: Vector, most = Infinity): boolean {
    const { a, matrix, transposed, work } = this;
    transposed.reserve(a.count);
    const count = this.count(chosen, Math.min(most, MOST_ENTRIES));
    if (count > Math.min(most, MOST_ENTRIES)) matrix.rowPointers.values.fill(0);
    if (count > most) return false;
    requireAddressable(ENTRY_BYTES * count);
    matrix.reserve(count);
    this.progress.run((progress, budget) =>
      allKernels(a.workspace).gramFill(
        a.columns,
        ...pointersOf(a),
        chosen.pointer,
        ...pointersOf(transposed),
        ...pointersOf(matrix),
        work.pointer,
        progress,
        budget,
      ),
    );
    return true;
  }

  /** The entries of the product, or a lower bound on them that is above `most`. */
  private count(chosen: Vector, most: number): number {
    const { a, matrix, transposed, work } = this;
    const least = longestRow(a, chosen) ** 2;
    if (least > most) return least;
    const kernels = allKernels(a.workspace);
    kernels.transposeChosen(a.rows, a.columns, ...pointersOf(a), chosen.pointer, ...pointersOf(transposed));
    return this.progress.run((progress, budget) =>
      kernels.gramCount(
        a.columns,
        a.rowPointers.pointer,
        a.columnIndices.pointer,
        chosen.pointer,
        transposed.rowPointers.pointer,
        transposed.columnIndices.pointer,
        most,
        matrix.rowPointers.pointer,
        work.pointer,
        progress,
        budget,
      ),
    );
  }
}

function pointersOf({ rowPointers, columnIndices, storage }: CsrMatrix): [number, number, number] {
  return [rowPointers.pointer, columnIndices.pointer, storage.pointer];
}

/** The most entries that a row has in the chosen columns. */
function longestRow(a: CsrMatrix, chosen: Vector): number {
  const [starts, indices, isChosen] = [a.rowPointers.values, a.columnIndices.values, chosen.values];
  let longest = 0;
  for (let i = 0; i < a.rows; i++) {
    if (starts[i + 1] - starts[i] <= longest) continue;
    let length = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) if (isChosen[indices[k]] !== 0) length++;
    longest = Math.max(longest, length);
  }
  return longest;
}
