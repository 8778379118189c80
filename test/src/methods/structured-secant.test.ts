import { afterEach, describe, expect, test, vi } from 'vitest';
import { curveFit, leastSquares } from '../../../src/index.js';
import { levenbergMarquardt, structuredSecant } from '../../../src/methods.js';
import { StructuredSecantModel } from '../../../src/solvers/trust-region/residuals/structured-secant.js';
import { chainedFreudensteinRoth } from '../../problems/chained.js';
import {
  bard,
  brownDennis,
  jennrichSampson,
  linearRank1,
  meyer,
  osborne1,
  reachesKnownMinimum,
  rosenbrock,
} from '../../problems/index.js';
import { countResidualRun } from '../../reproduce/residual-counts.js';

/** The minimum is at 0, where Gauss-Newton sees a curvature of 2 and leaves out one of 4. */
const bent = {
  start: [1],
  residuals: ([x]) => [x + 1, -2 * x * x + x - 1],
  jacobian: ([x]) => [[1], [1 - 4 * x]],
};

const published = (problem, parameters) =>
  countResidualRun(leastSquares, problem, structuredSecant({ scaled: false, ...parameters }), 1e-6, 500);

/** Gives a list that gets s, A and y♯ after each update that changes A. */
function watchUpdates() {
  const { update } = StructuredSecantModel.prototype;
  const updates = [];
  vi.spyOn(StructuredSecantModel.prototype, 'update').mockImplementation(function (s) {
    const before = this.learned.values.slice();
    update.call(this, s);
    if (this.learned.values.every((entry, k) => entry === before[k])) return;
    updates.push({ s: [...s.values], A: [...this.learned.values], target: [...this.target.values] });
  });
  return updates;
}

afterEach(() => void vi.restoreAllMocks());

describe('the published form', () => {
  test.each([
    ['dmt', 3.52, 4, -0.024561],
    ['zch', 1.851935, 4, -0.154088],
    ['zxz', 1.244508, 4 / Math.SQRT2, undefined],
  ])('%s learns the missing curvature', (update, first, last, secondPoint) => {
    const updates = watchUpdates();
    const { iterations, path } = published(bent, { update });
    expect(iterations).toBe(5);
    expect(path[0][0]).toBeCloseTo(0.2, 12);
    if (secondPoint) expect(path[1][0]).toBeCloseTo(secondPoint, 6);
    expect(updates[0].A[0]).toBeCloseTo(first, 6);
    expect(updates.at(-1).A[0]).toBeCloseTo(last, 2);
  });

  // The count itself is chaotic: moving the start by 1e-10 changes it by a third.
  test('without it the same problem takes over 100 iterations', () => {
    expect(published(bent, { update: 'none' }).iterations).toBeGreaterThan(100);
  });

  test('solves the chained Freudenstein-Roth problem within 25 iterations', () => {
    const { stopped, iterations } = published(chainedFreudensteinRoth(140));
    expect(stopped).toBe(true);
    expect(iterations).toBeLessThanOrEqual(25);
  });
});

describe.each(['dmt', 'zxz', 'zch'])('the update %s', (update) => {
  test.each([true, false])('leaves A symmetric with As = y♯, scaled: %s', (scaled) => {
    const updates = watchUpdates();
    published(brownDennis, { update, scaled });
    expect(updates.length).toBeGreaterThan(5);
    for (const { s, A, target } of updates) {
      const rounding = 1e-10 * Math.hypot(...A);
      s.forEach((_, i) => {
        const image = s.reduce((sum, entry, j) => sum + A[4 * i + j] * entry, 0);
        expect(Math.abs(image - target[i])).toBeLessThan(rounding * Math.hypot(...s));
        s.forEach((_, j) => expect(Math.abs(A[4 * i + j] - A[4 * j + i])).toBeLessThan(rounding));
      });
    }
  });

  test('takes the same steps in other units', () => {
    const [units, unit] = [[1e6, 1e-9, 1, 100], 1e-12];
    const original = (y) => units.map((size, j) => size * y[j]);
    const rescaled = {
      start: brownDennis.start.map((x, j) => x / units[j]),
      residuals: (y) => brownDennis.residuals(original(y)).map((r) => unit * r),
      jacobian: (y) => brownDennis.jacobian(original(y)).map((row) => original(row).map((slope) => unit * slope)),
    };
    const tenth = (problem) => countResidualRun(leastSquares, problem, structuredSecant({ update }), 0, 10).path[9];
    expect(original(tenth(rescaled))).toEqual(tenth(brownDennis).map((x) => expect.closeTo(x, 8)));
  });
});

describe.each(['exact', 'doubleDogleg', 'dogleg'])('the step %s', (step) => {
  test.each([brownDennis, jennrichSampson, linearRank1(10)])('solves $name', (problem) => {
    const { residuals, start, jacobian } = problem;
    const result = leastSquares(residuals, start, { jacobian, method: structuredSecant({ step }) });
    expect(result.status).toBe('converged');
    expect(reachesKnownMinimum(problem, result.sumOfSquares)).toBe(true);
    expect(result.iterations).toBeLessThan(60);
  });
});

test('converges fast on a bound too', () => {
  const solve = (method) => leastSquares(brownDennis.residuals, brownDennis.start, { lower: -10, method });
  const [secant, plain] = [solve(structuredSecant()), solve(levenbergMarquardt())];
  expect([secant.status, secant.x[0]]).toEqual(['converged', -10]);
  expect(secant.sumOfSquares / plain.sumOfSquares).toBeCloseTo(1, 10);
  expect(secant.iterations).toBeLessThan(plain.iterations / 2);
});

test('curveFit has the covariance of Gauss-Newton, without the learned term', () => {
  const data = { x: [1, 2, 3, 4], y: [2, 4, -1, 3] };
  const fit = (method) => curveFit((x, [a, k]) => a * Math.exp(k * x), data, [1, -0.5], { method });
  const [secant, plain] = [fit(structuredSecant()), fit(levenbergMarquardt())];
  expect(secant.status).toBe('converged');
  plain.covariance.values.forEach((entry, k) => expect(secant.covariance.values[k] / entry).toBeCloseTo(1, 5));
});

test('refuses what it cannot do', () => {
  const method = structuredSecant({ step: 'dogleg' });
  expect(() => leastSquares(bent.residuals, [1], { lower: 0, method })).toThrow('Use the step "exact"');
  expect(() => structuredSecant({ rule: 'classical', weight: 1 })).toThrow('weight of structuredSecant does not apply');
  expect(() => structuredSecant({ update: 'bfgs' })).toThrow('update of structuredSecant must be one of');
});

describe('the default of leastSquares and curveFit', () => {
  const BOTH = 'levenbergMarquardt+structuredSecant';

  test.each([1, 10, 100])('hands over where residuals stay large, from %d times the start', (factor) => {
    const start = brownDennis.start.map((x) => factor * x);
    const result = leastSquares(brownDennis.residuals, start);
    expect([result.status, result.method]).toEqual(['converged', BOTH]);
    expect(result.sumOfSquares / 2).toBeCloseTo(42911.100813, 5);
    expect(result.iterations).toBeLessThan(80);
  });

  test('hands over within bounds, and in curveFit', () => {
    const x = Array.from({ length: 20 }, (_, i) => i);
    const fit = curveFit((i, p) => brownDennis.residuals(p)[i], { x, y: x.map(() => 0) }, brownDennis.start, {
      lower: -11,
    });
    expect([fit.status, fit.method, fit.parameters[0]]).toEqual(['converged', BOTH, -11]);
    expect(fit.standardErrors[1]).toBeGreaterThan(0);
  });

  test('leaves a sparse Jacobian to levenbergMarquardt', () => {
    const { residuals, start } = chainedFreudensteinRoth(400);
    const rows = 2 * 399;
    const jacobianPattern = {
      rows,
      columns: 400,
      rowPointers: Array.from({ length: rows + 1 }, (_, i) => 2 * i),
      columnIndices: Array.from({ length: 2 * rows }, (_, k) => (k >> 2) + (k % 2)),
    };
    const solve = (method) => leastSquares(residuals, start, { jacobianPattern, method, maxIterations: 30 });
    expect(solve(undefined)).toEqual(solve(levenbergMarquardt()));
  });

  test('keeps to the limits after the handover', () => {
    const { iterations } = leastSquares(brownDennis.residuals, brownDennis.start);
    const cut = leastSquares(brownDennis.residuals, brownDennis.start, { maxIterations: iterations - 5 });
    expect([cut.status, cut.method, cut.iterations]).toEqual(['iteration-limit', BOTH, iterations - 5]);
  });

  test.each([bard, meyer, osborne1, rosenbrock])('is levenbergMarquardt on $name', ({ residuals, start }) => {
    expect(leastSquares(residuals, start)).toEqual(leastSquares(residuals, start, { method: levenbergMarquardt() }));
  });
});
