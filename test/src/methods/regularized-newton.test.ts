import { describe, expect, test } from 'vitest';
import { regularizedNewton } from '../../../src/methods.js';
import { nnls } from '../../../src/api/nnls.js';
import { degenerateNnls } from '../../problems/degenerate-nnls.js';
import { MATRICES, nonnegativeProblem, sparseForm } from '../../problems/nonnegative.js';
import { augmentedCondition, publishedRun, spectra } from '../../reproduce/interior-newton.js';

const { A: dense, b, solution } = degenerateNnls();
const A = sparseForm(dense);
const run = (changes, matrix = A) => publishedRun(matrix, b, { stop: 'gradient', ...changes });
const errors = ({ points }) => points.map((x) => Math.hypot(...x.map((entry, j) => entry - solution[j])));
const solve = (matrix, right, parameters, options) =>
  nnls(matrix, right, { method: regularizedNewton(parameters), ...options });

describe('the mechanisms of the paper', () => {
  test('a vanishing δ converges quadratically despite degeneracy, and a bounded one linearly', () => {
    const fast = errors(run({ solver: 'direct', regularization: 'vanishing' }));
    expect(fast.length).toBeLessThanOrEqual(10);
    expect(fast.at(-1)).toBeLessThan(1e-9);
    expect(fast.at(-1)).toBeLessThan(10 * fast.at(-2) ** 2);
    const slow = errors(run({ solver: 'direct' }));
    expect(slow.at(-1) / slow.at(-2)).toBeGreaterThan(0.01);
  });

  test('the preconditioned spectrum keeps its bounds and closes in on 1', () => {
    const all = run({ freezing: false }).points.map((x) => spectra(A, b, x));
    for (const { preconditioned, bounds } of all) {
      expect(preconditioned[0]).toBeGreaterThan(bounds[0] - 1e-9);
      expect(preconditioned[1]).toBeLessThan(bounds[1] + 1e-9);
    }
    const { plain, preconditioned } = all.at(-1);
    expect(preconditioned[1] / preconditioned[0]).toBeLessThan(1.01);
    expect(plain[1] / plain[0]).toBeGreaterThan(1000);
  });

  test.each([
    ['sparse', A],
    ['dense', dense],
  ])('freezing reuses the factorization of a %s matrix', (_, matrix) => {
    const { diagnostics, success } = run({}, matrix);
    expect(success).toBe(true);
    expect(diagnostics.factorizations).toBeLessThanOrEqual(4);
    expect(diagnostics.innerIterations).toBeLessThanOrEqual(120);
    expect(run({ freezing: false }, matrix).diagnostics.factorizations).toBeGreaterThan(8);
  });

  test('δ keeps the augmented matrix of nearly dependent columns well conditioned', () => {
    const damped = (i) => (i < 98 ? 1 : 16 ** -5);
    const matrix = sparseForm(dense.map((row, i) => row.map((entry) => entry * damped(i))));
    const right = dense.map((row, i) => damped(i) * row.reduce((sum, entry) => sum + 2 * entry, 0));
    const { x } = publishedRun(matrix, right, { solver: 'direct' });
    expect(augmentedCondition(matrix, right, x, true)).toBeLessThan(1e4);
    expect(augmentedCondition(matrix, right, x, false)).toBeGreaterThan(1e9);
  });

  test('halvings spare the Cauchy steps, with which every step still descends', () => {
    const problem = nonnegativeProblem('peaks', 60, 20, 0.01, 1);
    const values = [];
    const onIteration = ({ value }) => void values.push(value);
    const without = solve(problem.A, problem.b, { mostHalvings: 0 }, { maxIterations: 200, onIteration });
    const halved = solve(problem.A, problem.b);
    expect(halved.success).toBe(true);
    expect(halved.diagnostics.cauchySteps).toBeLessThan(without.diagnostics.cauchySteps / 2);
    expect(halved.iterations).toBeLessThan(without.iterations);
    values.slice(1).forEach((value, k) => expect(value).toBeLessThanOrEqual(values[k] * (1 + 1e-12)));
  });
});

describe('regularizedNewton', () => {
  test.each(Object.keys(MATRICES))('agrees with the default method on %s matrices', (kind) => {
    for (const [m, n] of [
      [30, 8],
      [6, 9],
      [1, 1],
    ]) {
      const problem = nonnegativeProblem(kind, m, n, 0.1, m);
      const { residualNorm } = nnls(problem.A, problem.b);
      for (const matrix of [problem.A, sparseForm(problem.A)]) {
        for (const solver of ['normalCg', 'direct']) {
          const result = solve(matrix, problem.b, { solver });
          expect([m, solver, result.status]).toEqual([m, solver, 'converged']);
          expect(result.residualNorm).toBeCloseTo(residualNorm, 6);
        }
      }
    }
  });

  test.each(['normalCg', 'direct', 'augmentedCg'])('%s ends with exact zeros, in any units', (solver) => {
    const units = solution.map((_, j) => 10 ** (20 * (j % 7) - 60));
    const matrix = dense.map((row) => row.map((entry, j) => entry * units[j]));
    const right = b.map((entry) => entry * 1e-40);
    const { x, success } = solve(matrix, right, { solver });
    expect(success).toBe(true);
    solution.forEach((entry, j) => expect(x[j] * units[j] * 1e40).toBeCloseTo(entry, 4));
    expect(x.filter((_, j) => j % 10 >= 8)).toEqual(new Float64Array(20));
  });

  test.each(['vanishing', 'none'])('takes zero and equal columns, and b = 0, with δ %s', (regularization) => {
    const matrix = [
      [1, 0, 1],
      [2, 0, 2],
    ];
    for (const solver of ['normalCg', 'direct']) {
      const { x, success } = solve(matrix, [3, 1], { regularization, solver });
      expect([success, x[1]]).toEqual([true, 0]);
      expect(x[0] + x[2]).toBeCloseTo(1, 7);
      expect([...solve(matrix, [0, 0], { regularization, solver }).x]).toEqual([0, 0, 0]);
    }
  });

  test('a run that is cut short fits no worse than zero does', () => {
    const { x, residualNorm } = solve([[1], [1]], [-3, -4], {}, { maxIterations: 0 });
    expect([...x, residualNorm]).toEqual([0, 5]);
  });

  test('a limit or a loose stop is no success', () => {
    expect(solve(A, b, {}, { maxIterations: 2 })).toMatchObject({ status: 'iteration-limit', iterations: 2 });
    expect(solve(A, b, {}, { maxEvaluations: 2 }).status).toBe('evaluation-limit');
    expect(run({ stopTolerance: 0.1 }).status).toBe('stalled');
  });

  test.each([
    [{ solver: 'augmentedCg', regularization: 'none' }, /regularization .* cannot be "none"/],
    [{ freezing: true }, /freezing .* needs the solver "augmentedCg"/],
    [{ leastRegularization: 1 }, /at most largestRegularization, 0.01, but is 1/],
    [{ mostHalvings: -1 }, /mostHalvings of regularizedNewton/],
  ])('refuses %o', (parameters, message) => {
    expect(() => regularizedNewton(parameters)).toThrow(message);
  });
});
