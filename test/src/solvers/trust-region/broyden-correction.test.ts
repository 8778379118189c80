import { expect, test } from 'vitest';
import { findRoot } from '../../../../src/index.js';
import { levenbergMarquardt, newtonDogleg } from '../../../../src/methods.js';
import { equationSystems } from '../../../problems/equations/index.js';

test("the steps after Newton's are those of Broyden's update of the matrix", () => {
  const F = ([x, y]) => [x * x + y - 2, x + y * y * y - 2];
  const points = [];
  const jacobian = ([x, y]) => [
    [2 * x, 1],
    [1, 3 * y * y],
  ];
  findRoot((x) => (points.push([...x]), F(x)), [1.3, 1.2], { jacobian, method: newtonDogleg() });

  let x = [1.3, 1.2];
  let B = jacobian(x);
  // The update is the least one in the variables that the column norms scale.
  const weights = [0, 1].map((j) => B[0][j] ** 2 + B[1][j] ** 2);
  for (const point of points.slice(1, 6)) {
    const [[a, b], [c, d]] = B;
    const [f, g] = F(x);
    const step = [(b * g - d * f) / (a * d - b * c), (c * f - a * g) / (a * d - b * c)];
    x = x.map((entry, j) => entry + step[j]);
    expect(point).toEqual(x.map((entry) => expect.closeTo(entry, 12)));
    const size = weights[0] * step[0] ** 2 + weights[1] * step[1] ** 2;
    B = B.map((row, i) => row.map((entry, j) => entry + (F(x)[i] * weights[j] * step[j]) / size));
  }
});

test('they save Jacobians', () => {
  const { residuals, jacobian, start } = equationSystems[4](30);
  const [updated, plain] = [newtonDogleg(), levenbergMarquardt()].map((method) =>
    findRoot(residuals, start, { jacobian, method }),
  );
  expect(updated.residualNorm).toBeLessThan(1e-12);
  expect(updated.evaluations.gradient).toBeLessThanOrEqual(plain.evaluations.gradient - 2);
});
