import { describe, expect, test } from 'vitest';
import { curveFit, findRoot, leastSquares, minimize, minimizeAsync, solveComplementarity } from '../../src/index.js';

const { log, sqrt } = Math;

describe.each([0, -1])('a start of %d, where the lower bound 0 is singular', (start) => {
  const lower = 0;
  const x = [1, 2, 3, 4];
  const y = x.map((t) => 1 + t / 2);
  const gradient = ([a]) => [1 - sqrt(2 / a)];
  const constraints = [{ value: ([a]) => log(a), lower: log(2) }];

  test.each([
    ['f', () => minimize(([a]) => a - 2 * log(a), [start], { lower })],
    ['f, async', () => minimizeAsync(async ([a]) => a - 2 * log(a), [start], { lower })],
    ['a formula', () => minimize('a + 4 / a', { a: start }, { lower })],
    ['the gradient', () => minimize(([a]) => a - 2 * sqrt(2 * a), [start], { lower, gradient })],
    ['a constraint', () => minimize(([a]) => a, [start], { lower, constraints })],
    ['a residual', () => leastSquares(([a]) => [1 / a - 0.5], [start], { lower })],
    ['an equation', () => findRoot(([a]) => [log(a / 2)], [start], { lower })],
    [
      'the Jacobian',
      () => findRoot(([a]) => [sqrt(2 * a) - 2], [start], { lower, jacobian: ([a]) => [[sqrt(0.5 / a)]] }),
    ],
    ['a complementarity problem', () => solveComplementarity(([a]) => [log(a / 2)], [start])],
    ['a model', () => curveFit((t, [a]) => 1 + t / a, { x, y }, [start], { lower })],
    ['a formula model', () => curveFit('1 + x / a', { x, y }, { a: start }, { lower })],
  ])('works for %s', async (_, run) => {
    const result = await run();
    expect(result.status).toBe('converged');
    expect(Object.values(result.x ?? result.parameters)[0]).toBeCloseTo(2, 5);
  });
});

describe('a singular start on a bound', () => {
  test('moves by less where the domain is narrow', () => {
    const { x } = minimize(([a]) => -log(a) - log(1e-3 - a), [0], { lower: 0 });
    expect(x[0] / 5e-4).toBeCloseTo(1, 5);
  });

  test('keeps the first error if the inside is no better', () => {
    expect(() => minimize(([a]) => (a === 0 ? Infinity : NaN), [0], { lower: 0 })).toThrow(
      'f is Infinity at the start',
    );
  });

  test('keeps to maxEvaluations', () => {
    const result = minimize(([a]) => a - log(a), [0], { lower: 0, maxEvaluations: 1 });
    expect([result.status, result.evaluations.function]).toEqual(['evaluation-limit', 1]);
  });

  test('is not confused with one in a nested solve', () => {
    let calls = 0;
    const f = () => (calls++, minimize(() => NaN, [1]).value);
    expect(() => minimize(f, [0], { lower: 0 })).toThrow('f is NaN at the start');
    expect(calls).toBe(1);
  });
});
