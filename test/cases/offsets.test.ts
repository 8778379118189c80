import { test } from 'vitest';
import { curveFit, findRoot, minimize } from '../../src/index.js';
import { expectNear, expectSameFit, grid, sample } from './support.js';

const T = 1.7e12;

test.each([
  [100, 0],
  [100, 1],
  [1e3, 1],
  [6e4, 0],
])('a line over %d ms of timestamps is fitted from %d', (span, start) => {
  const data = sample((x) => 3 + (5 * (x - T)) / span, grid(T, T + span), [], 0.05);
  const exact = curveFit('a * x + b', data, { a: 0, b: 0 });
  expectSameFit(
    curveFit((x, { a, b }) => a * x + b, data, { a: start, b: start }),
    exact,
    1e-2,
  );
});

test('a phase origin at a timestamp stays in its own period', () => {
  const wave = (x, [a, w, m]) => a * Math.sin(w * (x - m));
  const truth = [2, 20 / 6e4, T + 27000];
  const result = curveFit(wave, sample(wave, grid(T, T + 6e4, 40), truth), [1, 19.5 / 6e4, T + 27600]);
  expectNear(result, truth, 1e-6, [2, truth[1], 6e4]);
});

test.each([1.7e9, T])('an equation in a time near %d is not taken for the parabola that it is from afar', (origin) => {
  const F = ([t, y]) => [(t - origin) ** 2 + y * y - 2, Math.exp(t - origin - 1) - y];
  expectNear(findRoot(F, [origin + 0.5, 0]), [origin + 1, 1], 1e-3, [1, 1]);
});

test.each([-2, -1, 0.5, 3])('a Cauchy likelihood around a timestamp is no pole, from %d', (start) => {
  const f = ([t, y]) => Math.log(1 + (t - T - 1) ** 2 + 2 * (y - (t - T)) ** 2);
  expectNear(minimize(f, [T + start, 0]), [T + 1, 1], 1e-2, [1, 1]);
});

test('a decay on a baseline of 1e9 has the right standard errors', () => {
  const decay = (x, { a, k, c }) => a * Math.exp(-k * x) + c;
  const truth = { a: 2, k: 0.7, c: 1e9 };
  const data = sample(decay, grid(0, 5), truth, 0.01);
  expectSameFit(curveFit(decay, data, { a: 1, k: 1, c: 0 }), curveFit('a * exp(-k * x) + c', data, truth), 1e-2);
});
