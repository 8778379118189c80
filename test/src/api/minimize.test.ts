import { describe, expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { cosine, meyer, mghProblems, objectiveOf, reachesKnownMinimum, rosenbrock } from '../../problems/index.js';
import { uniform } from '../../seeded.js';
import { dataFrom, expectClose, expectSolution, gaussian, range } from '../../solutions.js';

const { abs, cos, exp, fround, log, sin } = Math;
const banana = objectiveOf(rosenbrock);

describe.each([
  ['with a gradient', true],
  ['by differences', false],
])('%s', (_, hasGradient) => {
  const run = (f, gradient, start) => minimize(f, start, hasGradient ? { gradient } : {});

  test.each(mghProblems)('reaches a known minimum of $name', (problem) => {
    const { value, gradient } = objectiveOf(problem);
    const result = run(value, gradient, problem.start);
    expect(result.status).toBe('converged');
    expect(reachesKnownMinimum(problem, result.value), `f = ${result.value}`).toBe(true);
  });

  test.each([1e-100, 1e-9, 1e9, 1e100])('is indifferent to a factor %d on f', (factor) => {
    const gradient = (x) => banana.gradient(x).map((g) => factor * g);
    expectSolution(
      run((x) => factor * banana.value(x), gradient, [-1.2, 1]),
      [1, 1],
    );
  });

  test.each([
    [1e-9, 1e-9],
    [1e9, 1e9],
    [1e-9, 1e9],
  ])('is indifferent to units of %d and %d, also from zero', (...units) => {
    const unscaled = (x) => x.map((value, i) => value / units[i]);
    const gradient = (x) => unscaled(banana.gradient(unscaled(x)));
    for (const start of [
      [-1.2 * units[0], units[1]],
      [0, 0],
    ]) {
      expectSolution(
        run((x) => banana.value(unscaled(x)), gradient, start),
        units,
      );
    }
  });

  test('resolves variables that are mostly an offset', () => {
    const shifted = (x) => x.map((value) => value - 1e9);
    const result = run(
      (x) => banana.value(shifted(x)),
      (x) => banana.gradient(shifted(x)),
      [1e9 - 1.2, 1e9 + 1],
    );
    expect(result.status).toBe('converged');
    expectClose(shifted(result.x), [1, 1], 1e-3);
  });

  test('gets as far as a large constant or single precision allows', () => {
    expectSolution(
      run((x) => 1e8 + banana.value(x), banana.gradient, [-1.2, 1]),
      [1, 1],
      hasGradient ? 1e-7 : 1e-3,
    );
    expectSolution(
      run((x) => fround(1 + banana.value(x)), banana.gradient, [-1.2, 1]),
      [1, 1],
      1e-3,
    );
  });

  test.each([
    ['a start at the minimum', banana.value, banana.gradient, [1, 1], [1, 1], 0],
    ['a minimum at the origin', ([x]) => 1 - cos(x), ([x]) => [sin(x)], [1], [0], 1e-7],
    ['a quartic minimum', ([x]) => (x - 3) ** 4, ([x]) => [4 * (x - 3) ** 3], [1], [3], 1e-4],
    ['a domain with an edge', ([x]) => x * log(x), ([x]) => [1 + log(x)], [5], [exp(-1)], 1e-7],
    ['a minimum far smaller than the start', ([x]) => x - 1e-6 * log(x), ([x]) => [1 - 1e-6 / x], [5], [1e-6], 1e-7],
  ])('solves %s', (_, f, gradient, start, solution, accuracy) => {
    expectSolution(run(f, gradient, start), solution, accuracy);
  });

  test.each([
    ['a level valley', ([x, y]) => (x + y - 1) ** 2, ([x, y]) => [2 * (x + y - 1), 2 * (x + y - 1)], [3, 5], 0],
    ['an unused variable', ([x]) => (x - 1) ** 2, ([x]) => [2 * (x - 1), 0], [3, 5], 0],
    ['a start at a maximum', ([x]) => cos(x), ([x]) => [-sin(x)], [0], -1],
    ['a saddle on the way', ([x, y]) => x * x + (y * y - 1) ** 2, ([x, y]) => [2 * x, 4 * y * (y * y - 1)], [1, 0], 0],
  ])('finds the least value despite %s', (_, f, gradient, start, least) => {
    const result = run(f, gradient, start);
    expect(result.status).toBe('converged');
    expect(result.value).toBeCloseTo(least, 13);
  });

  test.each([
    ['2x + y²', ([x, y]) => 2 * x + y * y, ([, y]) => [2, 2 * y], [3, 1]],
    ['a slanted trough', ([x, y]) => x + y + (x - y) ** 2, ([x, y]) => [1 + 2 * (x - y), 1 - 2 * (x - y)], [3, 1]],
    ['a saddle', ([x, y]) => x * x - y * y, ([x, y]) => [2 * x, -2 * y], [1, 0]],
    ['x³, past its inflection', ([x]) => x ** 3, ([x]) => [3 * x * x], [1]],
    ['−exp x', ([x]) => -exp(x), ([x]) => [-exp(x)], [1]],
    ['−log x', ([x]) => -log(x), ([x]) => [-1 / x], [1]],
  ])('calls %s unbounded', (_, f, gradient, start) => {
    expect(run(f, gradient, start)).toMatchObject({ status: 'unbounded', success: false });
  });

  test.each([
    ['a constant', () => 3, () => [0, 0], [1, 2]],
    ['a flat tail', ([x]) => -exp(-((x - 3e3) ** 2)), () => [0], [1]],
    ['an infimum at infinity', ([x]) => 1 + log(1 + exp(-x)), ([x]) => [-1 / (1 + exp(x))], [0]],
    ['a slope that ends in NaN', ([x]) => (x < 0 ? NaN : x), () => [1], [5]],
  ])('stalls on %s', (_, f, gradient, start) => {
    expect(run(f, gradient, start)).toMatchObject({ status: 'stalled', success: false });
  });

  test.each(hasGradient ? [50, 100_000] : [50, 160])('solves %d variables from a random start', (n) => {
    const next = uniform(n);
    const f = (x) => {
      let sum = 0;
      for (let i = 0; i < n; i += 2) sum += 100 * (x[i + 1] - x[i] ** 2) ** 2 + (1 - x[i]) ** 2;
      return sum;
    };
    const gradient = (x, out) => {
      for (let i = 0; i < n; i += 2) {
        out[i + 1] = 200 * (x[i + 1] - x[i] ** 2);
        out[i] = -2 * x[i] * out[i + 1] - 2 * (1 - x[i]);
      }
    };
    const result = run(
      f,
      gradient,
      range(n, () => 4 * next() - 2),
    );
    expect(result.status).toBe('converged');
    expect(result.x.every((x) => abs(x - 1) < 1e-6)).toBe(true);
  });
});

test('fits tiny data through their sum of squares', () => {
  const { x, y } = dataFrom(
    gaussian,
    range(41, (i) => i / 10),
    [5e-9, 2, 0.4],
  );
  const f = (p) => x.reduce((sum, t, i) => sum + (gaussian(t, p) - y[i]) ** 2, 0);
  expectSolution(minimize(f, [4e-9, 2.3, 0.6]), [5e-9, 2, 0.4], 1e-6);
});

test.each([0.5, 1.2])('does not trust a gradient that vanishes at %d instead of 1', (wrong) => {
  const gradient = ([x, y]) => [2 * (x - wrong), 2 * (y - 2)];
  const result = minimize(([x, y]) => (x - 1) ** 2 + (y - 2) ** 2, [0, 0], { gradient });
  expect(result.status).toBe('stalled');
  expect(result.message).toMatch(/gradient appears to be wrong: gradient\[0\]/);
});

describe('with second derivatives', () => {
  const wells = ([x, y]) => x * x + (y * y - 1) ** 2;
  const forms = {
    hessian: ([, y]) => [
      [2, 0],
      [0, 12 * y * y - 4],
    ],
    hessianProduct: ([, y], v) => [2 * v[0], (12 * y * y - 4) * v[1]],
  };

  test.each(Object.keys(forms))('%s selects Newton, which leaves a saddle', (form) => {
    const result = minimize(wells, [1, 0], { [form]: forms[form] });
    expect(result).toMatchObject({ method: 'newton', status: 'converged' });
    expectClose(result.x.map(abs), [0, 1], 1e-7);
    expect(result.evaluations.hessian).toBeGreaterThan(0);
  });

  test('a singular Hessian does not send the point along its valley', () => {
    const residual = ([x, y]) => 0.3 * x + 0.7 * y - 1;
    const gradient = (x) => [0.6 * residual(x), 1.4 * residual(x)];
    const hessian = () => [
      [0.18, 0.42],
      [0.42, 0.98],
    ];
    const result = minimize((x) => residual(x) ** 2, [3, 5], { gradient, hessian });
    expect(result.status).toBe('converged');
    expect(Math.hypot(...result.x)).toBeLessThan(100);
  });

  test('products alone solve a large ill-conditioned quadratic', () => {
    const n = 2000;
    const laplacian = (x) => x.map((value, i) => 2 * value - (x[i - 1] ?? 0) - (x[i + 1] ?? 0));
    const f = (x) => laplacian(x).reduce((sum, value, i) => sum + x[i] * (value / 2 - 1), 0);
    const options = { gradient: (x) => laplacian(x).map((g) => g - 1), hessianProduct: (_, v) => laplacian(v) };
    expectSolution(
      minimize(f, new Float64Array(n), options),
      range(n, (i) => ((i + 1) * (n - i)) / 2),
      1e-6,
    );
  });
});

test('Newton does not follow negative curvature out of the basin that the gradient points into', () => {
  const { value, gradient, hessian, start } = cosine(40);
  const result = minimize(value, start, { gradient, hessian, maxIterations: 100 });
  expect(result.status).toBe('converged');
  expect(result.value).toBeCloseTo(-39, 10);
});

test('without a gradient, checking a well-conditioned minimum costs less than a Hessian', () => {
  const n = 100;
  const result = minimize(
    (x) => x.reduce((sum, entry, i) => sum + Math.cosh(entry - 1 - i / n), 0),
    new Float64Array(n),
  );
  expect(result.status).toBe('converged');
  expect(result.evaluations.function).toBeLessThan(n * n);
});

test.each([
  [0.1, 3e4, 40],
  [0.004, 2.2e4, 91],
])('a fall from the astronomical start (%d, %d, %d) excuses no variable from its digits', (...start) => {
  const { value, gradient, hessian } = objectiveOf(meyer);
  for (const options of [{ gradient }, { gradient, hessian }]) {
    const result = minimize(value, start, options);
    expect(result.success).toBe(reachesKnownMinimum(meyer, result.value));
  }
});

test('by differences, a point on a crease is no success while f still falls along it', () => {
  const random = uniform(1);
  const f = ([x, y]) => 10 * Math.abs(y - x * x) + (1 - x) ** 2;
  const results = range(10, () => minimize(f, [8 * random() - 4, 8 * random() - 4], { maxIterations: 300 }));
  expect(results.filter(({ success, value }) => success && value > 1e-6)).toEqual([]);
  expect(results.some(({ message }) => message.includes('kink'))).toBe(true);
});

test('a minimum on kinks in single variables is a success', () => {
  expectSolution(
    minimize(([x, y]) => Math.abs(x - 1) + Math.abs(y + 2), [3, 1]),
    [1, -2],
    1e-6,
  );
});
