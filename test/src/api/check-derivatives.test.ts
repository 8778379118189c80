import { describe, expect, test } from 'vitest';
import { checkDerivatives, findRoot, leastSquares, minimize, minimizeAsync } from '../../../src/index.js';
import { mghProblems, objectiveOf } from '../../problems/index.js';

const f = (x) => x[0] ** 3 * x[1] + Math.exp(x[1]);
const gradient = (x) => [3 * x[0] ** 2 * x[1], x[0] ** 3 + Math.exp(x[1])];

describe.each(mghProblems)('$name', (problem) => {
  const { start, residuals, jacobian } = problem;
  const { value, gradient, hessian, hessianProduct } = objectiveOf(problem);

  test('raises no false alarm at the start, beside it or at the solution', () => {
    const solution = leastSquares(residuals, start, { jacobian }).x;
    for (const x of [start, start.map((x, j) => 1.1 * x + 0.01 * (j + 1)), [...solution]]) {
      expect(checkDerivatives(residuals, x, { jacobian }).message).toMatch(/agree/);
      expect(checkDerivatives(value, x, { gradient, hessian, hessianProduct }).message).toMatch(/agree/);
      // Differences of differences take of the order of n² calls.
      if (x.length <= 6) expect(checkDerivatives(value, x, { hessian }).message).toMatch(/agree/);
    }
  });

  test('finds an error of 1% in the Jacobian', () => {
    const wrong = (x) => jacobian(x).map((row) => row.map((entry) => 1.01 * entry));
    expect(checkDerivatives(residuals, start, { jacobian: wrong }).agrees).toBe(false);
  });
});

test.each([1e-9, 1, 1e9])('names the wrong entry in units of %d', (unit) => {
  for (const scale of [1e-9, 1e9]) {
    const check = (error) =>
      checkDerivatives((x) => scale * f([x[0] / unit, x[1]]), [2 * unit, 1], {
        gradient: (x) => gradient([x[0] / unit, x[1]]).map((g, j) => scale * g * (j ? 1 : error / unit)),
      });
    expect(check(1).agrees).toBe(true);
    expect(check(1.0001).gradient).toMatchObject({ agrees: false, column: 0 });
    expect((check(1.0001).gradient!.estimated * unit) / scale).toBeCloseTo(12, 6);
  }
});

test('takes named variables and a gradient that comes with the value', () => {
  const check = checkDerivatives((p, g) => ((g.a = 2 * p.a ** 2), p.a ** 3), { a: 2 }, { gradient: true });
  expect(check.message).toBe('gradient.a is 8, but differences give 12.');
  expect(structuredClone(check)).toEqual(check);
});

test('checks a sparse Hessian and products each by itself', () => {
  const pattern = { rows: 2, columns: 2, rowPointers: [0, 2, 4], columnIndices: [0, 1, 0, 1] };
  const check = checkDerivatives(f, [2, 1], {
    gradient,
    hessian: () => ({ ...pattern, values: [12, 12, 12, 1] }),
    hessianProduct: (_, v) => [12 * v[0] + 12 * v[1], 12 * v[0] + Math.E * v[1]],
  });
  expect(check.hessian).toMatchObject({ agrees: false, row: 1, column: 1, supplied: 1 });
  expect(check.hessianProduct?.agrees).toBe(true);
});

test('checks both products with a Jacobian', () => {
  const check = (forward, backward) =>
    checkDerivatives((x) => [x[0] + 2 * x[1], x[1]], [2, 1], {
      jacobianProduct: (_, v) => [v[0] + forward * v[1], v[1]],
      jacobianTransposeProduct: (_, u) => [u[0], backward * u[0] + u[1]],
    });
  expect(check(2, 2).agrees).toBe(true);
  expect(check(3, 3).jacobianProduct).toMatchObject({ agrees: false, row: 0, column: 1, supplied: 3 });
  expect(() => check(2, 3)).toThrow(/not the transpose/);
});

test('keeps to the bounds, and tells what it could not check', () => {
  const guarded = (x) => (expect(x[0] >= 2 && x[0] <= 2.001 && x[1] === 1).toBe(true), f(x));
  const check = checkDerivatives(guarded, [0, 1], { gradient, lower: [2, 1], upper: [2.001, 1] });
  expect(check).toMatchObject({ agrees: true, unchecked: [1] });
  expect(checkDerivatives(f, [1, 1], { gradient, lower: 1, upper: 1 }).agrees).toBe(false);
});

test('blames neither a kink nor single precision', () => {
  expect(checkDerivatives((x) => Math.abs(x[0] - 1), [1], { gradient: () => [1] }).agrees).toBe(true);
  expect(checkDerivatives((x) => Math.fround(f(x)), [2, 1], { gradient }).agrees).toBe(true);
});

test('refuses no derivative, and both kinds', () => {
  expect(() => checkDerivatives(f, [1, 1], {})).toThrow(/needs a derivative/);
  expect(() => checkDerivatives(f, [1, 1], { gradient, jacobian: gradient } as never)).toThrow(/one kind/);
});

describe('a stalled run', () => {
  const bowl = (x) => x.reduce((sum, t) => sum + (t - 1) ** 2, 0);
  const wrong = (x) => x.map((t, j) => (j === 1 ? -2 : 2) * (t - 1));

  test('names the wrong entry of a gradient, sync and async', async () => {
    const result = minimize(bowl, [3, 4], { gradient: wrong });
    expect(result.status).toBe('stalled');
    expect(result.message).toMatch(/wrong: gradient\[1\]/);
    expect(await minimizeAsync(async (x) => bowl(x), [3, 4], { gradient: wrong })).toEqual(result);
  });

  test('names it among many variables, in fewer calls than there are variables', () => {
    const start = Array.from({ length: 5000 }, (_, j) => (j === 1 ? 4 : 1));
    const { message, evaluations } = minimize(bowl, start, { gradient: wrong });
    expect(message).toMatch(/wrong: gradient\[1\]/);
    expect(evaluations.function).toBeLessThan(start.length);
  });

  test('names the wrong entry of a Jacobian, with a loss too', () => {
    const residuals = (x) => [x[0] - 1, x[1] - 2];
    const jacobian = () => [1, 0, 0, -1];
    const expected = /jacobian\[1\]\[1\] is -1, but differences give 1\./;
    expect(findRoot(residuals, [3, 9], { jacobian }).message).toMatch(expected);
    expect(leastSquares(residuals, [3, 9], { jacobian, loss: 'cauchy' }).message).toMatch(expected);
  });

  test('does not blame a right Jacobian', () => {
    const { message } = findRoot((x) => [x[0] ** 2 + 1], [3], { jacobian: (x) => [[2 * x[0]]] });
    expect(message).toMatch(/not a root/);
  });

  test('does not blame a right gradient whose slope is lost in single precision', () => {
    const f = ([x]) => (x < 0 ? NaN : Math.fround(1e9 + x));
    const { status, message } = minimize(f, [5], { gradient: () => [1] });
    expect(status).toBe('stalled');
    expect(message).not.toMatch(/wrong/);
  });

  test('keeps to maxEvaluations', () => {
    const maxEvaluations = minimize(bowl, [3, 4], { gradient: wrong }).evaluations.function - 3;
    const result = minimize(bowl, [3, 4], { gradient: wrong, maxEvaluations });
    expect(result).toMatchObject({ status: 'stalled', evaluations: { function: maxEvaluations } });
  });
});
