import { expect, test } from 'vitest';
import { LevenbergMarquardtSolver } from '../../../bindings/steps/levenberg-marquardt.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import {
  apply,
  entries,
  expectClose,
  forSizes,
  magnitude,
  matrixOf,
  norm,
  randomMatrix,
  range,
  times,
  transpose,
} from './support.js';

function inverseOf(workspace, columns) {
  const [n, m] = [columns.length, columns[0].length];
  const solver = new LevenbergMarquardtSolver(workspace, m, n);
  solver.factor(matrixOf(workspace, columns), workspace.vector(m));
  const inverse = solver.invertTriangle(solver.columnNorms);
  return inverse && range(n).map((j) => entries(inverse.part(j * n, n)));
}

test('the inverse of the triangle makes the unit columns of J orthonormal, in any units', () => {
  forSizes(12, (n, random, workspace) => {
    const columns = randomMatrix(random, n, 3 * n).map((column) => times(magnitude(random, 100), column));
    const unit = transpose(columns.map((column) => times(1 / norm(column), column)));
    const images = inverseOf(workspace, columns).map((direction) => apply(unit, direction));
    images.forEach((image, j) =>
      expectClose(
        apply(images, image),
        range(n).map((i) => +(i === j)),
        1e-12,
      ),
    );
  });
});

test('it is not finite for a column of zeros, and absent for too few rows', () => {
  withWorkspace((workspace) => {
    expect(
      inverseOf(workspace, [
        [1, 2],
        [0, 0],
      ])
        .flat()
        .every(Number.isFinite),
    ).toBe(false);
    expect(inverseOf(workspace, [[1], [2]])).toBeUndefined();
  });
});
