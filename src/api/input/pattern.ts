/** Operations on the patterns of sparse matrices. They run once per pattern, in time linear in its size. */

/** A CSR pattern whose indices are known to be in range. It is never changed. */
export interface Pattern {
  readonly rows: number;
  readonly columns: number;
  readonly rowPointers: Int32Array;
  readonly columnIndices: Int32Array;
}

/** The transpose, whose rows ascend, and for each of its entries the position of that entry in `pattern`. */
export function transposed(pattern: Pattern): Pattern & { readonly origins: Int32Array } {
  const { rows, columns, rowPointers, columnIndices } = pattern;
  const count = columnIndices.length;
  const starts = new Int32Array(columns + 1);
  for (let k = 0; k < count; k++) starts[columnIndices[k] + 1]++;
  for (let j = 0; j < columns; j++) starts[j + 1] += starts[j];
  const next = starts.slice();
  const indices = new Int32Array(count);
  const origins = new Int32Array(count);
  for (let i = 0, k = 0; i < rows; i++) {
    for (; k < rowPointers[i + 1]; k++) {
      const position = next[columnIndices[k]]++;
      indices[position] = i;
      origins[position] = k;
    }
  }
  return { rows: columns, columns: rows, rowPointers: starts, columnIndices: indices, origins };
}

/** The same places, with the columns of each row ascending and distinct. */
export function sorted(pattern: Pattern): Pattern {
  if (isSorted(pattern)) return pattern;
  const { rows, columns, rowPointers, columnIndices } = transposed(transposed(pattern));
  let count = 0;
  for (let i = 0, k = 0; i < rows; i++) {
    for (let last = -1; k < rowPointers[i + 1]; k++) {
      if (columnIndices[k] !== last) last = columnIndices[count++] = columnIndices[k];
    }
    rowPointers[i + 1] = count;
  }
  return { rows, columns, rowPointers, columnIndices: columnIndices.subarray(0, count) };
}

/** The places of a sorted square pattern, of its transpose, and of the diagonal. */
export function symmetricClosure(pattern: Pattern): Pattern {
  const { rows: n, rowPointers: starts, columnIndices: own } = pattern;
  const { rowPointers: mirrorStarts, columnIndices: mirrored } = transposed(pattern);
  const rowPointers = new Int32Array(n + 1);
  const columnIndices = new Int32Array(2 * own.length + n);
  let count = 0;
  for (let i = 0, a = 0, b = 0; i < n; i++) {
    for (let diagonal = i; ;) {
      const left = a < starts[i + 1] ? own[a] : n;
      const right = b < mirrorStarts[i + 1] ? mirrored[b] : n;
      const j = Math.min(left, right, diagonal);
      if (j === n) break;
      columnIndices[count++] = j;
      if (j === left) a++;
      if (j === right) b++;
      if (j === diagonal) diagonal = n;
    }
    rowPointers[i + 1] = count;
  }
  if (count === own.length) return pattern;
  return { rows: n, columns: n, rowPointers, columnIndices: columnIndices.slice(0, count) };
}

/** For each entry of `part`, its position in `whole`, which must have it. */
export function positionsIn(whole: Pattern, part: Pattern): Int32Array {
  const positions = new Int32Array(part.columnIndices.length);
  const inRow = new Int32Array(whole.columns);
  for (let i = 0; i < whole.rows; i++) {
    for (let k = whole.rowPointers[i]; k < whole.rowPointers[i + 1]; k++) inRow[whole.columnIndices[k]] = k;
    for (let k = part.rowPointers[i]; k < part.rowPointers[i + 1]; k++) positions[k] = inRow[part.columnIndices[k]];
  }
  return positions;
}

function isSorted({ rows, rowPointers, columnIndices }: Pattern): boolean {
  for (let i = 0; i < rows; i++) {
    for (let k = rowPointers[i] + 1; k < rowPointers[i + 1]; k++) {
      if (columnIndices[k] <= columnIndices[k - 1]) return false;
    }
  }
  return true;
}
