// The limits hold inside kernels that would run for minutes. Nothing here depends on the speed of the machine.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Budget, SLICE_WORK } from '../../bindings/budget.js';
import { Workspace } from '../../bindings/workspace.js';
import {
  leastSquares,
  leastSquaresAsync,
  minimize,
  minimizeAsync,
  nnls,
  solveComplementarity,
  solveComplementarityAsync,
} from '../../src/index.js';
import { blockPivoting, lawsonHanson, regularizedNewton, tron } from '../../src/methods.js';
import { uniform } from '../seeded.js';

afterEach(() => vi.restoreAllMocks());

/** A clock that shows the work of the kernels that can pause: a millisecond for each million multiplications. */
function clockOfWork() {
  const clock = { now: 0 };
  const { advance } = Budget.prototype;
  vi.spyOn(performance, 'now').mockImplementation(() => clock.now);
  vi.spyOn(Budget.prototype, 'advance').mockImplementation(function (this: Budget, kernel) {
    const isFinished = advance.call(this, kernel);
    if (!isFinished) clock.now += SLICE_WORK / 1e6;
    return isFinished;
  });
  return clock;
}

/** Makes every workspace pause after this much work. */
function withSlicesOf(work) {
  const { vector } = Workspace.prototype;
  vi.spyOn(Workspace.prototype, 'vector').mockImplementation(function (this: Workspace, length) {
    this.budget.setSlice(work);
    return vector.call(this, length);
  });
}

/** A signal that is aborted in a later turn of the event loop, after the condition has come to hold. */
function signalOnce(condition) {
  const controller = new AbortController();
  const poll = () => (condition() ? controller.abort() : setImmediate(poll));
  poll();
  return controller.signal;
}

/** The nearest rising sequence to sin i². */
function monotoneSequence(n) {
  const targets = Float64Array.from({ length: n }, (_, i) => Math.sin(i * i));
  const matrix = Array.from({ length: n - 1 }, (_, i) => new Float64Array(n).fill(-1, i, i + 1).fill(1, i + 1, i + 2));
  const f = (x) => x.reduce((sum, entry, i) => sum + (entry - targets[i]) ** 2, 0);
  const gradient = (x) => x.map((entry, i) => 2 * (entry - targets[i]));
  return { f, start: new Float64Array(n), options: { gradient, constraints: [{ matrix, lower: 0 }] } };
}

/** A string that is pressed against an obstacle. */
function obstacle(x, out) {
  const n = x.length;
  for (let i = 0; i < n; i++) {
    out[i] = 2 * x[i] - (i > 0 ? x[i - 1] : 0) - (i < n - 1 ? x[i + 1] : 0) + (50 * Math.sin((9 * i) / n)) / n ** 2;
  }
}

function obstacleJacobian({ length: n }, out) {
  for (let i = 0; i < n; i++) {
    for (let j = Math.max(i - 1, 0); j <= Math.min(i + 1, n - 1); j++) out[i * n + j] = i === j ? 2 : -1;
  }
}

function tridiagonal(n) {
  const pattern = { rows: n, columns: n, rowPointers: [0], columnIndices: [] as number[] };
  for (let i = 0; i < n; i++) {
    pattern.rowPointers.push(pattern.columnIndices.push(...[i - 1, i, i + 1].filter((j) => j >= 0 && j < n)));
  }
  return pattern;
}

describe('the quadratic program of a monotone sequence', () => {
  test('ends at the time limit, with the best point and its figures', () => {
    const { f, start, options } = monotoneSequence(1000);
    const clock = clockOfWork();
    const result = minimize(f, start, { ...options, timeLimit: 100 });
    expect(result).toMatchObject({ status: 'time-limit', value: f(result.x), violation: 0, optimality: NaN });
    expect(clock.now).toBeLessThanOrEqual(110);
  });

  test('lets a signal reach an async run', async () => {
    const { f, start, options } = monotoneSequence(1000);
    const clock = clockOfWork();
    const result = await minimizeAsync(f, start, { ...options, signal: signalOnce(() => clock.now > 50) });
    expect(result).toMatchObject({ status: 'stopped', value: f(result.x) });
    expect(clock.now).toBeLessThanOrEqual(100);
  });

  test.each([
    [40, true],
    [300, false],
  ])('has its multipliers estimated after the limit only if that is quick: n = %i', (n, isEstimated) => {
    const { f, start, options } = monotoneSequence(n);
    const clock = clockOfWork();
    const { status, optimality } = minimize(f, start, { ...options, timeLimit: 1 });
    expect([status, optimality >= 0]).toEqual(['time-limit', isEstimated]);
    expect(clock.now).toBeLessThanOrEqual(50);
  });
});

describe('the bounded step', () => {
  test('of a complementarity problem ends at the time limit', () => {
    const clock = clockOfWork();
    const result = solveComplementarity(obstacle, new Float64Array(1000), {
      jacobian: obstacleJacobian,
      timeLimit: 200,
    });
    const values = new Float64Array(1000);
    obstacle(result.x, values);
    expect(result).toMatchObject({ status: 'time-limit', values });
    expect(clock.now).toBeLessThanOrEqual(210);
  });

  test.each([
    ['solveComplementarityAsync', solveComplementarityAsync, {}],
    ['leastSquaresAsync', leastSquaresAsync, { residualCount: 300, lower: 0 }],
  ])('lets a signal reach %s', async (_, solver, options) => {
    const clock = clockOfWork();
    const signal = signalOnce(() => clock.now > 20);
    const result = await solver(obstacle, new Float64Array(300), { ...options, jacobian: obstacleJacobian, signal });
    expect(result.status).toBe('stopped');
    expect(clock.now).toBeLessThanOrEqual(50);
  });
});

test('a signal reaches the conjugate gradients of a sparse Hessian', async () => {
  const n = 20_000;
  const pattern = tridiagonal(n);
  const values = pattern.columnIndices.map((_, k) => (k % 3 === 0 ? 2 : -1));
  const gradient = (x) => x.map((entry, i) => 2 * entry - (x[i - 1] ?? 0) - (x[i + 1] ?? 0) - 1e-8);
  const f = (x) => gradient(x).reduce((sum, slope, i) => sum + (x[i] * (slope - 1e-8)) / 2, 0);
  const clock = clockOfWork();
  const result = await minimizeAsync(f, new Float64Array(n), {
    gradient,
    hessian: () => ({ ...pattern, values }),
    method: tron({ preconditioned: false }),
    signal: signalOnce(() => clock.now > 20),
  });
  expect(result.status).toBe('stopped');
  expect(clock.now).toBeLessThanOrEqual(50);
});

test('whole runs give the same bits whatever the slices, also when async runs take turns', async () => {
  const { f, start, options } = monotoneSequence(12);
  const zeros = new Float64Array(12);
  const pattern = tridiagonal(12);
  const runs = (minimizer, fitter, solver) => [
    minimizer(f, start, options),
    fitter(obstacle, zeros, { residualCount: 12, lower: 0 }),
    fitter(obstacle, zeros, { residualCount: 12, jacobianPattern: pattern }),
    solver(obstacle, zeros),
  ];
  const whole = runs(minimize, leastSquares, solveComplementarity);
  withSlicesOf(1);
  expect(runs(minimize, leastSquares, solveComplementarity)).toEqual(whole);
  expect(await Promise.all(runs(minimizeAsync, leastSquaresAsync, solveComplementarityAsync))).toEqual(whole);
});

describe.each([
  ['blockPivoting', blockPivoting],
  ['lawsonHanson', lawsonHanson],
  ['regularizedNewton', regularizedNewton],
])('nnls with %s', (_, factory) => {
  const random = uniform(5);
  const dense = Array.from({ length: 8 }, () => Array.from({ length: 6 }, () => random() - 0.4));
  const b = dense.map(() => random());
  const sparse = {
    rows: 8,
    columns: 6,
    rowPointers: Array.from({ length: 9 }, (_, i) => 6 * i),
    columnIndices: dense.flatMap((row) => [...row.keys()]),
    values: dense.flat(),
  };

  test.each(factory === lawsonHanson ? [[dense]] : [[dense], [sparse]])('gives a feasible x from any pause', (A) => {
    withSlicesOf(1);
    let result;
    for (let moment = 1; result?.status !== 'converged'; moment++) {
      let reads = 0;
      const signal = {
        get aborted() {
          return ++reads >= moment;
        },
      };
      result = nnls(A, b, { method: factory(), signal });
      expect(['stopped', 'converged']).toContain(result.status);
      expect(Math.min(...result.x)).toBeGreaterThanOrEqual(0);
      expect(result.residualNorm).toBeLessThanOrEqual(Math.hypot(...b) * (1 + 1e-15));
    }
  });
});

test('a huge list of constraints is refused at its first hole', () => {
  let reads = 0;
  const count = (read) => (list, key) => {
    if (++reads > 100) throw new Error('The list was searched');
    return read(list, key);
  };
  const constraints = new Proxy(new Array(1e9), { get: count(Reflect.get), has: count(Reflect.has) });
  for (const f of ['x^2', ({ x }) => x * x]) {
    expect(() => minimize(f, { x: 1 }, { constraints })).toThrow('constraints[0] must be an object, but is undefined');
  }
});

test('a complementarity problem that cannot fit in memory is refused before any call', () => {
  const F = vi.fn(obstacle);
  expect(() => solveComplementarity(F, new Float64Array(10_000))).toThrow(
    /needs 7.5 GiB .* 10000 × 10000 is too large/,
  );
  expect(F).not.toHaveBeenCalled();
});
