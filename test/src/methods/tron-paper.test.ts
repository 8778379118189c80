import { expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { tron } from '../../../src/methods.js';
import { cuteObstacle, torsion } from '../../problems/index.js';
import { matrixOn, patternOf } from '../../problems/sparse.js';
import { norm } from '../../reproduce/counts.js';
import { publishedCounts, publishedForm, shortProjectedStep } from '../../reproduce/papers/tron.js';

const obstacle = (parameters) => publishedCounts(cuteObstacle('AE', 32), shortProjectedStep, parameters);

test('projected searches reach hundreds of bounds in a few minor iterations', () => {
  const projected = obstacle();
  expect(projected).toMatchObject({ stopped: true, nh: 10, nf: 10 });
  expect(projected.minorIterations).toBeLessThanOrEqual(15);
  const line = obstacle({ search: 'line' });
  expect(line.stopped).toBe(true);
  expect(line.minorIterations).toBeGreaterThan(300);
});

test('the incomplete factor saves most steps of conjugate gradients', () => {
  expect(obstacle().ncg).toBeLessThanOrEqual(20);
  const plain = obstacle({ preconditioned: false });
  expect(plain.stopped).toBe(true);
  expect(plain.ncg).toBeGreaterThan(60);
});

test('at a degenerate solution, bounds with a multiplier are met exactly and convergence is quadratic', () => {
  const n = 20;
  const errorOf = (x) => Array.from(x, (entry, i) => entry - Number(i % 3 === 0));
  const multiplier = (i) => Number(i % 3 === 1);
  const banded = (e, i) => 2.5 * e[i] - (e[i - 1] ?? 0) - (e[i + 1] ?? 0);
  const value = (x) =>
    errorOf(x).reduce(
      (sum, entry, i, e) => sum + (entry * banded(e, i)) / 2 + multiplier(i) * x[i] + entry ** 4 / 4,
      0,
    );
  const gradient = (x) => errorOf(x).map((entry, i, e) => banded(e, i) + multiplier(i) + entry ** 3);
  const hessian = (x) => {
    const entries = (add) =>
      errorOf(x).forEach((entry, i) => {
        add(i, i, 2.5 + 3 * entry ** 2);
        for (const j of [i - 1, i + 1]) if (j >= 0 && j < n) add(i, j, -1);
      });
    return matrixOn(patternOf(n, entries), entries);
  };

  const points = [];
  minimize(value, new Array(n).fill(3), {
    ...{ gradient, hessian, lower: 0, upper: 10, tolerance: 0, maxIterations: 8 },
    method: publishedForm({ stepTolerance: 1e-10 }),
    onIteration: ({ x }) => void points.push(x),
  });
  const errors = points.map((x) => norm(errorOf(x)));
  expect(errors.slice(0, 5).map((error) => Number(error.toPrecision(2)))).toEqual([7.8, 4.8, 0.77, 6.4e-2, 3.7e-5]);
  expect(errors[5]).toBeLessThan(1e-13);
  for (const x of points.slice(2)) expect(norm(x.map((entry, i) => entry * multiplier(i)))).toBe(0);
});

test('sweeps free many layers of a grid in one iteration, where the Cauchy step frees one', () => {
  const { value, start, gradient, hessian, lower, upper } = torsion(60);
  const [plain, swept] = [tron({ sweeps: false }), tron()].map((method) =>
    minimize(value, start, { gradient, hessian, lower, upper, method }),
  );
  expect([plain.status, swept.status]).toEqual(['converged', 'converged']);
  expect(swept.value).toBeCloseTo(plain.value, 12);
  expect(swept.iterations).toBeLessThan(plain.iterations / 2);
});
