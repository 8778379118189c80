import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../seeded.js';
import { cholesky, lu, qr } from '../../../src/linalg.js';
import {
  anyShape,
  awkward,
  entryOf,
  expectAscending,
  expectClose,
  expectOrthonormalColumns,
  largest,
  lowerTriangle,
  mapEntries,
  ofRank,
  positiveDefinite,
  random,
  seed,
  size,
  times,
  transposed,
  unitsOf,
} from '../../matrices.js';

const diagonalOf = (a) => Array.from({ length: Math.min(a.rows, a.columns) }, (_, i) => entryOf(a, i, i));
const isLower = (a) => lowerTriangle(a).values.every((value, k) => value === a.values[k]);
const isPermutation = (order) =>
  order
    .slice()
    .sort()
    .every((value, i) => value === i);
const largeShapes = [
  [300, 131],
  [131, 300],
  [290, 290],
  [97, 33],
  [64, 65],
];

function checkLu(a) {
  const { L, U, permutation } = lu(a);
  expect(isLower(L) && isLower(transposed(U)) && isPermutation(permutation)).toBe(true);
  expect(diagonalOf(L)).toEqual(diagonalOf(a).fill(1));
  expect(largest(L)).toBe(1);
  expectClose(
    times(L, U),
    mapEntries(a, (_, i, j) => entryOf(a, permutation[i], j)),
  );
}

function checkQr(a, pivoting) {
  const { Q, R, permutation } = qr(a, { pivoting });
  expect(isLower(transposed(R)) && isPermutation(permutation)).toBe(true);
  expectOrthonormalColumns(Q);
  expectClose(
    times(Q, R),
    mapEntries(a, (_, i, j) => entryOf(a, i, permutation[j])),
  );
  const diagonal = diagonalOf(R);
  expect(Math.min(...diagonal)).toBeGreaterThanOrEqual(0);
  // The lengths that choose the pivots are updated, and so are right to half the digits.
  if (pivoting) expect(diagonal.filter((value, i) => value > (1 + 1e-7) * diagonal[i - 1] + 1e-320)).toEqual([]);
  else expectAscending(permutation);
}

test('cholesky is as accurate whatever the units of the variables', () => {
  check(
    fc.property(size(60), seed, (n, seed) => {
      const a = positiveDefinite(n, seed);
      const units = unitsOf(n, 150, seed);
      const { L } = cholesky(mapEntries(a, (value, i, j) => value * units[i] * units[j]));
      const plain = mapEntries(L, (value, i) => value / units[i]);
      expect(isLower(L)).toBe(true);
      expectClose(times(plain, transposed(plain)), a);
    }),
  );
});

test('cholesky says where a matrix stops being positive definite', () => {
  expect(() =>
    cholesky([
      [1, 2],
      [2, 1],
    ]),
  ).toThrow(new RangeError('A must be positive definite, but its pivot at A[1][1] is -3'));
});

test('lu factors any matrix', () => {
  check(fc.property(awkward(anyShape(60)), checkLu), 500);
});

test('qr factors any matrix', () => {
  check(fc.property(awkward(anyShape(60)), fc.boolean(), checkQr), 600);
});

test.each(largeShapes)('lu and qr factor %i × %i in blocks', (rows, columns) => {
  checkLu(random(rows, columns, 1));
  checkQr(ofRank(40, rows, columns, 1), false);
});

test('lu factors a matrix so tall that only its last panels fit the compact copy', () => {
  checkLu(random(4200, 203, 1));
});

test('pivoting reveals the rank', () => {
  expect(diagonalOf(qr(ofRank(7, 30, 20, 1), { pivoting: true }).R).filter((value) => value > 1e-13)).toHaveLength(7);
});

test('qr refuses options that it does not know', () => {
  expect(() => qr([[1]], { pivot: true })).toThrow(/"pivot".*"pivoting"/);
  expect(() => qr([[1]], { pivoting: 1 })).toThrow(/pivoting must be true or false, but is 1/);
  expect(() => qr([[1]], true)).toThrow(/options must be an object, but is true/);
});
