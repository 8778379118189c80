import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../seeded.js';
import { svd, symmetricEigen } from '../../../src/linalg.js';
import {
  anyShape,
  awkward,
  expectClose,
  mapEntries,
  squareShape,
  symmetrized,
  times,
  transposed,
} from '../../matrices.js';

const rebuild = (left, values, right) =>
  times(
    mapEntries(left, (value, _, k) => value * values[k]),
    transposed(right),
  );

test('singular vectors are the columns of U and V', () => {
  check(
    fc.property(awkward(anyShape(30)), (a) => {
      const { U, singularValues, V } = svd(a);
      expect(singularValues).toHaveLength(Math.min(a.rows, a.columns));
      expectClose(rebuild(U, singularValues, V), a);
    }),
  );
});

test('eigenvectors are columns', () => {
  check(
    fc.property(awkward(squareShape(30)).map(symmetrized), (a) => {
      const { values, vectors } = symmetricEigen(a);
      expectClose(rebuild(vectors, values, vectors), a);
    }),
  );
});

test('subnormal entries keep their values', () => {
  const a = [
    [3e-320, 0],
    [0, -5e-324],
  ];
  expect([...svd(a).singularValues]).toEqual([3e-320, 5e-324]);
  expect([...symmetricEigen(a).values]).toEqual([-5e-324, 3e-320]);
});
