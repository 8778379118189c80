import { describe, expect, test } from 'vitest';
import { curveFit, findRoot, findRootAsync, leastSquares } from '../../../src/index.js';
import { sampledGaussNewton } from '../../../src/methods.js';
import * as problems from '../../problems/index.js';
import { integralEquation, logisticGradient, normals, sigmoidFit } from '../../problems/sampled.js';
import { uniform } from '../../seeded.js';

const N = 1000;
const equation = integralEquation(N);
const PUBLISHED = { scaled: false, patience: Infinity };

describe('the mechanism', () => {
  test('a rejection enlarges the sample and changes the direction', () => {
    const [sizes, trials] = [[], []];
    const refusing = (x) =>
      x.every((entry) => entry === 0) ? equation.residuals(x) : (trials.push(x), x.map(() => 1e9));
    const method = sampledGaussNewton({ ...PUBLISHED, onStep: ({ sampleSize }) => void sizes.push(sampleSize) });
    findRoot(refusing, new Float64Array(N), { jacobian: equation.jacobian, method, maxEvaluations: 4 });
    expect(sizes.slice(0, 3)).toEqual([11235, 31891, 101468]);
    for (const k of [1, 2]) {
      const ratios = trials[k].map((entry, i) => entry / trials[k - 1][i]);
      expect(Math.max(...ratios) - Math.min(...ratios)).toBeGreaterThan(0.01);
    }
  });

  test.each([
    ['uniform', { density: 0.1, entries: equation.entries }, undefined],
    ['importance', {}, equation.jacobian],
  ])(
    '%s samples of entries do far better than the diagonal, which takes 15 steps',
    (_, parameters, jacobian) => {
      const run = (seed) =>
        findRoot(equation.residuals, normals(N, uniform(1)), {
          jacobian,
          method: sampledGaussNewton({ ...PUBLISHED, ...parameters, seed }),
          onIteration: ({ value }) => (value <= 1e-6 ? 'stop' : undefined),
        });
      const result = run(1);
      expect(result.status).toBe('stopped');
      expect(result.iterations).toBeLessThanOrEqual(9);
      expect(Math.hypot(...result.x)).toBeCloseTo(3.94749548, 5);
      expect(run(1).x).toEqual(result.x);
      expect(run(2).x).not.toEqual(result.x);
    },
    30_000,
  );

  test('only the drawn entries are computed, until the exact Jacobian confirms the root', () => {
    const n = 200;
    const { residuals, entries } = integralEquation(n);
    const counts = [];
    const counted = (x, drawn, out) => (counts.push(out.length), entries(x, drawn, out));
    const result = findRoot(residuals, new Float64Array(n), {
      method: sampledGaussNewton({ entries: counted, density: 0.1 }),
    });
    expect(result.status).toBe('converged');
    // One call is at the start, and one confirms the root.
    expect(result.evaluations).toEqual({ function: result.iterations + 2, gradient: counts.length, hessian: 0 });
    expect(counts.pop()).toBe(n * n);
    expect(Math.max(...counts)).toBeLessThanOrEqual(0.1 * n * n);
  });

  test.each([
    ['balanced', 1],
    ['published', 0.1],
  ])('with %s weights, a step on a tenth of the rows goes %d of the way', (rowWeights, share) => {
    const random = uniform(3);
    const A = Array.from({ length: 1000 }, () => normals(5, random));
    const residuals = (x) => A.map((row) => row.reduce((sum, a, j) => sum + a * (x[j] - 1), 0));
    const rows = (_, indices) => Array.from(indices, (i) => A[i]);
    const method = sampledGaussNewton({ ...PUBLISHED, rows, rowWeights, stepTolerance: 1e-14 });
    const { x } = leastSquares(residuals, [0, 0, 0, 0, 0], { method, maxIterations: 1 });
    for (const entry of x) expect(entry).toBeCloseTo(share, 10);
  });

  test('regularization shortens the step', () => {
    const method = sampledGaussNewton({ ...PUBLISHED, regularization: 3 });
    expect(findRoot(([x]) => [x - 1], [0], { method, maxIterations: 1 }).x[0]).toBeCloseTo(0.25, 7);
  });
});

describe('at its defaults', () => {
  const { rosenbrock, freudensteinRoth, powellBadlyScaled, brownBadlyScaled, meyer, bard, jennrichSampson } = problems;
  describe.each([{}, { sampling: 'entries' }, { density: 0.25 }])('with %j', (parameters) => {
    const fair = [rosenbrock, freudensteinRoth, powellBadlyScaled, brownBadlyScaled, meyer, bard, jennrichSampson];
    test.each([...fair, problems.linearRank1(10)])('solves $name', (problem) => {
      const result = leastSquares(problem.residuals, problem.start, { method: sampledGaussNewton(parameters) });
      expect(result.status).toBe('converged');
      expect(problems.reachesKnownMinimum(problem, result.sumOfSquares)).toBe(true);
    });
  });

  test('finds a singular root, and calls a minimum of the norm none', () => {
    const statusOf = ({ residuals, start }) => findRoot(residuals, start, { method: sampledGaussNewton() }).status;
    expect(statusOf(problems.powellSingular)).toBe('converged');
    expect(statusOf({ residuals: ([x]) => [x * x + 1], start: [3] })).toBe('stalled');
  });

  test.each([undefined, Array.from({ length: 2000 }, (_, i) => 1 + (i % 3))])(
    'rows reach the exact fit, case %#',
    (rowProbabilities) => {
      const { residuals, start, rows } = sigmoidFit(2000, 5);
      const sizes = [];
      const method = sampledGaussNewton({
        rows,
        rowProbabilities,
        onStep: ({ sampleSize }) => void sizes.push(sampleSize),
      });
      const [result, expected] = [leastSquares(residuals, start, { method }), leastSquares(residuals, start)];
      expect(result.status).toBe('converged');
      result.x.forEach((entry, j) => expect(entry).toBeCloseTo(expected.x[j], 7));
      expect([sizes[0], sizes.at(-1)]).toEqual([200, 2000]);
    },
  );

  test('a robust loss weighs the rows of a callback as it does those of a whole Jacobian', () => {
    const { residuals, start, rows } = sigmoidFit(2000, 5);
    const [given, differenced] = [{ rows }, {}].map((parameters) =>
      leastSquares(residuals, start, {
        loss: 'cauchy',
        lossScale: 0.3,
        maxIterations: 1,
        method: sampledGaussNewton(parameters),
      }),
    );
    expect(given.iterations).toBe(1);
    given.x.forEach((entry, j) => expect(entry).toBeCloseTo(differenced.x[j], 5));
  });

  test('the sizes of samples do not depend on units', () => {
    const { residuals, start } = sigmoidFit(2000, 5);
    const sizesIn = (unit) => {
      const sizes = [];
      const method = sampledGaussNewton({ onStep: ({ sampleSize }) => void sizes.push(sampleSize) });
      const scaled = (x) => residuals(x.map((entry) => entry * unit)).map((r) => r * unit);
      leastSquares(
        scaled,
        start.map(() => 0.1 / unit),
        { method, maxIterations: 3 },
      );
      return sizes;
    };
    expect(sizesIn(2 ** 30)).toEqual(sizesIn(1));
  });

  test.each([1, -1])('symmetric terms of sign %d reach the root, definite ones with less inner work', (sign) => {
    const { residuals, start, terms, termCount } = logisticGradient(3000, 8);
    const signed = (x, indices, out) => (terms(x, indices, out), out.map((entry) => sign * entry));
    const [plain, symmetric] = [false, true].map((symmetric) => {
      let work = 0;
      const onStep = ({ innerIterations }) => void (work += innerIterations);
      const method = sampledGaussNewton({ ...PUBLISHED, terms: signed, termCount, symmetric, onStep });
      expect(findRoot((x) => residuals(x).map((r) => sign * r), start, { method }).status).toBe('converged');
      return work;
    });
    expect(Math.sign(plain - symmetric)).toBe(sign > 0 ? 1 : 0);
  });

  test('terms reach the root, from promises too', async () => {
    const { residuals, start, terms, termCount } = logisticGradient(3000, 5);
    const result = findRoot(residuals, start, { method: sampledGaussNewton({ terms, termCount }) });
    expect(result.status).toBe('converged');
    result.x.forEach((entry, j) => expect(entry).toBeCloseTo(findRoot(residuals, start).x[j], 9));
    const method = sampledGaussNewton({ terms: async (...given) => terms(...given), termCount });
    expect(await findRootAsync(residuals, start, { method })).toEqual(result);
    expect(() => findRoot(residuals, start, { method })).toThrow(/terms returned a promise/);
  });

  test.each([{ sampling: 'rows' }, { sampling: 'entries' }, { density: 0.5 }])(
    '%j draws from a sparse Jacobian',
    (parameters) => {
      const n = 40;
      const { residuals, start } = problems.broydenTridiagonal(n);
      const columnIndices = start.flatMap((_, i) => [i - 1, i, i + 1].filter((j) => j >= 0 && j < n));
      const rowPointers = [0, ...start.map((_, i) => Math.min(3 * i + 2, 3 * n - 2))];
      const jacobianPattern = { rows: n, columns: n, rowPointers, columnIndices };
      const result = findRoot(residuals, start, { jacobianPattern, method: sampledGaussNewton(parameters) });
      expect(result.status).toBe('converged');
      expect(result.residualNorm).toBeLessThan(1e-10);
    },
  );

  test('a fit takes rows of its residuals, by name', () => {
    const x = Array.from({ length: 200 }, (_, i) => i / 50);
    const rows = ({ a, k }, indices) => Array.from(indices, (i) => [-1, a * x[i]].map((d) => d * Math.exp(-k * x[i])));
    const data = { x, y: x.map((t) => 4 * Math.exp(-0.3 * t)) };
    const fit = curveFit(
      (t, { a, k }) => a * Math.exp(-k * t),
      data,
      { a: 1, k: 1 },
      { method: sampledGaussNewton({ rows }) },
    );
    expect(fit.status).toBe('converged');
    expect(fit.parameters).toEqual({ a: expect.closeTo(4, 9), k: expect.closeTo(0.3, 9) });
  });
});

describe('bad input', () => {
  const solve = (parameters, options = {}) =>
    leastSquares(problems.bard.residuals, problems.bard.start, { ...options, method: sampledGaussNewton(parameters) });

  test.each([
    [{ rows: () => [[1, 2]] }, /^rows/],
    [{ rows: () => undefined }, /rows must return its result or fill its last argument/],
    [{ rows: (_, __, out) => void out.fill(NaN) }, /is NaN at the start/],
    [{ entries: () => [1] }, /entries must have length/],
    [{ entries: (_, { rows }) => Array.from(rows, String) }, /entries\[0\] must be a number/],
    [{ terms: () => [1], termCount: 500 }, /^terms/],
    [{ sampling: 'terms' }, /needs both terms and termCount/],
    [{ sampling: 'rows', density: 0.5 }, /density of sampledGaussNewton is for sampling entries/],
    [{ rowProbabilities: [1, 2] }, /rowProbabilities must have length 15/],
    [{ rowProbabilities: [1, 0] }, /\[1\] must be a positive number, but is 0/],
  ])('case %# is refused', (parameters, message) => {
    expect(() => solve(parameters)).toThrow(message);
  });

  test('bounds are refused', () => {
    expect(() => solve({}, { lower: 0 })).toThrow(/bounds. Use levenbergMarquardt/);
  });
});
