/**
 * Groups the columns of a sparse matrix so that no two in a group share a row. One product, or one difference, then
 * gives all columns of a group. Curtis, Powell and Reid, "On the estimation of sparse Jacobian matrices".
 */
import { type Pattern, transposed } from '../../api/input/pattern.js';

export class Colouring {
  /** The columns of each group. */
  readonly groups: Int32Array[] = [];
  /** Row j of this lists the entries of column j: their rows, and their positions in the pattern. */
  readonly byColumn: ReturnType<typeof transposed>;

  /**
   * @param isApart - For a symmetric pattern, 1 for each column that gets a group of its own. The row of that number
   *   is then disregarded, so its entries in shared columns come out wrong and must be taken from the column.
   */
  constructor(
    readonly pattern: Pattern,
    readonly isApart?: Uint8Array,
  ) {
    this.byColumn = transposed(pattern);
    const { columns } = pattern;
    const colours = this.colourGreedily();
    const count = colours.reduce((most, colour) => Math.max(most, colour + 1), 0);
    // As a matrix with one entry per column, in the place of its colour, the groups are the rows of the transpose.
    const rowPointers = new Int32Array(columns + 1).map((_, j) => j);
    const members = transposed({ rows: columns, columns: count, rowPointers, columnIndices: colours });
    for (let colour = 0; colour < count; colour++) {
      this.groups.push(members.columnIndices.subarray(members.rowPointers[colour], members.rowPointers[colour + 1]));
    }
  }

  /** Gives each column in turn the first colour that no column before it in any of its rows has. */
  private colourGreedily(): Int32Array {
    const { pattern, byColumn, isApart } = this;
    const { columns, rowPointers, columnIndices } = pattern;
    const colours = new Int32Array(columns);
    const barredFor = new Int32Array(columns + 1).fill(-1);
    let shared = 0;
    if (isApart) for (let j = 0; j < columns; j++) if (isApart[j]) colours[j] = shared++;
    for (let j = 0; j < columns; j++) {
      if (isApart?.[j]) continue;
      for (let k = byColumn.rowPointers[j]; k < byColumn.rowPointers[j + 1]; k++) {
        const i = byColumn.columnIndices[k];
        if (isApart?.[i]) continue;
        for (let before = rowPointers[i]; before < byColumn.origins[k]; before++) {
          barredFor[colours[columnIndices[before]]] = j;
        }
      }
      let colour = shared;
      while (barredFor[colour] === j) colour++;
      colours[j] = colour;
    }
    return colours;
  }
}

/**
 * Colours a sorted symmetric pattern. A row of r entries forces r groups, so that one full row, as of a variable that
 * all terms share, would undo all sparsity. The longest rows are therefore left to their columns.
 */
export function colourSymmetric(pattern: Pattern): Colouring {
  const { rows: n, rowPointers } = pattern;
  const lengths = rowPointers.subarray(1).map((end, i) => end - rowPointers[i]);
  const counts = new Int32Array(n + 1);
  for (let i = 0; i < n; i++) counts[lengths[i]]++;
  // The groups are at least the columns that are set apart, and the length of the longest row that is left.
  let longest = n;
  for (let length = n, apart = 0, fewest = Infinity; length > 0; apart += counts[length--]) {
    if (counts[length] === 0 || apart + length >= fewest) continue;
    fewest = apart + length;
    longest = length;
  }
  return new Colouring(
    pattern,
    new Uint8Array(n).map((_, i) => Number(lengths[i] > longest)),
  );
}
