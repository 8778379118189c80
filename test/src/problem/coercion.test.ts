import assert from 'node:assert';
import { describe, expect, test } from 'vitest';
import {
  checkDerivatives,
  curveFit,
  curveFitAsync,
  findRoot,
  leastSquares,
  minimize,
  minimizeAsync,
  solveComplementarity,
} from '../../../src/index.js';

const data = { x: [1, 2, 5, 10, 20, 50], y: [12, 22, 42, 59, 74, 88] };

describe('an array of one variable converts to its number', () => {
  const bowl = (x) => (x + 2) ** 2;
  const slope = (x) => [2 * (x + 2)];
  test.each([
    ['findRoot', () => findRoot((r) => 1000 * (1 + r) ** 10 - 2000, [0.1]), 2 ** 0.1 - 1],
    ['curveFit', () => curveFit((x, K) => (100 * x) / (K + x), data, [1]), 6.984367],
    ['curveFitAsync', () => curveFitAsync(async (x, K) => (100 * x) / (K + x), data, [1]), 6.984367],
    ['minimize, by subtraction', () => minimize((x) => (x - 2) ** 2, [0]), 2],
    ['minimize', () => minimize(bowl, [1]), -2],
    ['gradient', () => minimize(bowl, [1], { gradient: slope }), -2],
    ['hessianProduct', () => minimize(bowl, [1], { gradient: slope, hessianProduct: (x, v) => [v + v] }), -2],
    ['leastSquares', () => leastSquares((x) => [x + 1, x + 2], [1]), -1.5],
    ['jacobian', () => findRoot((x) => (x + 1) ** 2 - 9, [1], { jacobian: (x) => [[2 * (x + 1)]] }), 2],
    ['a constraint', () => minimize(bowl, [1], { constraints: [{ value: (x) => x + 1, lower: 0.5 }] }), -0.5],
    ['solveComplementarity', () => solveComplementarity((x) => (1 + x) ** 2 - 9, [1]), 2],
  ])('in %s', async (_, solve, expected) => {
    const result = await solve();
    expect(result.status).toBe('converged');
    expect((result.x ?? result.parameters)[0]).toBeCloseTo(expected, 6);
  });

  test('in checkDerivatives', () => {
    expect(checkDerivatives(bowl, [1], { gradient: slope }).gradient).toMatchObject({ agrees: true, supplied: 6 });
  });

  test('and is still an ordinary Float64Array', () => {
    const seen = [];
    const { x } = minimize((point) => (seen.push(point), bowl(point)), [1.5]);
    expect(seen[0]).toStrictEqual(Float64Array.of(1.5));
    assert.deepStrictEqual(seen[0], Float64Array.of(1.5));
    assert.deepStrictEqual(structuredClone(seen[0]), Float64Array.of(1.5));
    expect([`${seen[0]}`, 'x = ' + seen[0], JSON.stringify(seen[0])]).toEqual(['1.5', 'x = 1.5', '{"0":1.5}']);
    expect(Reflect.ownKeys(x)).toEqual(['0']);
  });
});

describe('several variables that are used as one number', () => {
  const CAUSE = 'A callback used the whole array of variables as a number. Take it apart, as in ([a, b]) => ….';
  const f = ([a, b]) => a * a + b * b;
  const gradient = ([a, b]) => [2 * a, 2 * b];
  test.each([
    ['f is NaN', RangeError, () => minimize((x) => (x - 2) ** 2, [1, 1])],
    ['f is NaN', RangeError, () => minimize((x) => Math.sqrt(x), [0, 1], { lower: 0 })],
    ['f must return a number', TypeError, () => minimize((x) => x + 1, [1, 1])],
    ['gradient[0] is NaN', RangeError, () => minimize(f, [1, 1], { gradient: (x) => [2 * x, 2 * x] })],
    ['hessian[0][0] is NaN', RangeError, () => minimize(f, [1, 1], { gradient, hessian: (x) => [x / x, 0, 0, 2] })],
    [
      'hessianProduct gives NaN',
      RangeError,
      () => minimize(f, [1, 1], { gradient, hessianProduct: (x, v) => [2 * v, 0] }),
    ],
    [
      'constraints[0].value is NaN',
      RangeError,
      () => minimize(f, [1, 1], { constraints: [{ value: (x) => x * x, upper: 1 }] }),
    ],
    ['F(x)[0] is NaN', RangeError, () => findRoot((x) => [x * x, x - 1], [1, 1])],
    ['residuals(x)[0] must be a number', TypeError, () => leastSquares((x) => [x + 1, x + 2], [1, 1])],
    ['jacobian[0][0] is NaN', RangeError, () => findRoot(gradient, [1, 1], { jacobian: (x) => [x / x, 0, 0, 2] })],
    ['F(x)[0] is NaN', RangeError, () => solveComplementarity((x) => [x - 1, x - 2], [1, 1])],
    ['model is NaN', RangeError, () => curveFit((x, a, k) => a * Math.exp(-k * x), data, [1, 1])],
    ['model is NaN', RangeError, () => curveFit((x, K) => x / (K + x), data, [1, 1], { fixed: [1] })],
    ['f is NaN', RangeError, () => checkDerivatives((x) => x * x, [1, 1], { gradient })],
  ])('are named after "%s"', (symptom, Kind, solve) => {
    expect(solve).toThrow(Kind);
    expect(solve).toThrow(symptom);
    expect(solve).toThrow(CAUSE);
  });

  test('are named in an async run', async () => {
    await expect(minimizeAsync(async (x) => x * x, [1, 1])).rejects.toThrow(CAUSE);
  });

  test('are named in a record, even if it has one entry', () => {
    expect(() => findRoot((r) => (1 + r) ** 10 - 2, { r: 0.1 })).toThrow('as in ({ r }) => …');
    expect(() => minimize((p) => p * p, { u: 1, v: 1, w: 1 })).toThrow('as in ({ u, v, … }) => …');
  });

  test('are not blamed for another NaN', () => {
    const error = new RangeError('f is NaN at the start. Start where it is finite.');
    const log = [];
    expect(() => minimize((x) => (log.push(`${x}`), Math.log(x[0])), [-1, 1])).toThrow(error);
    expect(log).toEqual(['-1,1', '-1,1']);
  });

  test('do not let a run go on whose function fails only once', () => {
    let calls = 0;
    expect(() => minimize((x) => (calls++ ? f(x) : NaN), [1, 1])).toThrow('f is NaN at the start');
    expect(calls).toBeLessThanOrEqual(3);
  });

  test('cost nothing in a run that starts well', () => {
    const keys = new Set();
    minimize((x) => (Reflect.ownKeys(x).forEach((key) => keys.add(key)), f(x)), [1, 1]);
    expect([...keys]).toEqual(['0', '1']);
  });
});
