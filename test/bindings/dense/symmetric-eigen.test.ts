import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withWorkspace } from '../../../bindings/workspace.js';
import { check } from '../../seeded.js';
import { SymmetricEigen } from '../../../bindings/dense/symmetric-eigen.js';
import {
  awkward,
  expectAscending,
  expectClose,
  expectSame,
  expectOrthonormalColumns,
  load,
  mapEntries,
  random,
  squareShape,
  symmetrized,
  tabulate,
  times,
  transposed,
  unload,
} from '../../matrices.js';

function decompose(a) {
  return withWorkspace((workspace) => {
    const eigen = new SymmetricEigen(workspace, a.rows);
    const stored = load(workspace, a);
    const converged = eigen.factor(stored);
    expectSame(stored, a);
    return { converged, values: eigen.values.values.slice(), vectors: unload(eigen.vectors) };
  });
}

function checkDecomposition(a) {
  const { converged, values, vectors } = decompose(a);
  expect(converged).toBe(true);
  expectAscending(values);
  expectOrthonormalColumns(vectors);
  expectClose(
    times(
      transposed(vectors),
      mapEntries(vectors, (value, k) => values[k] * value),
    ),
    a,
  );
}

test('the eigenpairs are orthonormal, ascending, and rebuild the matrix', () => {
  check(fc.property(awkward(squareShape(50)).map(symmetrized), checkDecomposition), 1000);
});

test('a matrix large enough for blocked reflectors is decomposed', () => {
  checkDecomposition(symmetrized(random(301, 301, 1)));
});

test('the second-difference matrix has its known eigenvalues', () => {
  const n = 40;
  const { values } = decompose(tabulate(n, n, (i, j) => [2, -1][Math.abs(i - j)] ?? 0));
  values.forEach((value, k) => expect(value).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)), 13));
});

test.each([NaN, Infinity])('%s is reported as a failure', (fault) => {
  expect(decompose(tabulate(3, 3, (i, j) => (i === 1 && j === 1 ? fault : 1))).converged).toBe(false);
});
