import { describe, expect, it } from 'vitest';
import { nnls } from '../../../src/index.js';
import { blockPivoting, lawsonHanson, tron } from '../../../src/methods.js';
import { fromEntries, MATRICES, nonnegativeProblem, sparseForm, times } from '../../problems/nonnegative.js';
import { uniform } from '../../seeded.js';

const range = (n, entry) => Array.from({ length: n }, (_, i) => entry(i));
const SOLVERS = {
  dense: (A, b, options?) => nnls(A, b, options),
  sparse: (A, b, options?) => nnls(sparseForm(A), b, options),
  lawsonHanson: (A, b, options?) => nnls(A, b, { ...options, method: lawsonHanson() }),
};

/** Checks the figures of a result, and returns its largest violation of the KKT conditions relative to ‖b‖. */
function violation(A, b, { x, residuals, residualNorm }) {
  const size = Math.hypot(...b) || 1;
  const r = times(A, x).map((entry, i) => entry - b[i]);
  expect(Math.min(...x)).toBeGreaterThanOrEqual(0);
  expect(Math.hypot(...r.map((entry, i) => entry - residuals[i]))).toBeLessThan(1e-12 * size);
  expect(Math.abs(Math.hypot(...r) - residualNorm)).toBeLessThan(1e-12 * size);
  const slopes = range(x.length, (j) => {
    const column = A.map((row) => row[j]);
    const slope = times([column], r)[0] / (Math.hypot(...column) || 1);
    return x[j] > 0 ? Math.abs(slope) : -slope;
  });
  return Math.max(0, ...slopes) / size;
}

describe.each(Object.entries(SOLVERS))('nnls, %s', (_, solve) => {
  it('reports its own residual', () => {
    const result = solve(
      [
        [2, 1],
        [1, 1],
      ],
      [1, 2],
    );
    expect(result).toMatchObject({ success: true, status: 'converged' });
    expect(result.x[0]).toBe(0);
    expect(result.x[1]).toBeCloseTo(1.5, 14);
    expect(result.residualNorm).toBeCloseTo(Math.SQRT1_2, 14);
    expect(result.optimality).toBeLessThan(1e-14);
    expect(structuredClone(result)).toEqual(result);
  });

  it('fits nearly dependent columns, and gives a feasible point at a limit', () => {
    const A = range(60, (i) => range(20, (j) => Math.exp(-0.1 * i * 10 ** (-1 + (2 * j) / 19))));
    const b = times(
      A,
      range(20, () => 1),
    );
    const result = solve(A, b);
    expect(result.success).toBe(true);
    expect(result.residualNorm).toBeLessThan(1e-8);
    // The sparse method needs fewer than 2.
    const maxIterations = Math.min(2, result.iterations - 1);
    const cut = solve(A, b, { maxIterations });
    expect(cut).toMatchObject({ status: 'iteration-limit', iterations: maxIterations });
    expect(violation(A, b, cut)).toBeGreaterThan(0);
  });

  it.each(Object.keys(MATRICES))('meets the KKT conditions on %s matrices of any shape', (kind) => {
    const random = uniform(5);
    for (let seed = 0; seed < 220; seed++) {
      const [m, n] = [60, 40].map((most) => 1 + Math.floor(most * random()));
      const { A, b } = nonnegativeProblem(kind, m, n, [0, 1e-7, 1e-3, 10][seed % 4], seed);
      const result = solve(A, b);
      expect(result.status, `seed ${seed}`).toBe('converged');
      expect(violation(A, b, result), `seed ${seed}`).toBeLessThan(1e-12);
    }
  });

  it('gives exact zeros where the multipliers vanish too', () => {
    for (let seed = 0; seed < 20; seed++) {
      const { A, b, x } = nonnegativeProblem(seed % 2 ? 'signed' : 'positive', 60, 25, 0, seed);
      expect(Array.from(solve(A, b).x, Math.sign)).toEqual(x.map(Math.sign));
    }
  });

  it('keeps the digits that AᵀA would lose', () => {
    const A = [[1, 1, 1], ...range(3, (i) => range(3, (j) => (i === j ? 1e-8 : 0)))];
    const { x } = solve(A, times(A, [1, 2, 3]));
    [1, 2, 3].forEach((entry, j) => expect(x[j]).toBeCloseTo(entry, 6));
  });

  it.each([1e-140, 1, 1e140])('does not depend on the units of the columns, with b times %d', (unit) => {
    const { A, b } = nonnegativeProblem('signed', 30, 12, 1, 3);
    const units = range(12, (j) => 10 ** (30 * j - 165));
    const scaled = solve(
      A.map((row) => row.map((entry, j) => entry * units[j])),
      b.map((entry) => entry * unit),
    );
    expect(scaled.success).toBe(true);
    solve(A, b).x.forEach((entry, j) => expect((scaled.x[j] * units[j]) / unit).toBeCloseTo(entry, 12));
  });

  it('takes zeros for A or b', () => {
    expect(
      solve(
        [
          [0, 0],
          [0, 0],
        ],
        [3, 4],
      ),
    ).toMatchObject({ success: true, x: new Float64Array(2), residualNorm: 5 });
    expect(solve([[1], [2]], [0, 0])).toMatchObject({ success: true, x: new Float64Array(1), residualNorm: 0 });
  });

  it.each([
    [{ maxIterations: 0 }, 'iteration-limit'],
    [{ maxEvaluations: 1 }, 'evaluation-limit'],
    [{ timeLimit: 0 }, 'time-limit'],
    [{ signal: AbortSignal.abort() }, 'stopped'],
    [{ onIteration: () => 'stop' }, 'stopped'],
  ])('ends at %o with a feasible point', (options, status) => {
    const { A, b } = nonnegativeProblem('signed', 40, 30, 1, 2);
    const result = solve(A, b, options);
    expect(result).toMatchObject({ success: false, status });
    expect(violation(A, b, result)).toBeGreaterThan(1e-6);
  });

  it('shows falling residual norms to a callback, which may spoil x and solve another problem', () => {
    const { A, b } = nonnegativeProblem('signed', 40, 30, 1, 2);
    const values = [];
    const onIteration = ({ x, value }) => {
      values.push(value);
      x.fill(NaN);
      solve(A, b);
    };
    const result = solve(A, b, { onIteration });
    expect(result).toEqual(solve(A, b));
    expect(values).toEqual([...values].sort((p, q) => q - p));
    expect([values.length, values.at(-1)]).toEqual([result.iterations, result.residualNorm]);
  });

  it('refuses a solution that overflows', () => {
    expect(() => solve([[1e-200]], [1e200])).toThrow(/overflows/);
  });
});

describe('nnls', () => {
  it('takes every form of a matrix, and empty ones', () => {
    const rows = [
      [2, 1],
      [1, 1],
    ];
    const unsorted = {
      rows: 2,
      columns: 2,
      rowPointers: [0, 3, 5],
      columnIndices: [1, 0, 0, 0, 1],
      values: [1, 1, 1, 1, 1],
    };
    for (const A of [{ rows: 2, columns: 2, values: rows.flat() }, { to2DArray: () => rows }, unsorted]) {
      expect(nnls(A, Float32Array.of(3, 2)).x[0]).toBeCloseTo(1, 13);
    }
    expect(nnls([[], []], [3, 4])).toMatchObject({ success: true, residualNorm: 5 });
    expect(nnls({ rows: 0, columns: 2, values: [] }, []).x).toEqual(new Float64Array(2));
  });

  it('names the method that ran', () => {
    const methodFor = (kind) =>
      nnls(
        nonnegativeProblem(kind, 30, 20, 0, 1).A,
        range(30, () => 1),
        { method: blockPivoting() },
      ).method;
    expect(['signed', 'decays'].map(methodFor)).toEqual(['blockPivoting', 'lawsonHanson']);
  });

  it('does not take a method at its word', () => {
    const idle = { ...blockPivoting(), create: () => ({ name: 'idle', run() {} }) };
    expect(nnls([[1e-30]], [1e-30], { method: idle })).toMatchObject({ success: false, status: 'stalled' });
  });

  it('solves a sparse problem with a full row, which would take 7 GB if dense', () => {
    const n = 30_000;
    const x = range(n, (j) => j % 2);
    const A = fromEntries([...range(n, (j) => [[j, 1]]), range(n, (j) => [j, 1])], n);
    const result = nnls(A, [...x.map((entry) => 2 * entry - 1), n / 2]);
    expect(result.success).toBe(true);
    expect(result.x.every((entry, j) => Math.abs(entry - x[j]) <= 1e-10 * x[j])).toBe(true);
  });

  it('deconvolves a sparse blur in few iterations, as well as the dense method does', () => {
    const A = range(300, (i) => range(300, (j) => (Math.abs(i - j) > 12 ? 0 : Math.exp(-((i - j) ** 2) / 18))));
    const random = uniform(1);
    const b = times(
      A,
      range(300, () => Math.max(3 * random() - 2, 0)),
    ).map((entry) => entry + 1e-4 * random());
    const result = nnls(sparseForm(A), b);
    expect(result.iterations).toBeLessThan(10);
    expect(result.residualNorm / nnls(A, b).residualNorm).toBeCloseTo(1, 9);
  });

  it.each([
    [[[1, NaN]], [1], {}, /A\[0\]\[1\] must be a finite number, but is NaN/],
    [sparseForm([[1, Infinity]]), [1], {}, /A.values\[1\] must be a finite number/],
    [
      fromEntries(
        [
          [
            [0, 1e308],
            [0, 1e308],
          ],
        ],
        1,
      ),
      [1],
      {},
      /A\[0\]\[0\] must be a finite number/,
    ],
    [fromEntries([[[1, 1]]], 1), [1], {}, /A.columnIndices\[0\]/],
    [[[1], [1, 2]], [1, 1], {}, /A\[1\] must have length 1/],
    [[[1]], [Infinity], {}, /b\[0\] must be a finite number/],
    [[[1]], [1, 2], {}, /A is 1 × 1 and b has length 2/],
    [[[1]], [[1]], {}, /b\[0\] must be a number/],
    [[[1]], [1], { maxIteration: 1 }, /"maxIterations"/],
    [[[1]], [1], { method: tron() }, /not for nnls/],
    [[[1]], [1], { onIteration: async () => {} }, /cannot wait/],
    [sparseForm([[1]]), [1], { method: lawsonHanson() }, /Use blockPivoting/],
  ])('refuses bad input: %#', (A, b, options, message) => {
    expect(() => nnls(A, b, options)).toThrow(message);
  });
});
