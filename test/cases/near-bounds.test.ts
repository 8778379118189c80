import { describe, expect, test } from 'vitest';
import { curveFit, findRoot, leastSquares, minimize, minimizeAsync, solveComplementarity } from '../../src/index.js';
import { expectNear } from './support.js';

const { exp, log, sqrt } = Math;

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

describe.each([1e-9, 1e-12])('a solution of %d from a start of 1', (tiny) => {
  test.each([
    ['log x', (x) => x / tiny - log(x)],
    ['x log x', (x) => x * log(x / tiny) - x],
    ['√x', (x) => x - 2 * sqrt(tiny * x)],
    ['1 / x', (x) => x / tiny + tiny / x],
  ])('is found beside the singularity of %s', (_, f) => {
    expectNear(
      minimize(([x]) => f(x), [1], { lower: 0 }),
      [tiny],
      1e-5,
    );
  });

  test('is found under a root in a model', () => {
    const x = [1, 2, 3, 4, 5];
    const y = x.map((t) => sqrt(tiny * t) + sqrt(tiny));
    for (const model of ['sqrt(D * x) + c', (t, { D, c }) => sqrt(D * t) + c]) {
      expectNear(curveFit(model, { x, y }, { D: 1, c: 1 }, { lower: 0 }), [tiny, sqrt(tiny)]);
    }
  });
});

test.each([0, 1])('the entropy of 60 shares of very different sizes is minimized from %d', (start) => {
  const costs = Array.from({ length: 60 }, (_, i) => i / 6);
  const f = (x) => x.reduce((sum, share, i) => sum + share * (log(share) + costs[i]), 0);
  expectNear(
    minimize(
      f,
      costs.map(() => start),
      { lower: 0 },
    ),
    costs.map((cost) => exp(-1 - cost)),
    1e-4,
  );
});

describe.each([[[1, 3]], [[0, 3]]])('a supplied slope that is infinite against the bound, from %j', (start) => {
  const lower = [0, -Infinity];

  test('holds the variable of a minimization', () => {
    const gradient = ([x, y]) => [0.5 / sqrt(x), 2 * (y - 2)];
    expectNear(
      minimize(([x, y]) => sqrt(x) + (y - 2) ** 2, start, { lower, gradient }),
      [0, 2],
      1e-7,
      [1e-99, 1],
    );
  });

  test('holds that of least squares', () => {
    const jacobian = ([x]) => [
      [0.5 / sqrt(x), 0],
      [0, 1],
    ];
    expectNear(
      leastSquares(([x, y]) => [sqrt(x) + 1, y - 2], start, { lower, jacobian }),
      [0, 2],
      1e-7,
      [1e-99, 1],
    );
  });
});

test('a solution of 1e-20 beside a singular bound is no zero', () => {
  expectNear(
    minimize(([x]) => x / 1e-20 - log(x), [1], { lower: 0 }),
    [1e-20],
    1e-5,
  );
  expectNear(minimize('x / 1e-20 - log(x)', { x: 1 }, { lower: 0 }), [1e-20], 1e-5);
});

test.each([1, 5])('amounts of very different sizes minimize a free energy, from %d', (start) => {
  const energy = (x) => x.reduce((sum, amount, i) => sum + amount * (log(amount) + 10 * i), 0);
  expectNear(minimize(energy, [start, start, start], { lower: 0 }), [-1, -11, -21].map(Math.exp), 1e-3);
});
