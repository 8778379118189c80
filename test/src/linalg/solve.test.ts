import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../seeded.js';
import { solve, svd } from '../../../src/linalg.js';
import {
  column,
  entryOf,
  expectClose,
  largest,
  magnitude,
  mapEntries,
  ofRank,
  positiveDefinite,
  random,
  seed,
  size,
  tabulate,
  times,
  transposed,
  unitsOf,
} from '../../matrices.js';

const expectNear = (actual, expected) => expectClose(column(actual), column(expected));

test('square systems have small residuals, for one right side or many', () => {
  check(
    fc.property(size(70), size(20), magnitude, seed, (n, count, unit, seed) => {
      const a = mapEntries(random(n, n, seed), (value) => unit * value);
      const b = mapEntries(random(n, count, seed + 1), (value) => unit * value);
      const x = solve(a, b);
      expectClose(times(a, x), b, n * unit * largest(x));
    }),
  );
});

test('units of rows and columns do not matter, for dense, banded and triangular matrices', () => {
  const patterns = fc.constantFrom(
    () => true,
    (i, j) => Math.abs(i - j) <= 1,
    (i, j) => i <= j,
    (i, j) => i === j || i * j === 0,
  );
  check(
    fc.property(size(40), patterns, fc.constantFrom(3, 10, 30, 150), seed, (n, keeps, decades, seed) => {
      const a = mapEntries(positiveDefinite(n, seed), (value, i, j) => (keeps(i, j) ? value : 0));
      const x = random(n, 1, seed + 1);
      const [rows, columns] = [unitsOf(n, decades, seed + 2), unitsOf(n, decades, seed + 3)];
      const scaled = mapEntries(a, (value, i, j) => value * rows[i] * columns[j]);
      const solution = solve(
        scaled,
        times(a, x).values.map((value, i) => value * rows[i]),
      );
      expectClose(column(solution.map((value, j) => value * columns[j])), x, 100);
    }),
    600,
  );
});

test('equations out of order are solved in any units', () => {
  const n = 31;
  const band = mapEntries(positiveDefinite(n, 1), (value, i, j) => (Math.abs(i - j) <= 1 ? value : 0));
  const a = mapEntries(band, (_, i, j) => entryOf(band, (7 * i) % n, j));
  const x = random(n, 3, 2);
  const [rows, columns] = [unitsOf(n, 100, 3), unitsOf(n, 100, 4)];
  const solution = solve(
    mapEntries(a, (value, i, j) => value * rows[i] * columns[j]),
    mapEntries(times(a, x), (value, i) => value * rows[i]),
  );
  expectClose(
    mapEntries(solution, (value, j) => value * columns[j]),
    x,
  );
});

test.each([30, 80, 200])(
  'the matrix of order %i on which elimination doubles its entries at each step is solved',
  (n) => {
    const a = tabulate(n, n, (i, j) => (j === i || j === n - 1 ? 1 : -(j < i)));
    const x = random(n, 2, 1);
    expectClose(solve(a, times(a, x)), x, n);
    const repeated = mapEntries(a, (value, i, j) => (j === n - 2 ? entryOf(a, i, n - 1) : value));
    expect(() => solve(repeated, x)).toThrow(/A is singular to working precision/);
  },
);

test('a row may span more than the range of a number', () => {
  expectNear(
    solve(
      [
        [1e200, 1e-200],
        [1e200, -1e-200],
      ],
      [1e-200, -1e-200],
    ),
    [0, 1],
  );
});

test('singular matrices are refused', () => {
  const refusal = /A is singular to working precision/;
  expect(() =>
    solve(
      [
        [1, 2, 3],
        [4, 5, 6],
        [7, 8, 9],
      ],
      [1, 1, 1],
    ),
  ).toThrow(refusal);
  expect(() =>
    solve(
      [
        [1, 1, 1],
        [1, 0, 0],
        [1, 0, 0],
      ],
      [1, 1, 1],
    ),
  ).toThrow(refusal);
  check(
    fc.property(size(40), fc.constantFrom(0, 100), seed, (n, decades, seed) => {
      const units = unitsOf(n, decades, seed);
      const a = mapEntries(ofRank(n - 1, n, n, seed), (value, i) => value * units[i]);
      expect(() => solve(a, units)).toThrow(refusal);
    }),
    500,
  );
});

test('other shapes give the solution of the pseudoinverse, at any rank', () => {
  check(
    fc.property(size(30), size(30), fc.nat(30), magnitude, seed, (rows, columns, most, unit, seed) => {
      fc.pre(rows !== columns);
      const rank = Math.min(most, rows, columns);
      const a = ofRank(rank, rows, columns, seed);
      const b = random(rows, 2, seed + 2);
      const { U, singularValues, V } = svd(a);
      const expected = times(
        V,
        mapEntries(times(transposed(U), b), (value, i) => (i < rank ? value / singularValues[i] : 0)),
      );
      const x = solve(
        mapEntries(a, (value) => unit * value),
        mapEntries(b, (value) => unit * value),
      );
      const least = singularValues[rank - 1] ?? Infinity;
      expectClose(x, expected, singularValues[0] / least ** 2);
    }),
    600,
  );
});

test('the units of the columns of a tall matrix, or the rows of a wide one, do not decide its rank', () => {
  const a = random(12, 5, 1);
  const units = unitsOf(5, 150, 2);
  const scaled = mapEntries(a, (value, _, j) => value * units[j]);
  const b = random(12, 1, 3).values;
  expectNear(
    solve(scaled, b).map((value, j) => value * units[j]),
    solve(a, b),
  );
  expectNear(solve(transposed(scaled), units), solve(transposed(a), [1, 1, 1, 1, 1]));
});

test('a repeated column shares its coefficient, beside a column in far smaller units', () => {
  const a = tabulate(9, 3, (i, j) => (j === 1 ? 1e-30 * Math.cos(i) : 1e30 * Math.sin(i)));
  const x = solve(a, tabulate(9, 1, (i) => 4 * Math.sin(i) + 3 * Math.cos(i)).values);
  expectNear([x[0] * 1e30, x[1] * 1e-30, x[2] * 1e30], [2, 3, 2]);
});
