import { describe, expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import * as methods from '../../../src/methods.js';
import { boundedProblems } from '../../problems/bounded.js';
import { minimalSurface } from '../../problems/grids.js';
import { sum, tabulate } from '../../problems/problem.js';
import { uniform } from '../../seeded.js';

/** The ways to give derivatives, for a problem with `gradient` and a dense `hessian`. */
function modesOf({ gradient, hessian }, n) {
  const pattern = {
    rows: n,
    columns: n,
    rowPointers: tabulate(n + 1, (i) => i * n),
    columnIndices: tabulate(n * n, (k) => k % n),
  };
  return {
    none: {},
    gradient: { gradient },
    hessian: { gradient, hessian },
    products: { gradient, hessianProduct: (x, v) => hessian(x).map((row) => sum(row.map((h, j) => h * v[j]))) },
    sparse: { gradient, hessian: (x) => ({ ...pattern, values: hessian(x).flat() }) },
    pattern: { gradient, hessianPattern: pattern },
  };
}

/** Solves with every callback watched, and expects no call outside the bounds. */
function solve(problem, mode, extra = {}) {
  const { value, start, lower = start.map(() => -Infinity), upper = start.map(() => Infinity) } = problem;
  const watched =
    (callback) =>
    (x, ...rest) => {
      if (!x.every((entry, i) => lower[i] <= entry && entry <= upper[i])) throw new Error(`Called outside, at ${x}`);
      return callback(x, ...rest);
    };
  const given = Object.entries(modesOf(problem, start.length)[mode]);
  const options = given.map(([name, option]) => [name, typeof option === 'function' ? watched(option) : option]);
  return minimize(watched(value), start, { ...Object.fromEntries(options), lower, upper, ...extra });
}

/** Σ term(x_i), from the term and its two derivatives. */
const separable = (term, slope, bend) => ({
  value: (x) => sum(Array.from(x, term)),
  gradient: (x) => Array.from(x, slope),
  hessian: (x) => Array.from(x, (entry, i) => tabulate(x.length, (j) => (i === j ? bend(entry, i) : 0))),
});

/** A convex function with a chosen solution: a third each of its variables held, free, and on a bound with no slope. */
function planted(n, seed) {
  const random = uniform(seed);
  const root = tabulate(n, () => tabulate(n, () => random() - 0.5));
  const matrix = root.map((a, i) => root.map((b, j) => sum(a.map((entry, k) => entry * b[k])) + (i === j ? 0.1 : 0)));
  const solution = tabulate(n, () => 4 * random() - 2);
  const slopes = tabulate(n, (i) => (i % 3 === 0 ? (-1) ** i * (0.1 + random()) : 0));
  const errors = (x) => solution.map((entry, i) => x[i] - entry);
  const times = (e) => matrix.map((row) => sum(row.map((entry, j) => entry * e[j])));
  return {
    solution,
    start: tabulate(n, () => 10 * random() - 5),
    lower: solution.map((x, i) => (i % 3 !== 1 && i % 2 === 0 ? x : x - 3 * random() - 0.1)),
    upper: solution.map((x, i) => (i % 3 !== 1 && i % 2 === 1 ? x : i % 4 ? x + 3 * random() + 0.1 : Infinity)),
    value(x) {
      const e = errors(x);
      return sum(times(e).map((entry, i) => (entry * e[i]) / 2 + slopes[i] * e[i] + e[i] ** 4 / 4));
    },
    gradient: (x) => times(errors(x)).map((entry, i) => entry + slopes[i] + errors(x)[i] ** 3),
    hessian: (x) => matrix.map((row, i) => row.map((entry, j) => entry + (i === j ? 3 * errors(x)[i] ** 2 : 0))),
  };
}

describe.each(['none', 'gradient', 'hessian', 'products', 'sparse', 'pattern'])('given %s', (mode) => {
  test.each([1, 2, 7, 20, 45])('finds a planted solution in %d variables, exactly on the bounds that hold', (n) => {
    const problem = planted(n, n);
    const { status, x, method } = solve(problem, mode);
    expect([status, method]).toEqual(['converged', 'tron']);
    problem.solution.forEach((exact, i) => expect(Math.abs(x[i] - exact)).toBeLessThanOrEqual(i % 3 ? 1e-6 : 0));
  });

  test.each([3, 120])('takes a linear function of %d variables to its corner', (n) => {
    const linear = separable(
      (x, i) => (-1) ** i * x,
      (_, i) => (-1) ** i,
      () => 0,
    );
    const box = { start: tabulate(n, () => 0), lower: tabulate(n, () => -3), upper: tabulate(n, () => 700) };
    const { status, x, optimality } = solve({ ...linear, ...box }, mode);
    expect([status, optimality]).toEqual(['converged', 0]);
    expect([...x]).toEqual(tabulate(n, (i) => (i % 2 ? 700 : -3)));
  });

  test('leaves a maximum that lies on a bound', () => {
    const concave = separable(
      (x) => -x * x,
      (x) => -2 * x,
      () => -2,
    );
    const { status, x } = solve({ ...concave, start: [0, 0], lower: [0, -3], upper: [2, 0] }, mode);
    expect([status, ...x]).toEqual(['converged', 2, -3]);
  });

  test('stays in a corner from which only forbidden directions fall', () => {
    const problem = {
      value: ([x, y]) => x * x + y * y + 6 * x * y,
      gradient: ([x, y]) => [2 * x + 6 * y, 2 * y + 6 * x],
      hessian: () => [
        [2, 6],
        [6, 2],
      ],
    };
    const { status, value } = solve({ ...problem, start: [1, 2], lower: [0, 0] }, mode);
    expect(status).toBe('converged');
    expect(value).toBeLessThan(1e-20);
  });

  test('finds a tiny solution in a tiny box from zero', () => {
    const bowl = separable(
      (x) => (x / 3e-10 - 1) ** 2,
      (x) => (2 * (x / 3e-10 - 1)) / 3e-10,
      () => 2 / 9e-20,
    );
    const { status, x } = solve({ ...bowl, start: [0], lower: [0], upper: [1e-9] }, mode);
    expect(status).toBe('converged');
    expect(x[0] / 3e-10).toBeCloseTo(1, 7);
  });

  test('is not spoilt by a huge slope against a bound', () => {
    const steep = separable(
      (x, i) => (i ? (x - i) ** 4 + (x - i) ** 2 : 1e15 * x),
      (x, i) => (i ? 4 * (x - i) ** 3 + 2 * (x - i) : 1e15),
      (x, i) => (i ? 12 * (x - i) ** 2 + 2 : 0),
    );
    for (const first of [0, 1]) {
      const { status, x } = solve({ ...steep, start: [first, 5, -4], lower: [0, -9, -9] }, mode);
      expect(status).toBe('converged');
      x.forEach((entry, i) => expect(entry).toBeCloseTo(i, 7));
    }
  });

  test('reaches a bound on which the curvature is infinite', () => {
    const cusp = separable(
      (x, i) => (i ? (x - 1) ** 2 : x + x ** 1.5),
      (x, i) => (i ? 2 * (x - 1) : 1 + 1.5 * Math.sqrt(x)),
      (x, i) => (i ? 2 : 0.75 / Math.sqrt(x)),
    );
    const { status, x } = solve({ ...cusp, start: [2, 3], lower: [0, 0] }, mode);
    expect([status, x[0]]).toEqual(['converged', 0]);
    expect(x[1]).toBeCloseTo(1, 7);
  });

  test('finds a solution just inside a bound on which f is not defined', () => {
    const entropy = separable(
      (x, i) => x * Math.log(x) + 5 * i * x,
      (x, i) => Math.log(x) + 1 + 5 * i,
      (x) => 1 / x,
    );
    const { status, x, iterations } = solve({ ...entropy, start: [0.5, 0.5, 0.5], lower: [0, 0, 0] }, mode);
    expect(status).toBe('converged');
    x.forEach((entry, i) => expect(Math.log(entry)).toBeCloseTo(-1 - 5 * i, 4));
    expect(iterations).toBeLessThan(60);
  });

  test('does not take a weak variable beside its bound for a plateau', () => {
    const offset = separable(
      (x, i) => (i ? (x - 1) ** 2 : (x - 1e6) ** 2),
      (x, i) => 2 * (x - (i ? 1 : 1e6)),
      () => 2,
    );
    expect(solve({ ...offset, start: [1, 1], lower: [0, 0.99], upper: [1, 9] }, mode).status).toBe('converged');
  });

  test('reports a function that falls for ever on its open side', () => {
    const slope = separable(
      (x, i) => (i ? x * x : 2 * x),
      (x, i) => (i ? 2 * x : 2),
      (_, i) => (i ? 2 : 0),
    );
    expect(solve({ ...slope, start: [3, 2], lower: [-Infinity, 1], upper: [5, 9] }, mode).status).toBe('unbounded');
  });
});

test.each([{ search: 'line' }, { withinRadius: true }, { preconditioned: false }, { fill: 0 }, { scaled: false }])(
  'tron(%o) finds the same solution',
  (parameters) => {
    const problem = planted(12, 5);
    const { status, x } = solve(problem, 'sparse', { method: methods.tron(parameters) });
    expect(status).toBe('converged');
    problem.solution.forEach((exact, i) => expect(x[i]).toBeCloseTo(exact, 6));
  },
);

test('projectedStep lets a method of parts take bounds, and withinRadius keeps its steps in the region', () => {
  const excesses = [];
  const radius = () => ({ first: () => 0.3, next: (trial) => (excesses.push(trial.length / trial.radius), 0.3) });
  const step = methods.projectedStep({ withinRadius: true });
  const method = methods.trustRegion({ model: methods.exactHessian(), step, radius });
  expect(solve(planted(7, 1), 'hessian', { method }).status).toBe('converged');
  expect(Math.max(...excesses)).toBeCloseTo(1, 10);
});

test.each(['limitedMemoryBfgs', 'newton', 'filterRetrospective', 'conicAlternating'])('%s refuses bounds', (name) => {
  expect(() => solve(planted(2, 1), 'gradient', { method: methods[name]() })).toThrow(
    `${name} cannot keep to bounds. Use tron.`,
  );
});

test('a valley that has become level far out is no minimum', () => {
  const { value, gradient, start, lower, upper } = boundedProblems.find(({ name }) => name === 'Bard, boxed');
  expect(minimize(value, start, { gradient, lower, upper }).success).toBe(false);
});

test('a start that is zero but for rounding does not spoil the differences', () => {
  const { value, gradient, start, lower, upper } = minimalSurface(20);
  expect(start.some((entry) => entry !== 0 && Math.abs(entry) < 1e-15)).toBe(true);
  expect(minimize(value, start, { gradient, lower, upper }).status).toBe('converged');
});
