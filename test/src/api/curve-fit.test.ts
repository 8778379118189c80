import { describe, expect, test } from 'vitest';
import { curveFit } from '../../../src/index.js';
import { uniform } from '../../seeded.js';
import { dataFrom, decay, expectClose, expectSolution, gaussian, line, range } from '../../solutions.js';

const { exp, fround, sin, sqrt } = Math;
const grid = (count, step, first = 0) => range(count, (i) => first + i * step);
const offsetDecay = (x, [a, k, c]) => a * exp(-k * x) + c;

// prettier-ignore
test.each([
  ['a fast oscillation', (t, [a, b]) => a * sin(b * t), grid(121, 0.5), [3, 1.5], [2.5, 1.49]],
  ['tiny data', gaussian, grid(41, 0.1), [5e-9, 2, 0.4], [4e-9, 2.3, 0.6]],
  ['tiny data from an amplitude of 1', gaussian, grid(41, 0.1), [5e-9, 2, 0.4], [1, 2.3, 0.6]],
  ['huge data from an amplitude of 1', gaussian, grid(41, 0.1), [5e9, 2, 0.4], [1, 2.3, 0.6]],
  ['huge data from an amplitude of 0', gaussian, grid(41, 0.1), [5e9, 2, 0.4], [0, 2.3, 0.6]],
  ['a tiny centre from zero', gaussian, grid(41, 1e-10, -2e-9), [5, 2e-10, 4e-10], [4, 0, 6e-10]],
  ['a huge centre from zero', gaussian, grid(41, 1e8, -2e9), [5, 2e8, 4e8], [4, 0, 6e8]],
  ['a decay from zeros', decay, grid(10, 1), [4, 0.3], [0, 0]],
  ['a fast rate from zero', decay, grid(30, 1e-9), [4, 1e8], [1, 0]],
  ['a slow rate from zero', decay, grid(30, 1e9), [4, 1e-10], [1, 0]],
  ['a slow rate from one', decay, grid(30, 100), [400, 1e-3], [1, 1]],
  ['a decay with an offset from ones', offsetDecay, grid(50, 2), [250, 0.05, 30], [1, 1, 1]],
  ['a line from almost zero', line, grid(10, 1), [2, 1], [1e-12, 1e-15]],
  ['a line over timestamps', line, grid(100, 60, 1.7e9), [2e-3, -3399995], [0, 0]],
  ['a power law', (x, [a, b]) => a * x ** b, range(20, (i) => 10 ** (i / 4)), [3, -1.5], [1, 1]],
  ['a saturation in micromoles', (x, [v, k]) => (v * x) / (k + x), range(12, (i) => 1e-6 * 2 ** i), [3e-8, 5e-5], [1, 1]],
  ['a model that ends beside the edge of its domain', (x, [a, b]) => a * sqrt(x - b), grid(10, 1, 1), [2, 0.999], [1, 0]],
])('recovers %s', (_, model, x, truth, start) => {
  expectSolution(curveFit(model, dataFrom(model, x, truth), start), truth);
});

test('locates a peak at a timestamp to a millionth of its width', () => {
  const data = dataFrom(gaussian, grid(41, 1, 1.7e9), [5, 1.7e9 + 20, 4]);
  const fit = curveFit(gaussian, data, [4, 1.7e9 + 23, 6]);
  expectSolution(fit, [5, 1.7e9 + 20, 4]);
  expect(Math.abs(fit.parameters[1] - (1.7e9 + 20))).toBeLessThan(4e-6);
});

test('parts two terms that start alike', () => {
  const model = (x, [a, k, b, l]) => a * exp(-k * x) + b * exp(-l * x);
  const fit = curveFit(model, dataFrom(model, grid(60, 1 / 6), [3, 0.3, 2, 2]), [1, 1, 1, 1]);
  expect(fit.status).toBe('converged');
  expectClose(fit.parameters.sort(), [0.3, 2, 2, 3], 1e-7);
});

test('claims no success where the best fit lies at infinity', () => {
  expect(curveFit(offsetDecay, dataFrom(line, grid(30, 1 / 3), [-1, 5]), [1, 1, 1]).success).toBe(false);
});

describe('bounds', () => {
  test('are solved for, not clamped to', () => {
    const fit = curveFit(line, dataFrom(line, grid(5, 1, 1), [2, 1]), [0.5, 0], { upper: [1, Infinity] });
    expectSolution(fit, [1, 4]);
    expect(fit.sumOfSquares).toBeCloseTo(10, 10);
    expect(fit.standardErrors[0]).toBeNaN();
  });

  test('may hold the start', () => {
    expectSolution(curveFit(decay, dataFrom(decay, grid(10, 1), [4, 0.3]), [0, 0], { lower: 0 }), [4, 0.3]);
  });
});

describe('on noisy data', () => {
  const next = uniform(3);
  const x = grid(30, 1 / 3);
  const data = { x, y: x.map((t) => decay(t, [4, 0.3]) + 0.1 * (next() - 0.5)) };
  const reference = curveFit(decay, data, [1, 1]);

  test.each([
    ['in single precision', (t, p) => fround(decay(t, p))],
    ['with errors of 1e-6', (t, p) => decay(t, p) * (1 + 1e-6 * (next() - 0.5))],
  ])('a model %s gives the same fit', (_, model) => {
    expectSolution(curveFit(model, data, [1, 1]), [...reference.parameters], 1e-3);
  });

  test.each([
    ['a sum', (t, [a, k, b]) => decay(t, [a + b, k])],
    ['a product', (t, [a, k, b]) => decay(t, [a * b, k])],
  ])('parameters that only %s determines have infinite errors, and the other keeps its own', (_, model) => {
    const fit = curveFit(model, { x, y: data.y.map((y) => 1e6 * y) }, [1, 1, 2]);
    expect(fit.status).toBe('converged');
    expect([fit.standardErrors[0], fit.standardErrors[2]]).toEqual([Infinity, Infinity]);
    expectClose(
      [fit.parameters[1], fit.standardErrors[1]],
      [reference.parameters[1], reference.standardErrors[1]],
      1e-5,
    );
  });

  test('a fixed parameter has no error, and costs no degree of freedom', () => {
    const fit = curveFit(offsetDecay, data, [1, 1, 0], { lower: [0, 0, 0], upper: [9, 9, 0] });
    expectClose(fit.standardErrors, [...reference.standardErrors, 0], 1e-6);
  });
});

test('a parameter that ends at zero has its standard error', () => {
  const x = grid(7, 1, -3);
  const fit = curveFit((t, { a, b }) => a + b * t * t, dataFrom(line, x, [0.01, 2]), { a: 1, b: 1 });
  expectSolution(fit, [2, 0], 1e-8);
  expectClose(fit.standardErrors, [0.013662601, 0.0025819889], 1e-7);
});

test('the covariance of a weighted line is that of the closed form', () => {
  const data = { x: [0, 1, 2, 3, 5], y: [1.1, 2.9, 5.2, 6.8, 11.3], sigma: [0.1, 0.2, 0.1, 0.4, 0.3] };
  const [s0, s1, s2] = [0, 1, 2].map((power) => data.x.reduce((sum, x, i) => sum + x ** power / data.sigma[i] ** 2, 0));
  const absolute = [s0, -s1, -s1, s2].map((entry) => entry / (s0 * s2 - s1 * s1));
  expectClose(curveFit(line, data, [1, 0], { absoluteSigma: true }).covariance.values, absolute, 1e-6);
  const fit = curveFit(line, data, [1, 0]);
  expectClose(
    fit.covariance.values,
    absolute.map((entry) => (entry * fit.sumOfSquares) / 3),
    1e-6,
  );
});
