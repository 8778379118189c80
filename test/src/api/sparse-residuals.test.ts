import { describe, expect, test } from 'vitest';
import { findRoot, findRootAsync, leastSquares } from '../../../src/index.js';
import { levenbergMarquardt, newtonDogleg } from '../../../src/methods.js';
import { mghProblems, reachesKnownMinimum, rosenbrock } from '../../problems/index.js';
import { boundaryValueSystem, patternOf, smoothingFit, tridiagonalSystem } from '../../problems/sparse-residuals.js';

const range = (n) => Array.from({ length: n }, (_, i) => i);
const dot = (x, y) => x.reduce((sum, entry, i) => sum + entry * y[i], 0);
const largestError = (x, exact) => x.reduce((most, entry, i) => Math.max(most, Math.abs(entry - exact(i))), 0);
const fullPattern = (m, n) => patternOf(m, n, () => range(n));
const byPattern = (solver, { residuals, start, pattern }, options) =>
  solver(residuals, start, { jacobianPattern: pattern, ...options });

/** The options that present a problem with a dense Jacobian in each of the other forms. */
const FORMS = {
  'a sparse matrix': ({ jacobian }) => ({
    jacobian(x) {
      const rows = jacobian(x);
      const pattern = patternOf(rows.length, x.length, (i) => range(x.length).filter((j) => rows[i][j] !== 0));
      return { ...pattern, values: rows.flat().filter((entry) => entry !== 0) };
    },
  }),
  'a pattern': ({ residuals, start }) => ({ jacobianPattern: fullPattern(residuals(start).length, start.length) }),
  products: ({ jacobian }) => ({
    jacobianProduct: (x, v) => jacobian(x).map((row) => dot(row, v)),
    jacobianTransposeProduct(x, u) {
      const rows = jacobian(x);
      return x.map((_, j) => rows.reduce((sum, row, i) => sum + row[j] * u[i], 0));
    },
  }),
  'nothing stored': () => ({ method: { ...levenbergMarquardt(), storesNoJacobian: true } }),
};

describe.each(Object.entries(FORMS))('with %s', (_, optionsOf) => {
  const run = (solver, problem, options) =>
    solver(problem.residuals, problem.start, { ...optionsOf(problem), ...options });

  test.each(mghProblems)('reaches a known minimum of $name', (problem) => {
    const result = run(leastSquares, problem);
    expect(result.status).toBe('converged');
    expect(reachesKnownMinimum(problem, result.sumOfSquares), `Σr² = ${result.sumOfSquares}`).toBe(true);
  });

  test('ends exactly on a bound', () => {
    const { x, status } = run(leastSquares, rosenbrock, { upper: [0.5, Infinity] });
    expect([status, x[0]]).toEqual(['converged', 0.5]);
    expect(x[1]).toBeCloseTo(0.25, 8);
  });

  test('does not take a minimum of ‖F‖ for a root', () => {
    const residuals = ([x, y]) => [x * x + 1, y - 2];
    const jacobian = ([x]) => range(2).map((i) => (i ? [0, 1] : [2 * x, 0]));
    expect(run(findRoot, { residuals, jacobian, start: [3, 1] }).status).toBe('stalled');
  });

  test('leaves a saddle in the null space', () => {
    const residuals = ([x, y]) => [x + y - 2, (x - y) ** 2 - 1];
    const jacobian = ([x, y]) => range(2).map((i) => (i ? [2 * (x - y), 2 * (y - x)] : [1, 1]));
    expect(run(leastSquares, { residuals, jacobian, start: [3, 3] }).sumOfSquares).toBeLessThan(1e-20);
  });
});

test('solves a boundary value problem whose condition is 10⁸, in a few calls', () => {
  const n = 20_000;
  const result = byPattern(findRoot, boundaryValueSystem(n));
  expect(result.status).toBe('converged');
  expect(result.evaluations.function).toBeLessThan(50);
  expect(largestError(result.x, (i) => 2 / (2 - (i + 1) / (n + 1)) - (i + 1) / (n + 1) - 1)).toBeLessThan(1e-8);
});

test('finds the band in shuffled variables', () => {
  const n = 5003;
  const { residuals, start } = boundaryValueSystem(n);
  const place = (i) => (i < 0 || i >= n ? -1 : (i * 1237) % n);
  const shuffled = new Float64Array(n);
  start.forEach((x, i) => (shuffled[place(i)] = x));
  const unshuffle = (x) => start.map((_, i) => x[place(i)]);
  const jacobianPattern = patternOf(n, n, (i) => [i - 1, i, i + 1].map(place));
  const result = findRoot((x, out) => residuals(unshuffle(x), out), shuffled, { jacobianPattern });
  const plain = byPattern(findRoot, boundaryValueSystem(n));
  expect(result.status).toBe('converged');
  expect(largestError(unshuffle(result.x), (i) => plain.x[i])).toBeLessThan(1e-9);
});

test('solves a system on a grid', () => {
  const side = 40;
  const neighbours = (i) => [i - side, i + side, i % side ? i - 1 : -1, (i + 1) % side ? i + 1 : -1];
  const bratu = (u) => u.map((x, i) => neighbours(i).reduce((sum, j) => sum - (u[j] ?? 0), 4 * x) - Math.exp(x) / 300);
  const jacobianPattern = patternOf(side ** 2, side ** 2, (i) => [i, ...neighbours(i)]);
  const result = findRoot(bratu, new Float64Array(side ** 2), { jacobianPattern });
  expect(result.status).toBe('converged');
  expect(result.residualNorm).toBeLessThan(1e-11);
});

test.each([{}, { lower: 0.8, upper: 1.1 }])('agrees with the dense fit, given %o', (bounds) => {
  const problem = smoothingFit(150);
  const dense = leastSquares(problem.residuals, problem.start, { residualCount: 299, ...bounds });
  const sparse = byPattern(leastSquares, problem, bounds);
  expect(sparse.status).toBe('converged');
  expect(largestError(sparse.x, (i) => dense.x[i])).toBeLessThan(1e-7);
});

test('does not depend on the units of the variables', () => {
  const { residuals, start, pattern } = tridiagonalSystem(500);
  const unit = (i) => 10 ** (3 * (i % 7) - 9);
  const inUnits = (x, out) =>
    residuals(
      x.map((entry, i) => entry / unit(i)),
      out,
    );
  const scaled = byPattern(findRoot, { residuals: inUnits, start: start.map((x, i) => x * unit(i)), pattern });
  const plain = byPattern(findRoot, { residuals, start, pattern });
  expect(scaled.status).toBe('converged');
  expect(largestError(plain.x, (i) => scaled.x[i] / unit(i))).toBeLessThan(1e-10);
});

test('takes a full column, which costs one group', () => {
  const n = 5000;
  const residuals = (x) =>
    range(2 * n).map((i) => (i < n ? x[0] * x[i + 1] - 2 * (2 + Math.sin(i)) : x[i - n + 1] - 2 - Math.sin(i - n)));
  const jacobianPattern = patternOf(2 * n, n + 1, (i) => (i < n ? [0, i + 1] : [i - n + 1]));
  const result = leastSquares(residuals, new Float64Array(n + 1).fill(1), { jacobianPattern });
  expect(result.status).toBe('converged');
  expect(result.x[0]).toBeCloseTo(2, 9);
  expect(result.evaluations.function).toBeLessThan(60);
});

test('takes a full row without which the rank is lost', () => {
  const n = 20_000;
  const jacobianPattern = patternOf(n, n, (i) => (i < n - 1 ? [i, i + 1] : range(n)));
  const values = [...range(n - 1).flatMap(() => [-1, 1]), ...range(n).map(() => 1)];
  const F = (x) => x.map((_, i) => (i < n - 1 ? x[i + 1] - x[i] - 1 / n : x.reduce((sum, y) => sum + y, -n)));
  const result = findRoot(F, new Float64Array(n).fill(3), { jacobianPattern, jacobian: (_, out) => out.set(values) });
  expect(result.status).toBe('converged');
  expect(largestError(result.x, (i) => 1 + (i - (n - 1) / 2) / n)).toBeLessThan(1e-9);
});

test('fits differences, which leave a constant open, without drifting along it', () => {
  const n = 2000;
  const residuals = (x) => range(n).map((i) => Math.sinh(x[(i + 1) % n] - x[i]) - 0.1 - 0.3 * Math.sin(i));
  const jacobianPattern = patternOf(n, n, (i) => [i, (i + 1) % n]);
  const result = leastSquares(residuals, new Float64Array(n).fill(1), { jacobianPattern });
  expect(result.status).toBe('converged');
  expect(result.optimality).toBeLessThan(1e-7);
  expect(largestError(result.x, () => 1)).toBeLessThan(1);
});

test('solves fewer equations than variables', () => {
  const n = 3000;
  const F = (x) => range(n / 2).map((i) => x[2 * i] ** 2 + x[2 * i + 1] ** 2 - 8);
  const jacobianPattern = patternOf(n / 2, n, (i) => [2 * i, 2 * i + 1]);
  const result = findRoot(F, new Float64Array(n).fill(1), { jacobianPattern });
  expect(result.status).toBe('converged');
  expect(largestError(result.x, () => 2)).toBeLessThan(1e-6);
});

test('solves a large system by products that are promised', async () => {
  const { residuals, start } = tridiagonalSystem(2000);
  const times = (below, above) => async (x, v) =>
    v.map((entry, i) => (3 - 4 * x[i]) * entry - below * (v[i - 1] ?? 0) - above * (v[i + 1] ?? 0));
  const options = { jacobianProduct: times(1, 2), jacobianTransposeProduct: times(2, 1) };
  const result = await findRootAsync(residuals, start, options);
  expect(result.status).toBe('converged');
  expect(result.residualNorm).toBeLessThan(1e-9);
  expect(result.evaluations.gradient).toBeLessThan(1000);
});

test('gives a large sparse jacobian no dense out, and refuses it to a dense method', () => {
  const n = 30_000;
  const pattern = patternOf(n, n, (i) => [i]);
  const lengths = new Set();
  function jacobian(x, out) {
    lengths.add(out.length);
    return { ...pattern, values: x.map((entry) => 2 * entry) };
  }
  const solve = (method) => findRoot((x) => x.map((y) => y * y - 4), new Float64Array(n).fill(1), { jacobian, method });
  expect(largestError(solve().x, () => 2)).toBeLessThan(1e-12);
  expect([...lengths]).toEqual([0]);
  expect(() => solve(newtonDogleg())).toThrow(/30000 × 30000 is too large.*levenbergMarquardt/);
});

const same = (_, v) => v;
test.each([
  [{ jacobianProduct: same }, 'jacobianProduct needs jacobianTransposeProduct'],
  [{ jacobianTransposeProduct: same }, 'jacobianTransposeProduct needs jacobianProduct'],
  [{ jacobian: same, jacobianProduct: same, jacobianTransposeProduct: same }, 'either jacobian or jacobianProduct'],
  [{ jacobianProduct: () => [1], jacobianTransposeProduct: same }, 'jacobianProduct must have'],
  [{ jacobianProduct: () => [1, NaN], jacobianTransposeProduct: same }, 'product with the Jacobian is not finite'],
  [{ jacobianProduct: (_, v) => [v[0] + v[1], v[1]], jacobianTransposeProduct: same }, 'is not the transpose of'],
  [{ jacobianPattern: [[1, 0]] }, 'jacobianPattern must be { rows'],
  [{ jacobianPattern: fullPattern(3, 2) }, 'jacobianPattern must be 2 × 2, but is 3 × 2'],
  [{ jacobianPattern: fullPattern(2, 2), jacobian: () => [1, 0, NaN, 1] }, 'jacobian[1][0] is NaN at the start'],
])('refuses %o', (options, message) => {
  expect(() => findRoot((x) => [x[0] - 1, x[1] - 2], [0, 0], options)).toThrow(message);
});

test('claims no fit from a pattern that lacks an entry', () => {
  const residuals = ([x, y]) => [x + y - 1, x - 2, y - 3];
  const result = leastSquares(residuals, [5, 5], { jacobianPattern: patternOf(3, 2, (i) => [[0], [0], [1]][i]) });
  expect(result.success && Math.abs(result.sumOfSquares - 16 / 3) > 1e-6).toBe(false);
});
