import { test } from 'vitest';
import { curveFit, minimize } from '../../src/index.js';
import { expectNear, expectSameFit, grid, sample } from './support.js';

const peak = (x, { a, m, s }) => a * Math.exp(-(((x - m) / s) ** 2) / 2);

test.each([5e-9, 5e-12])('minimize finds a peak of height %d from a start of 1', (a) => {
  const truth = { a, m: 2, s: 0.4 };
  const { x, y } = sample(peak, grid(0, 4, 41), truth);
  const result = minimize((p) => x.reduce((sum, t, i) => sum + (peak(t, p) - y[i]) ** 2, 0), { a: 1, m: 2, s: 1 });
  expectNear({ ...result, x: { ...result.x, s: Math.abs(result.x.s) } }, truth, 1e-5);
});

test('a peak of height 5e12 from a start of 1 has the right standard errors', () => {
  const data = sample(peak, grid(0, 5), { a: 5e12, m: 2, s: 0.4 }, 5e10);
  const start = { a: 1, m: 2.3, s: 0.6 };
  expectSameFit(curveFit(peak, data, start), curveFit('a * exp(-((x - m) / s)^2 / 2)', data, start), 1e-4);
});

test('tiny data get all their digits from a start of 1', () => {
  const data = sample((x, [a, b]) => a * x + b, grid(0, 5), [2e-12, 1e-12], 1e-13);
  const near = curveFit('a * x + b', data, { a: 2e-12, b: 1e-12 });
  expectSameFit(curveFit('a * x + b', data, { a: 1, b: 1 }), near, 1e-6);
});

test('a tiny rate is found though it has no effect at the start', () => {
  const decay = (x, [a, k]) => a * Math.exp(-k * x);
  const truth = [2e-12, 7e-10];
  expectNear(curveFit(decay, sample(decay, grid(1e8, 5e9), truth), [0, 0], { lower: 0 }), truth);
});

test('a subnormal start counts as zero', () => {
  expectNear(
    minimize(([x, y]) => (x - 1) ** 2 + (y - 1) ** 2, [5e-324, 2]),
    [1, 1],
  );
});

test('a solution of zero, where the terms of f cancel, is not taken for a tiny one', () => {
  const barrier = (t) => t - Math.log(1 + t);
  const f = ([x, y]) => barrier(3 * x) + barrier(y - 0.4 + x);
  for (const start of grid(0.1, 2, 200)) expectNear(minimize(f, [start, 1]), [0, 0.4], 1e-6, [1, 1]);
});
