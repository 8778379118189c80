import { describe, expect, test } from 'vitest';
import { inverseSingularValues, inverseSingularValuesAsync } from '../../../src/index.js';
import { nonzerosOf } from '../../../src/api/input/matrix.js';
import { cayleyNewton, lstr, svdNewton } from '../../../src/methods.js';
import {
  combine,
  countSolved,
  distance,
  fixture,
  published,
  randomProblems,
  singularValuesAt,
  solve,
} from '../../problems/singular-values.js';

const problem = fixture();
const { basis, targets, start, solution } = problem;
const times = (factor, A) => A.map((row) => row.map((entry) => factor * entry));

function expectOwnFigures(result, { basis, targets } = problem) {
  const values = singularValuesAt(basis, result.x);
  expect(distance(result.singularValues, values)).toBeLessThan(1e-13 * values[0]);
  expect(result.residualNorm).toBeCloseTo(distance(values, targets), 12);
}

describe.each([
  ['the default', undefined],
  ['cayleyNewton', cayleyNewton()],
  ['the published form', published()],
])('%s', (_, method) => {
  const expectSolution = (changes, options?) => {
    const result = solve({ ...problem, ...changes }, { method, ...options });
    expect(result.status).toBe('converged');
    expect(distance(result.x, solution)).toBeLessThan(1e-11);
    return result;
  };

  test('gives plain data, and leaves its input alone', () => {
    const result = expectSolution({});
    expectOwnFigures(result);
    expect(structuredClone(result)).toEqual(result);
    expect(problem).toEqual(fixture());
  });

  test('takes wide matrices, every form, and targets in any order', () => {
    expectSolution({ basis: basis.map((A) => A[0].map((_, k) => A.map((row) => row[k]))) });
    const dense = { rows: 7, columns: 4, values: basis[1].flat() };
    expectSolution({ basis: [basis[0], dense, nonzerosOf('A', basis[2], 7, 4), { to2DArray: () => basis[3] }] });
    expectSolution({ targets: [2, 0, 3, 1].map((i) => targets[i]) });
  });

  test('takes a constant term', () => {
    const constant = fixture(5).basis[0];
    const near = solution.map((x) => x + 0.02);
    expectSolution({ targets: singularValuesAt(basis, solution, constant), start: near }, { constant });
  });

  test('takes named variables, and a single row', () => {
    const { x } = inverseSingularValues([[[3, 4]]], [10], { gain: 1 }, { method });
    expect(x.gain).toBeCloseTo(2, 13);
  });

  test.each([1e-200, 1e-9, 1e3, 1e200])('does not depend on units of %d', (unit) => {
    const { iterations } = expectSolution({});
    const scaled = { basis: basis.map((A) => times(unit, A)), targets: targets.map((target) => unit * target) };
    expect(expectSolution(scaled).iterations).toBe(iterations);
    const { x } = solve(
      { targets, basis: basis.with(1, times(unit, basis[1])), start: start.with(1, start[1] / unit) },
      { method },
    );
    expect(distance(x.with(1, x[1] * unit), solution)).toBeLessThan(1e-11);
  });

  test('stays at a start that is a solution', () => {
    expect(expectSolution({ start: solution }).iterations).toBe(0);
  });

  test.each([
    ['iteration-limit', { maxIterations: 0 }, 0],
    ['iteration-limit', { maxIterations: 2 }, 2],
    ['evaluation-limit', { maxEvaluations: 3 }, 2],
    ['time-limit', { timeLimit: 0 }, 0],
    ['stopped', { signal: AbortSignal.abort() }, 0],
    ['stopped', { onIteration: () => 'stop' }, 1],
  ])('ends with %s at the best point', (status, options, iterations) => {
    const result = solve(problem, { method, ...options });
    expect(result).toMatchObject({ status, success: false, iterations, evaluations: { function: iterations + 1 } });
    expect(result.residualNorm).toBeLessThan([2.53, 0.128, 0.016][iterations]);
    expectOwnFigures(result);
  });

  test('stalls where there is no solution, at a point no worse than any that it showed', () => {
    const [other] = randomProblems(1, 3);
    // With a column of zeros, the least singular value is zero.
    other.basis.forEach((A) => A.forEach((row) => (row[3] = 0)));
    const values = [];
    const result = solve(other, { method, onIteration: ({ value }) => values.push(value) });
    expect(result.status).toBe('stalled');
    expect(result.residualNorm).toBeLessThanOrEqual(Math.min(...values) * (1 + 1e-12));
    expectOwnFigures(result, other);
  });

  test('lets onIteration write to x, call a solver, and throw', () => {
    expectSolution({}, { onIteration: ({ x }) => [x.fill(NaN), solve(problem)] });
    const error = new Error('mine');
    const onIteration = () => {
      throw error;
    };
    expect(() => solve(problem, { method, onIteration })).toThrow(error);
  });

  test('gives the same result when async', async () => {
    const options = { method, onIteration: async () => {} };
    expect(await inverseSingularValuesAsync(basis, targets, start, options)).toEqual(solve(problem, { method }));
  });
});

describe('the default', () => {
  test("solves at least 85% of 300 starts of the paper's kind", () => {
    expect(countSolved(randomProblems(300, 1))).toBeGreaterThanOrEqual(255);
  });

  test.each([
    [[3, 2, 2, 1], 4],
    [[2, 2, 2, 2], 4],
    [[3, 2, 1, 0], 4],
    [[3, 3, 0, 0], 4],
    [[3, 2 + 1e-8, 2, 1], 4],
    [[3, 2, 2, 0], 12],
  ])('converges fast to the targets %j with %d matrices', (targets, count) => {
    const problems = randomProblems(10, 2, { targets, count, noise: [-0.01, 0.01] });
    expect(countSolved(problems, { maxIterations: 15 })).toBe(10);
  });

  test('resolves targets of very different sizes by descent alone', () => {
    const problems = randomProblems(10, 2, { targets: [1, 1e-3, 1e-6, 1e-9], noise: [-0.01, 0.01] });
    for (const each of problems)
      expect(solve(each, { method: svdNewton({ mostRetries: 0 }) }).singularValues[3] / 1e-9).toBeCloseTo(1, 3);
  });

  test.each([2, 9])('takes %d matrices for 4 targets', (count) => {
    expect(countSolved(randomProblems(10, 2, { count, noise: [-0.1, 0.1] }))).toBe(10);
  });

  test('takes a start at zero, a zero or repeated matrix, and targets that are all zero', () => {
    expect(countSolved([{ ...problem, start: [0, 0, 0, 0] }])).toBe(1);
    const result = solve({ targets, basis: [...basis, basis[0], times(0, basis[0])], start: [...start, 0, 7] });
    expect([result.success, result.x[5]]).toEqual([true, 7]);
    for (const x of [solution, [0, 0, 0, 0]]) {
      const zero = solve({ ...problem, targets: [0, 0, 0, 0] }, { constant: times(-1, combine(basis, x)) });
      expect(zero.success).toBe(true);
      expect(distance(zero.x, x)).toBeLessThan(1e-13);
    }
  });

  test('gives the least-squares point where there is no solution', () => {
    const result = inverseSingularValues(
      [
        [
          [1, 0],
          [0, 1],
        ],
      ],
      [3, 1],
      [5],
    );
    expect(result.status).toBe('stalled');
    expect(Math.abs(result.x[0])).toBeCloseTo(2, 7);
  });

  test('does not excuse a miss by the rounding of huge terms that cancel', () => {
    const identity = [
      [1, 0],
      [0, 1],
    ];
    expect(inverseSingularValues([identity, identity], [3, 1], [1e15, 2 - 1e15]).success).toBe(false);
  });

  test('never raises the residual without retries', () => {
    for (const each of randomProblems(20, 1)) {
      const values = [];
      solve(each, { method: svdNewton({ mostRetries: 0 }), onIteration: ({ value }) => values.push(value) });
      expect(values).toEqual(values.toSorted((a, b) => b - a));
    }
  });

  test('stops sooner at a looser tolerance', () => {
    const loose = solve(problem, { tolerance: 1e-2 });
    expect(loose.iterations).toBeLessThan(solve(problem).iterations);
    targets.forEach((target, i) => expect(Math.abs(loose.singularValues[i] / target - 1)).toBeLessThan(1e-2));
  });

  test('shows the gradient of half the squared residual norm', () => {
    const states = [];
    solve(problem, { onIteration: (state) => states.push(state) });
    const { x, optimality } = states[0];
    const f = (j, h) => distance(singularValuesAt(basis, x.with(j, x[j] + h)), targets) ** 2 / 2;
    expect(optimality).toBeCloseTo(Math.max(...start.map((_, j) => Math.abs(f(j, 1e-6) - f(j, -1e-6)) / 2e-6)), 7);
  });
});

test.each([
  [{ basis: 3 }, {}, TypeError, /basis must be an array of matrices, but is 3/],
  [{ basis: basis.slice(1) }, {}, RangeError, /one matrix per variable of start, which has 4, but has 3/],
  [
    { basis: basis.with(2, basis[2].slice(1)) },
    {},
    RangeError,
    /basis\[2\] must be 7 × 4 like basis\[0\], but is 6 × 4/,
  ],
  [{ basis: basis.with(1, undefined) }, {}, TypeError, /basis\[1\] must be a matrix/],
  [{ basis: basis.with(0, []) }, {}, RangeError, /basis\[0\] must have entries/],
  [{ basis: basis.with(1, basis[1].with(5, [1, 2, NaN, 4])) }, {}, RangeError, /basis\[1\]\[5\]\[2\] .* NaN/],
  [{ targets: [3, 2, 1] }, {}, RangeError, /targets must have length 4, .* but has length 3/],
  [{ targets: [3, -2, 1, 0] }, {}, RangeError, /targets\[1\] must be at least 0, but is -2/],
  [{ targets: [3, 2, NaN, 0] }, {}, RangeError, /targets\[2\] .* NaN/],
  [{ start: [1, NaN, 1, 1] }, {}, RangeError, /start\[1\] .* NaN/],
  [{ start: [1e308, 1e308, 1e308, 1e308] }, {}, RangeError, /overflows at the start/],
  [{}, { constant: [[1]] }, RangeError, /constant must be 7 × 4/],
  [{}, { constant: times(Infinity, basis[0]) }, RangeError, /constant\[0\]\[0\] .* -Infinity/],
  [{}, { constnt: 1 }, TypeError, /nearest known one is "constant"/],
  [{}, { method: lstr() }, TypeError, /not for inverseSingularValues/],
])('refuses bad input %#', (changes, options, type, message) => {
  const run = () => solve({ ...problem, ...changes }, options);
  expect(run).toThrow(type);
  expect(run).toThrow(message);
});
