import { describe, expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { nelderMead } from '../../../src/methods.js';
import { uniform } from '../../seeded.js';

const { abs, max } = Math;
const solve = (f, start, options) => minimize(f, start, { method: nelderMead(), ...options });
const sum = (x, term) => x.reduce((total, entry, i) => total + term(entry, i), 0);

function expectAt(result, solution, scales = solution.map(() => 1)) {
  expect(result.status).toBe('converged');
  expect(max(...solution.map((x, i) => abs(result.x[i] - x) / scales[i]))).toBeLessThan(1e-6);
}

describe('nelderMead', () => {
  test.each([
    ['a kinked valley', 2, ([x, y]) => 10 * abs(y - x * x) + (1 - x) ** 2],
    ['a maximum', 5, (x) => max(...x.map((entry) => abs(entry - 1)))],
    ['a chain of absolute values', 4, (x) => sum(x, (entry, i) => (i ? 10 * abs(entry - x[i - 1]) : abs(entry - 1)))],
    ['a kink in one variable', 1, ([x]) => abs(x - 1)],
  ])('solves %s from seeded starts', (_, n, f) => {
    const random = uniform(n);
    const ones = Array(n).fill(1);
    for (let k = 0; k < 5; k++)
      expectAt(
        solve(
          f,
          ones.map(() => 6 * random() - 3),
        ),
        ones,
      );
  });

  test.each([[[0, 0]], [[1, 1]]])("leaves the false minimum of McKinnon's function from %j", (start) => {
    expectAt(
      solve(([x, y]) => (x <= 0 ? 360 : 6) * x * x + y + y * y, start),
      [0, -0.5],
    );
  });

  test('follows the scale of each variable', () => {
    const f = ([x, y]) => abs(x / 1e-9 - 2) + abs(y / 1e9 - x / 1e-9);
    expectAt(solve(f, [1e-9, 5e9]), [2e-9, 2e9], [1e-9, 1e9]);
    expectAt(
      solve(([x, y]) => abs(x - 1) + abs(y - 2), [1e-30, 1]),
      [1, 2],
    );
  });

  test('lands on the bounds that hold, and leaves those that do not', () => {
    const f = (x) => sum(x, (entry, i) => (entry - (i % 2 ? 5 : 1)) ** 2);
    const result = solve(f, Array(8).fill(0), { lower: 0, upper: 3 });
    expectAt(result, [1, 3, 1, 3, 1, 3, 1, 3]);
    expect([...result.x].filter((x) => x === 3)).toHaveLength(4);
  });

  test('needs no derivative at the start', () => {
    expectAt(
      solve(([x]) => abs(x - 1), [3], { gradient: () => [NaN], hessian: () => [[NaN]] }),
      [1],
    );
  });

  test.each([
    ['stalled', 'a constant', () => 3],
    ['stalled', 'a stair', ([x, y]) => Math.round(x) ** 2 + Math.round(y) ** 2],
    ['stalled', 'a function that levels off', ([x, y]) => 1 + Math.exp(-x) + y * y],
    ['unbounded', 'a logarithm', ([x, y]) => Math.log(x) + y * y],
    ['unbounded', 'a pole', ([x]) => -1 / abs(x - 0.7)],
    ['converged', 'a cusp', ([x, y]) => Math.sqrt(abs(x - 1)) + abs(y)],
    ['converged', 'the edge of a jump', ([x, y]) => (x > 1 ? 1e6 : 0) + (x - 2) ** 2 + y * y],
    ['converged', 'the edge of its domain', ([x, y]) => Math.sqrt(x) + y * y],
    ['unbounded', 'a plane', ([x, y]) => x + y],
    ['unbounded', 'a falling kink', ([x, y]) => abs(y) - x],
    ['unbounded', 'an exponential', ([x, y]) => y * y - Math.exp(x)],
  ])('is %s on %s', (status, _, f) => {
    expect(solve(f, [0.2, 0.3]).status).toBe(status);
  });

  test('adaptive coefficients get further in many variables', () => {
    const f = (x) => sum(x, (entry, i) => (i + 1) * entry ** 2);
    const reach = (adaptive) =>
      solve(f, Array(30).fill(1), { method: nelderMead({ adaptive }), maxEvaluations: 10_000 });
    expect(reach(true).value).toBeLessThan(reach(false).value / 100);
  });

  test('checks its parameters', () => {
    expect(() => nelderMead({ restarts: 0 })).toThrow('restarts of nelderMead');
    expect(() => nelderMead({ firstSize: -1 })).toThrow(RangeError);
  });
});
