import { expect, test } from 'vitest';
import { GramSchmidt, orthonormalize } from '../../../bindings/dense/gram-schmidt.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import {
  apply,
  dot,
  entries,
  expectClose,
  forSizes,
  magnitude,
  matrixOf,
  norm,
  plus,
  randomMatrix,
  randomVector,
  range,
  times,
  transpose,
  vectorOf,
} from '../steps/support.js';

function fit(workspace, rows, side, cutoff) {
  const basis = new GramSchmidt(workspace, rows.length, side.length);
  const [b, coefficients] = [vectorOf(workspace, side), workspace.vector(rows.length)];
  basis.rows.values.set(rows.flat());
  basis.factor(cutoff);
  basis.solve(b, coefficients);
  return { residuals: entries(b), coefficients: entries(coefficients) };
}

test('rows of any size become orthonormal, and each is orthogonal to the given rows before it', () => {
  forSizes(12, (n, random, workspace) => {
    const given = randomMatrix(random, n, 2 * n + 1).map((row) => times(magnitude(random, 200), row));
    const matrix = matrixOf(workspace, given);
    orthonormalize(matrix);
    const basis = range(n).map((k) => entries(matrix.row(k)));
    basis.forEach((row, k) => {
      expectClose(
        apply(basis, row),
        range(n).map((j) => +(j === k)),
        1e-13,
      );
      for (const earlier of given.slice(0, k)) expectClose(dot(row, earlier), 0, 1e-13, norm(earlier));
    });
  });
});

test('a fit splits the right side into a combination of the vectors and a residual that is orthogonal to them', () => {
  forSizes(8, (n, random, workspace) => {
    const [rows, side] = [randomMatrix(random, n, 2 * n + 3), randomVector(random, 2 * n + 3)];
    const { residuals, coefficients } = fit(workspace, rows, side, 1e-11);
    expectClose(plus(apply(transpose(rows), coefficients), 1, residuals), side, 1e-13);
    expectClose(apply(rows, residuals), times(0, coefficients), 1e-13, norm(side));
  });
});

test('a vector that is zero, or depends on the earlier ones within the cutoff, gets no coefficient', () => {
  const rows = [
    [0, 0, 0],
    [1, 1, 1],
    [2, 2, 2 + 1e-13],
    [0, 1, 2],
  ];
  const { residuals, coefficients } = withWorkspace((workspace) => fit(workspace, rows, [4, 3, 8], 1e-11));
  expect([coefficients[0], coefficients[2]].map(Math.abs)).toEqual([0, 0]);
  expectClose(coefficients, [0, 3, 0, 2], 1e-14);
  expectClose(residuals, [1, -2, 1], 1e-14);
});
