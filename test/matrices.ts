/** Seeded matrices of every awkward kind, and plain reference arithmetic to check results by. */
import fc from 'fast-check';
import { expect } from 'vitest';
import { uniform } from './seeded.js';

export function tabulate(rows, columns, entry) {
  const values = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) values[i * columns + j] = entry(i, j);
  return { rows, columns, values };
}

export const entryOf = (a, i, j) => a.values[i * a.columns + j];
export const transposed = (a) => tabulate(a.columns, a.rows, (i, j) => entryOf(a, j, i));
export const identity = (n) => tabulate(n, n, (i, j) => +(i === j));
export const column = (values) => ({ rows: values.length, columns: 1, values: Float64Array.from(values) });
export const mapEntries = (a, change) => tabulate(a.rows, a.columns, (i, j) => change(entryOf(a, i, j), i, j));
export const symmetrized = (a) => mapEntries(a, (_, i, j) => entryOf(a, Math.min(i, j), Math.max(i, j)));
export const lowerTriangle = (a) => mapEntries(a, (value, i, j) => (j <= i ? value : 0));
export const largest = ({ values }) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export function times(a, b) {
  const { rows, columns: depth } = a;
  const { columns } = b;
  const values = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let p = 0; p < depth; p++) {
      const factor = a.values[i * depth + p];
      for (let j = 0; j < columns; j++) values[i * columns + j] += factor * b.values[p * columns + j];
    }
  }
  return { rows, columns, values };
}

export function random(rows, columns, seed) {
  const next = uniform(seed);
  return tabulate(rows, columns, () => 2 * next() - 1);
}

export function ofRank(rank, rows, columns, seed) {
  return times(random(rows, rank, seed), random(rank, columns, seed + 1));
}

export function positiveDefinite(n, seed) {
  return mapEntries(symmetrized(random(n, n, seed)), (value, i, j) => (i === j ? value + n + 1 : value));
}

/** Factors between 10^−decades and 10^decades. */
export const unitsOf = (n, decades, seed) => random(n, 1, seed).values.map((value) => 10 ** (decades * value));

const kinds = {
  random: (a) => a,
  zero: (a) => mapEntries(a, () => 0),
  ones: (a) => mapEntries(a, () => 1),
  integers: (a) => mapEntries(a, (value) => Math.round(0.7 * value)),
  lowRank: (a, seed) => ofRank(Math.ceil(Math.min(a.rows, a.columns) / 3), a.rows, a.columns, seed),
  clustered: (a) => mapEntries(a, (value, i, j) => +(i === j) + 1e-15 * value),
  falling: (a) => mapEntries(a, (value, i, j) => value * 10 ** ((-100 * (i + j)) / (a.rows + a.columns))),
  rising: (a) => mapEntries(a, (value, i, j) => value * 10 ** ((100 * (i + j)) / (a.rows + a.columns) - 100)),
  wild: (a) => mapEntries(a, (value) => value * 10 ** (-300 * Math.abs((1e4 * value) % 1))),
  wildBidiagonal: (a) => mapEntries(kinds.wild(a), (value, i, j) => (j === i || j === i + 1 ? value : 0)),
  shift: (a) => mapEntries(a, (_, i, j) => +(j === i + 1)),
};

/** Mostly tiny sizes, where every edge case of a loop lies, and some up to `most`. */
export const size = (most) => fc.oneof(fc.integer({ min: 1, max: 10 }), fc.integer({ min: 1, max: most }));
export const seed = fc.nat(1e6);
export const magnitude = fc.constantFrom(1, 1, 1e150, 1e-150, 1e300, 1e-290);

/** Matrices of every kind above, with a largest entry of the given magnitudes, or zero. */
export function awkward(shapes) {
  return fc
    .tuple(shapes, fc.constantFrom(...Object.keys(kinds)), magnitude, seed)
    .map(([[rows, columns], kind, unit, seed]) => {
      const a = kinds[kind](random(rows, columns, seed), seed);
      const most = largest(a) || 1;
      return mapEntries(a, (value) => (value / most) * unit);
    });
}

export const anyShape = (most) => fc.tuple(size(most), size(most));
export const squareShape = (most) => size(most).map((n) => [n, n]);

/** Expects equal shapes, and entries that differ by at most 10 roundings of `scale` for each row and column. */
export function expectClose(actual, expected, scale = largest(expected)) {
  expect([actual.rows, actual.columns]).toEqual([expected.rows, expected.columns]);
  const error = largest(mapEntries(actual, (value, i, j) => value - entryOf(expected, i, j)));
  expect(error).toBeLessThanOrEqual(10 * (expected.rows + expected.columns) * Number.EPSILON * scale);
}

/** As `toEqual`, which takes seconds on large matrices. */
export function expectSame(actual, expected) {
  expect([actual.rows, actual.columns]).toEqual([expected.rows, expected.columns]);
  expect(actual.values.findIndex((value, k) => !Object.is(value, expected.values[k]))).toBe(-1);
}

export function expectOrthonormalColumns(q) {
  expectClose(times(transposed(q), q), identity(q.columns), Math.sqrt(q.rows / q.columns));
}

export function expectAscending(values) {
  expect(values.every((value, i) => i === 0 || values[i - 1] <= value)).toBe(true);
}

/** Copies a matrix into a workspace. */
export function load(workspace, { rows, columns, values }) {
  const matrix = workspace.matrix(rows, columns);
  matrix.values.set(values);
  return matrix;
}

/** Copies a matrix out of its workspace. */
export const unload = ({ rows, columns, values }) => ({ rows, columns, values: values.slice() });
