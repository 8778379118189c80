import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withWorkspace } from '../../../bindings/workspace.js';
import { check } from '../../seeded.js';
import { Svd } from '../../../bindings/dense/svd.js';
import {
  anyShape,
  awkward,
  expectAscending,
  expectClose,
  expectSame,
  expectOrthonormalColumns,
  load,
  mapEntries,
  random,
  squareShape,
  tabulate,
  times,
  transposed,
  unload,
} from '../../matrices.js';

function decompose(a) {
  return withWorkspace((workspace) => {
    const svd = new Svd(workspace, a.rows, a.columns);
    const stored = load(workspace, a);
    const converged = svd.factor(stored);
    expectSame(stored, a);
    return { converged, values: svd.values.values.slice(), left: unload(svd.left), right: unload(svd.right) };
  });
}

function checkDecomposition(a) {
  const { converged, values, left, right } = decompose(a);
  expect(converged).toBe(true);
  expectAscending([0, ...values.slice().reverse()]);
  expectOrthonormalColumns(transposed(left));
  expectOrthonormalColumns(transposed(right));
  expectClose(
    times(
      transposed(left),
      mapEntries(right, (value, i) => values[i] * value),
    ),
    a,
  );
}

test('the triplets are orthonormal, descending, and rebuild the matrix', () => {
  check(fc.property(awkward(fc.oneof(anyShape(50), squareShape(50))), checkDecomposition), 1500);
});

test.each([
  [291, 270],
  [300, 41],
  [70, 200],
])('%i × %i, large enough for blocked reflectors, is decomposed', (rows, columns) => {
  checkDecomposition(random(rows, columns, 1));
});

test.each([1e-10, 1e10])('a bidiagonal matrix graded by %s keeps its small singular values', (ratio) => {
  const n = 8;
  const { values } = decompose(tabulate(n, n, (i, j) => (j === i || j === i + 1 ? ratio ** i : 0)));
  // Their product is the determinant.
  const product = values.reduce((sofar, value, i) => sofar * (value / ratio ** i), 1);
  expect(product).toBeCloseTo(1, 12);
});

test.each([NaN, Infinity])('%s is reported as a failure', (fault) => {
  expect(decompose(tabulate(3, 2, (i) => (i === 1 ? fault : 1))).converged).toBe(false);
});
