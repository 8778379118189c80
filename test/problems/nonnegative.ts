// Seeded problems for nnls, as arrays of rows.
import { uniform } from '../seeded.js';

const table = (m, n, entry) => Array.from({ length: m }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
export const times = (A, x) => A.map((row) => row.reduce((sum, entry, j) => sum + entry * x[j], 0));

/** Each makes an m × n matrix from a generator of numbers in [0, 1). */
export const MATRICES = {
  signed: (m, n, random) => table(m, n, () => random() - 0.5),
  positive: (m, n, random) => table(m, n, random),
  scattered: (m, n, random) => table(m, n, () => (random() < 0.2 ? random() - 0.5 : 0)),
  integer: (m, n, random) => table(m, n, () => Math.floor(3 * random()) - 1),
  lowRank: (m, n, random) => {
    const rank = Math.ceil(Math.min(m, n) / 3);
    const right = MATRICES.signed(n, rank, random);
    return MATRICES.signed(m, rank, random).map((row) => times(right, row));
  },
  repeated: (m, n, random) =>
    MATRICES.signed(m, n, random).map((row) => row.map((_, j) => (j % 3 === 2 ? -1 : 1) * row[j - (j % 3)])),
  decays: (m, n) => table(m, n, (i, j) => Math.exp(((-6 * i) / m) * 10 ** ((2 * j) / n - 1))),
  peaks: (m, n) => table(m, n, (i, j) => Math.exp(-50 * (i / m - j / n) ** 2)),
};

/** b is Ax plus noise of the given size, for an x ≥ 0 of which half is zero. */
export function nonnegativeProblem(kind, m, n, noise, seed) {
  const random = uniform(seed);
  const A = MATRICES[kind](m, n, random);
  const x = Array.from({ length: n }, () => Math.max(2 * random() - 1, 0));
  return { A, x, b: times(A, x).map((entry) => entry + noise * (random() - 0.5)) };
}

/** The sparse form of rows that are lists of [column, value]. */
export function fromEntries(rows, columns) {
  const rowPointers = [0];
  for (const row of rows) rowPointers.push(rowPointers.at(-1) + row.length);
  const [columnIndices, values] = [0, 1].map((part) => rows.flatMap((row) => row.map((entry) => entry[part])));
  return { rows: rows.length, columns, rowPointers, columnIndices, values };
}

export function sparseForm(A) {
  const rows = A.map((row) => row.map((value, j) => [j, value]).filter(([, value]) => value !== 0));
  return fromEntries(rows, A[0].length);
}
