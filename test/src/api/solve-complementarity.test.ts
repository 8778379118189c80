import { expect, test } from 'vitest';
import { solveComplementarity, solveComplementarityAsync } from '../../../src/index.js';
import { kojimaShindoMap, normOfH, pricingMap, randomStarts } from '../../problems/complementarity.js';

const linear = ([a, b]) => [2 * a + b - 4, a + 2 * b + 1];
const named = ({ a, b }) => ({ b: linear([a, b])[1], a: linear([a, b])[0] });

function expectSolution({ status, x }, solution) {
  expect(status).toBe('converged');
  Object.values(x).forEach((entry, i) => expect(entry).toBeCloseTo(solution[i], 9));
}

test.each([[[1, 1]], [[0, 0]], [[-5, 7]], [[1e9, 1e-12]]])(
  'from %j a held variable ends exactly on its bound',
  (start) => {
    const result = solveComplementarity(linear, start);
    expectSolution(result, [2, 0]);
    expect(result.x[1]).toBe(0);
    expect(result.values[1]).toBeCloseTo(3, 9);
  },
);

test('free, one-sided, two-sided and fixed variables mix, and F is called only within the bounds', () => {
  const lower = [-Infinity, 1, -Infinity, -1, -1, 3];
  const upper = [Infinity, Infinity, 2, 0.1, 1, 3];
  const F = (x) => {
    expect(x.every((entry, i) => lower[i] <= entry && entry <= upper[i])).toBe(true);
    return [x[0] + x[5], x[1] ** 3, x[2] + x[0] - 4, Math.exp(x[3]) - 9, 4 * x[4] - x[2], -7];
  };
  const result = solveComplementarity(F, [0, 5, 0, -1, 1, 0], { lower, upper });
  expectSolution(result, [-3, 1, 2, 0.1, 0.5, 3]);
  expect([...result.x.slice(1, 4), result.method]).toEqual([1, 2, 0.1, 'plip']);
});

test('F may answer a record with a record, and a variable left out of lower keeps the bound 0', async () => {
  const result = solveComplementarity(named, { a: 1, b: 1 }, { lower: { a: -9 } });
  expectSolution(result, [2, 0]);
  expect(await solveComplementarityAsync(async (x) => named(x), { a: 1, b: 1 }, { lower: { a: -9 } })).toEqual(result);
});

test.each([
  [linear, [1, 1], { upper: -1 }, 'lower[0] must not exceed upper[0], but 0 > -1'],
  [(x, out) => void (out[0] = x[0]), [1, 1], {}, 'F(x)[1] is NaN at the start, or was left unwritten'],
  [() => [1, 2, 3], [1, 1], {}, /F\(x\).*3/],
  [({ a }) => ({ a }), { a: 1, b: 1 }, {}, 'F(x).b must be a number'],
  [linear, [1, 1], { pairs: 2 }, 'pairs must be at most half of the 2 variables'],
  [linear, [1, 1], { pairs: 1, lower: 0 }, 'Give either lower or pairs'],
])('bad input %# is refused', (F, start, options, message) => {
  expect(() => solveComplementarity(F, start, options)).toThrow(message);
});

test.each([
  [1e-9, 1e7],
  [1e8, 1e-10],
])('units of %d and %d for the variables and for F do not matter', (p, q) => {
  const F = ([a, b]) => linear([a / p, b / q]).map((value, i) => value * [q, p][i]);
  for (const start of [0, 1]) {
    const { status, x } = solveComplementarity(F, [start * p, start * q]);
    expectSolution({ status, x: [x[0] / p, x[1] / q] }, [2, 0]);
  }
});

test('an offset, a double root and an infinite slope on the bound are resolved', () => {
  const solve = (f, start, options) => solveComplementarity(([x]) => f(x), [start], options);
  expectSolution(
    solve((x) => Math.atan(x - 1.7e12 - 5), 1.7e12),
    [1.7e12 + 5],
  );
  expectSolution(
    solve((x) => (x - 1) ** 2, 3, { lower: -Infinity }),
    [1],
  );
  expectSolution(
    solve((x) => Math.sqrt(x) + 1, 3, { jacobian: ([x]) => [[0.5 / Math.sqrt(x)]] }),
    [0],
  );
});

test('at least 87 of 90 random starts are solved, some by the fallback', () => {
  const solved = randomStarts(1).flatMap(({ problem, start }) => {
    const { success, x, method } = solveComplementarity(problem.F, start, { pairs: problem.pairs });
    if (success) expect(normOfH(problem, x)).toBeLessThan(1e-8);
    return success ? [method] : [];
  });
  expect(solved.length).toBeGreaterThanOrEqual(87);
  expect(solved).toContain('plip');
  expect(solved).toContain('plip+strscne');
});

test.each([
  ['Kojima-Shindo', kojimaShindoMap, 4],
  ['the pricing game', pricingMap, 63],
])('%s is solved in the box form from zeros and from ones', (_, F, n) => {
  for (const start of [0, 1]) {
    const { status, x } = solveComplementarity(F, Array(n).fill(start));
    expect(status).toBe('converged');
    F(x).forEach((value, i) => expect(Math.min(value, x[i])).toBeCloseTo(0, 9));
  }
});

test('a minimum of the residual on the bound, where the start lies, is left', () => {
  expectSolution(
    solveComplementarity(([x]) => (x - 1) ** 2 - 1.01, [0]),
    [1 + Math.sqrt(1.01)],
  );
});

test('the fallback keeps the limits, the counts and the best point, in both forms', async () => {
  const F = ([a, b]) => [b - 1, -a - 1];
  const whole = solveComplementarity(F, [1, 1]);
  expect(await solveComplementarityAsync(async (x) => F(x), [1, 1])).toEqual(whole);
  for (let maxEvaluations = 1; maxEvaluations < whole.evaluations.function; maxEvaluations += 97) {
    const norms = [];
    const watched = (x) => (norms.push(Math.hypot(...F(x).map((value, i) => Math.min(value, x[i])))), F(x));
    const result = solveComplementarity(watched, [1, 1], { maxEvaluations });
    expect([result.status, norms.length]).toEqual(['evaluation-limit', maxEvaluations]);
    expect(result.residualNorm).toBeCloseTo(Math.min(...norms), 12);
    expect([...result.values]).toEqual(F(result.x));
  }
});

test.each([
  ['a falling line', (x) => -1 - x],
  ['a constant', () => -1],
  ['a root at infinity', (x) => -1 / (1 + x)],
  ['an exponential tail', (x) => -Math.exp(-x)],
  ['a jump', (x) => (x < 2 ? -1 : 1)],
  ['a near miss at an offset', (x) => -((x - 1e9) ** 2) - 1],
])('%s has no solution, and stalls promptly', (_, f) => {
  const { status, iterations } = solveComplementarity(([x]) => f(x), [1]);
  expect(status).toBe('stalled');
  expect(iterations).toBeLessThan(600);
});
