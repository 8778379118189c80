import { describe, expect, test } from 'vitest';
import { minimize } from '../../../../src/index.js';
import { uniform } from '../../../seeded.js';

const sum = (x) => x.reduce((total, entry) => total + entry, 0);
const squares = (x) => sum(x.map((entry) => entry ** 2));
const product = (x) => x.reduce((total, entry) => total * entry, 1);
const valley = ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;
const circle = { value: squares, equals: 1 };
const disc = { value: squares, upper: 1 };
const under = (...constraints) => ({ constraints });
const ROOT = Math.SQRT1_2;
/** Rosenbrock's minimum on the unit disc. */
const RIM = [0.786415154168, 0.617698312523];

function expectAt(result, solution, tolerance = 1e-8) {
  expect(result.status).toBe('converged');
  const size = Math.max(...solution.map(Math.abs));
  solution.forEach((x, j) => expect(Math.abs(result.x[j] - x)).toBeLessThanOrEqual(tolerance * size));
}

// prettier-ignore
test.each([
  ['redundant equalities', squares, [1, 0, 0], under({ value: sum, equals: 3 }, { value: (x) => 2 * sum(x), equals: 6 }), [1, 1, 1]],
  ['redundant rows of a matrix', squares, [1, 0, 0], under({ matrix: [[1, 1, 1], [2, 2, 2]], equals: [3, 6] }), [1, 1, 1]],
  ['redundant curved equalities', sum, [1, 0.5], under(circle, { value: (x) => squares(x) ** 2, equals: 1 }), [-ROOT, -ROOT]],
  ['a constraint without slope at the start', sum, [0, 0], under(circle), [-ROOT, -ROOT]],
  ['a start at the maximum', ([x]) => x, [1, 0], under(circle), [-1, 0]],
  ['a start at an inflection', ([, y]) => y, [0, 0], { lower: -1, ...under({ value: ([x, y]) => y - x ** 3, equals: 0 }) }, [-1, -1]],
  ['a start where a product is flat', (x) => -product(x), [0, 0, 0], { lower: 0, ...under({ matrix: [1, 2, 2], upper: 72 }) }, [24, 12, 12]],
  ['a start where f holds a product at zero', sum, [0, 0, 3], { lower: 0, ...under({ value: product, lower: 8 }) }, [2, 2, 2]],
  ['a start where two flat rows tie', sum, [0, 0, 0, 0], { lower: 0, ...under({ value: ([a, b, c, d]) => [a * b, c * d], lower: 4 }) }, [2, 2, 2, 2]],
  ['a start where a variable has no effect', ([x, y]) => (Math.exp(x) - 1) ** 2 + y, [-60, 1], { upper: 60, ...under({ value: ([, y]) => y, lower: 1 }) }, [0, 1]],
  ['a far constraint', squares, [0, 0], under({ value: sum, lower: 1e12 }), [5e11, 5e11]],
  ['a tiny disc', sum, [0, 0], under({ value: squares, upper: 1e-18 }), [-1e-9 * ROOT, -1e-9 * ROOT]],
  ['a huge disc', sum, [0, 0], under({ value: squares, upper: 1e18 }), [-1e9 * ROOT, -1e9 * ROOT]],
  ['a wild start', valley, [1e6, -1e6], under(disc), RIM],
  ['a tiny start', valley, [1e-10, 1e-10], under(disc), RIM],
  ['an inactive constraint', valley, [-1.2, 1], under({ value: squares, upper: 9 }), [1, 1]],
  ['a constraint that is NaN beyond its domain', ([x, y]) => x + 4 * y, [9, 9], under({ value: ([x, y]) => Math.log(x) + Math.log(y), lower: 0 }), [2, 0.5]],
  ['a constant f', () => 0, [3, 4], under(circle, { value: ([x, y]) => x - y, equals: 0 }), [ROOT, ROOT]],
  ['a linear program', ([x, y]) => -2 * x - y, [0, 0], { lower: 0, ...under({ matrix: [[1, 1], [1, -1]], upper: [1, 0.5] }) }, [0.75, 0.25]],
])('%s', (_, f, start, options, solution) => {
  expectAt(minimize(f, start, options), solution);
});

describe.each([false, true])('with derivatives: %s', (isSupplied) => {
  const supplied = (derivative) => (isSupplied ? derivative : undefined);

  test('a start where nothing has a slope is left', () => {
    const result = minimize(([x, y]) => x * x + 2 * y * y, [0, 0], {
      gradient: supplied(([x, y]) => [2 * x, 4 * y]),
      ...under({ ...circle, jacobian: supplied(([x, y]) => [2 * x, 2 * y]) }),
    });
    expectAt({ ...result, x: result.x.map(Math.abs) }, [1, 0]);
  });

  test('a saddle that only the curvature of an inequality makes is left', () => {
    const { status, value } = minimize(([, y]) => -y, [0, 0], {
      gradient: supplied(() => [0, -1]),
      lower: -1,
      upper: 1,
      ...under({ value: ([x, y]) => y - x * x, jacobian: supplied(([x]) => [-2 * x, 1]), upper: 0 }),
    });
    expect([status, value]).toEqual(['converged', -1]);
  });

  test('a portfolio of 100 assets meets the optimality conditions', () => {
    const random = uniform(3);
    const assets = Array.from({ length: 100 }, () => [0.2 * random(), 0.01 + 0.03 * random(), 0.03 + 0.1 * random()]);
    const [betas, variances, returns] = [0, 1, 2].map((k) => assets.map((asset) => asset[k]));
    const exposure = (w) => sum(w.map((weight, j) => weight * betas[j]));
    const gradient = (w) => {
      const market = exposure(w);
      return w.map((weight, j) => 2 * (market * betas[j] + variances[j] * weight));
    };
    const risk = (w) => exposure(w) ** 2 + sum(w.map((weight, j) => variances[j] * weight ** 2));
    const { status, x, multipliers, violation } = minimize(risk, Array(100).fill(0.01), {
      gradient: supplied(gradient),
      lower: 0,
      ...under({ matrix: Array(100).fill(1), equals: 1 }, { matrix: returns, lower: 0.11 }),
    });
    expect(status).toBe('converged');
    expect(violation).toBeLessThan(1e-14);
    expect(multipliers[1]).toBeGreaterThan(0);
    expect(x.filter((weight) => weight === 0).length).toBeGreaterThan(10);
    gradient(x).forEach((slope, j) => {
      const rest = slope - multipliers[0] - multipliers[1] * returns[j];
      expect(x[j] === 0 ? -rest : Math.abs(rest)).toBeLessThan(1e-10);
    });
  });
});

test('a start on a saddle in each of 30 variables is left', () => {
  const wells = (x) => sum(x.map((entry) => (entry ** 2 - 1) ** 2));
  const { status, value } = minimize(wells, Array(30).fill(0), under({ value: squares, upper: 100 }));
  expect(status).toBe('converged');
  expect(value).toBeLessThan(1e-14);
});

test('a variable may be a timestamp', () => {
  const epoch = 1.7e9;
  const f = ([t, y]) => (t - epoch - 3) ** 2 + (y - 2) ** 2;
  const { status, x } = minimize(f, [epoch, 0], under({ value: ([t, y]) => t - epoch + y, upper: 4 }));
  expect([status, x[0] - epoch, x[1]]).toEqual(['converged', expect.closeTo(2.5, 5), expect.closeTo(1.5, 5)]);
});

test('functions of single precision are minimized as far as that goes', () => {
  const rounded = (f) => (x) => Math.fround(f(x));
  expectAt(minimize(rounded(valley), [0, 0], under({ value: rounded(squares), upper: 1 })), RIM, 1e-4);
});

test('bounds on which f is NaN are approached but not landed on', () => {
  const faces = [1, 2, 3, 4, 5, 6];
  const weights = faces.map((face) => 30 ** face);
  const solution = weights.map((weight) => weight / sum(weights));
  const mean = sum(solution.map((p, j) => p * faces[j]));
  const result = minimize((p) => sum(p.map((entry) => entry * Math.log(entry))), [0.9, 0.02, 0.02, 0.02, 0.02, 0.02], {
    lower: 0,
    ...under({ matrix: [faces.map(() => 1), faces], equals: [1, mean] }),
  });
  expectAt(result, solution, 1e-6);
});

test('a multiplier is the rate at which the minimum follows its limit', () => {
  const solve = ([a, b, c, d]) =>
    minimize(
      squares,
      [1, 1, 1, 1],
      under(
        { value: ([x, y]) => [x ** 3, y], lower: [a, -Infinity], upper: [Infinity, b] },
        { matrix: [0, 0, 2, 0], equals: c },
        { value: (x) => x[3], lower: d, upper: 5 },
      ),
    );
  const limits = [8, -1, 3, -5];
  const { multipliers, value, optimality } = solve(limits);
  expect([...multipliers]).toEqual([expect.closeTo(1 / 3, 8), expect.closeTo(-2, 8), expect.closeTo(1.5, 8), 0]);
  expect(optimality).toBeLessThan(1e-8);
  limits.forEach((_, i) => {
    const moved = solve(limits.map((limit, k) => limit + (k === i ? 1e-6 : 0)));
    expect((moved.value - value) / 1e-6).toBeCloseTo(multipliers[i], 4);
  });
});

// prettier-ignore
test.each([
  ['a disc and a half-plane', squares, [0, 0], under(disc, { value: sum, lower: 3 }), 1],
  ['two half-planes', squares, [3, -1], under({ matrix: [1, 0], lower: 1 }, { matrix: [1, 0], upper: 0 }), 0.5],
  ['two half-planes that almost meet', squares, [3, -1], under({ matrix: [1, 1], lower: 1 + 1e-6 }, { matrix: [1, 1], upper: 1 }), 5e-7],
  ['a negative square', sum, [3, -1], under({ value: squares, equals: -1 }), 1],
  ['a row against the bounds', sum, [0, 0], { upper: 1, ...under({ value: sum, lower: 3 }) }, 1],
  ['a constant row', squares, [1, 1], under({ value: () => 1, upper: 0 }), 1],
  ['a row that fails while f has no bottom', ([, y]) => y, [1, 1], under({ value: ([x]) => x * x + 1, upper: 0 }), 1],
])('infeasible: %s', (_, f, start, options, least) => {
  const { status, success, violation } = minimize(f, start, options);
  expect([status, success]).toEqual(['infeasible', false]);
  expect(violation / least).toBeCloseTo(1, 3);
});

test.each([
  ['a half-plane', ([x, y]) => 2 * x + y * y, { value: ([, y]) => y, lower: 0.5 }],
  ['a line', (x) => -sum(x), { matrix: [1, -1], equals: 1 }],
  ['a parabola', ([x]) => -x, { value: ([x, y]) => y - x * x, lower: 0 }],
  ['the curve of a parabola', ([, y]) => -y, { value: ([x, y]) => y - x * x, equals: 0 }],
  ['a hyperbola', ([x]) => -x, { value: ([x, y]) => x * y, equals: 1 }],
])('unbounded on %s', (_, f, constraint) => {
  expect(minimize(f, [3, 1], under(constraint)).status).toBe('unbounded');
});

// prettier-ignore
test.each([
  ['a wrong gradient', valley, { gradient: ([x, y]) => [x - 0.3, y - 0.2], ...under(disc) }],
  ['a wrong Jacobian', sum, under({ ...disc, jacobian: ([x, y]) => [2 * x, 4 * y] })],
  ['a gradient that is wrong about a vertex', sum, { gradient: () => [-1, -1], lower: 0, ...under({ matrix: [[1, 0], [0, 1]], upper: 1 }) }],
  ['an infimum at infinity', ([, y]) => y, { lower: 0, ...under({ value: product, lower: 1 }) }],
])('no success with %s', (_, f, options) => {
  expect(minimize(f, [0.5, 0.1], options).status).toBe('stalled');
});

test('a faint parabola between bounds is no plateau', () => {
  const { status, x } = minimize(([u, v]) => 1e8 + (u - 1) ** 2 + 4e-7 * v ** 2, [3, 0], {
    gradient: ([u, v]) => [2 * (u - 1), 8e-7 * v],
    lower: 0,
    upper: 5,
    ...under({ matrix: [1, 0], lower: 2 }),
  });
  expect([status, ...x]).toEqual(['converged', expect.closeTo(2, 10), 0]);
});
