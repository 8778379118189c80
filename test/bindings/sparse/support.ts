import { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import { range } from '../steps/support.js';

/** From one list of [column, value] per row. */
export function sparseOf(workspace, rows) {
  const matrix = new CsrMatrix(workspace, rows.length, rows.length);
  const pointers = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (pointers[i + 1] = pointers[i] + row.length));
  const stored = rows.flat();
  matrix.setPattern(
    pointers,
    Int32Array.from(stored, ([j]) => j),
  );
  matrix.entries.values.set(stored.map(([, value]) => value));
  return matrix;
}

export const patternOf = ({ rows, columns, rowPointers, columnIndices, count }) => ({
  rows,
  columns,
  rowPointers: rowPointers.values.slice(),
  columnIndices: columnIndices.values.slice(0, count),
});

export const listed = (a) => a.map((row) => [...row.entries()].filter(([, value]) => value !== 0));

/** Symmetric, with about half of the entries. The diagonal dominates if `dominance` is over 1. */
export function randomSparse(random, n, dominance) {
  const a = range(n).map(() => range(n).map(() => 0));
  for (const i of range(n)) for (const j of range(i)) if (random() < 0.5) a[i][j] = a[j][i] = 2 * random() - 1;
  a.forEach((row, i) => (row[i] = dominance * row.reduce((sum, value) => sum + Math.abs(value), random())));
  return a;
}
