import { describe, expect, test } from 'vitest';
import { curveFit, curveFitAsync } from '../../../../src/index.js';
import {
  exponentialDecay,
  gaussian,
  logistic,
  lorentzian,
  michaelisMenten,
  polynomial,
  powerLaw,
  sinusoid,
} from '../../../../src/models.js';
import { expectRefusal } from '../../../errors.js';
import { uniform } from '../../../seeded.js';

function sampled(curve, from, to, count, noise = 0) {
  const next = uniform(count);
  const x = Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
  return { x, y: x.map((value) => curve(value) + noise * (2 * next() - 1)) };
}

function expectParameters(fit, expected, tolerance = 1e-6) {
  expect(fit.status).toBe('converged');
  for (const [name, value] of Object.entries(expected)) {
    expect(Math.abs(fit.parameters[name] / value - 1), name).toBeLessThan(tolerance);
  }
}

const bell = (x, center, width) => Math.exp(-(((x - center) / width) ** 2) / 2);
const peak = sampled((x) => 3 * bell(x, 4, 0.7) + 1, 0, 10, 60, 0.05);
const wave = sampled((x) => 2 * Math.sin(2 * Math.PI * 0.8 * x + 1) + 5, 0, 10, 90, 0.05);
const twoPeaks = sampled((x) => 5 * bell(x, 20, 1) + 2 * bell(x, 70, 0.5), 0, 100, 500);

describe('finds', () => {
  test('a peak of a few points among 100,000, in the time of an epoch', () => {
    const data = sampled((x) => bell(x, 1.7e9 + 31_234, 2), 1.7e9, 1.7e9 + 1e5, 100_001, 0.05);
    const fit = curveFit(gaussian(), data);
    expectParameters(fit, { height: 1, width: 2 }, 0.05);
    expect(Math.abs(fit.parameters.center - 1.7e9 - 31_234)).toBeLessThan(0.1);
  });

  test('a peak whose center is beyond the data', () => {
    const data = sampled((x) => 4 / (1 + ((x - 11) / 2) ** 2) - 1, 0, 10, 30);
    expectParameters(curveFit(lorentzian(), data), { height: 4, center: 11, width: 2, baseline: -1 });
  });

  test('20,000 cycles under noise that is larger than they are', () => {
    const data = sampled((x) => Math.sin(2 * Math.PI * 2000.3 * x + 1), 0, 10, 60_000, 3);
    expectParameters(curveFit(sinusoid(), data), { frequency: 2000.3 }, 1e-5);
  });

  test('the level at a dose of 0 of a shallow curve', () => {
    const x = [0, 0, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4];
    const y = x.map((dose) => 5 + 95 / (1 + (dose / 3e-7) ** 0.6));
    expectParameters(curveFit(logistic(), { x, y }), { initial: 100, final: 5, midpoint: 3e-7, slope: 0.6 });
  });

  test('growth over years, with an origin or without', () => {
    const data = sampled((year) => 7 * Math.exp(0.1 * (year - 2000)) + 3, 2000, 2020, 21);
    expectParameters(curveFit(exponentialDecay({ origin: 2000 }), data), { amplitude: 7, rate: -0.1, baseline: 3 });
    expectParameters(curveFit(exponentialDecay(), data), { rate: -0.1, baseline: 3 });
  });

  test('a polynomial about a negative origin', () => {
    const data = sampled((x) => 1 - 2 * (x + 50) + 3 * (x + 50) ** 2, -52, -47, 9);
    const model = polynomial(2, { origin: -50 });
    expect(Object.values(model.guess(data))).toEqual([1, -2, 3].map((value) => expect.closeTo(value, 10)));
    expectParameters(curveFit(model, data), { c0: 1, c1: -2, c2: 3 });
    expectParameters(curveFit(polynomial(0), { x: [1, 1], y: [2, 4] }), { c0: 3 });
  });

  test.each([gaussian, lorentzian, exponentialDecay, powerLaw, logistic, michaelisMenten, sinusoid])(
    'zero in data that are all zero: %o',
    (factory) => {
      expect(
        curveFit(
          factory(),
          sampled(() => 0, 0, 9, 10),
        ).sumOfSquares,
      ).toBe(0);
    },
  );
});

describe('the start', () => {
  test('is left out, also for curveFitAsync', async () => {
    const fit = await curveFitAsync(gaussian(), peak);
    expect(Object.keys(fit.parameters)).toEqual(gaussian().parameters);
    expectParameters(fit, { height: 3, center: 4, width: 0.7, baseline: 1 }, 0.02);
  });

  test('or bounds choose among peaks', () => {
    const model = gaussian({ baseline: false });
    expectParameters(curveFit(model, twoPeaks), { height: 5, center: 20, width: 1 });
    expectParameters(curveFit(model, twoPeaks, { center: 70.3 }), { height: 2, center: 70, width: 0.5 });
    expectParameters(curveFit(model, twoPeaks, {}, { lower: { center: 50, width: 0 } }), { center: 70 });
  });

  test('or bounds reach beyond the Nyquist frequency', () => {
    const data = sampled((x) => Math.sin(2 * Math.PI * 3.2 * x + 1), 0, 40, 41);
    expectParameters(curveFit(sinusoid(), data), { frequency: 0.2 });
    expectParameters(curveFit(sinusoid(), data, { frequency: 3.201 }), { frequency: 3.2, phase: 1 });
    const band = { lower: { frequency: 3.05 }, upper: { frequency: 3.45 } };
    expectParameters(curveFit(sinusoid(), data, {}, band), { frequency: 3.2, phase: 1 });
  });

  test('holds a fixed parameter, which then needs no point', () => {
    const fit = curveFit(michaelisMenten(), { x: [2], y: [4] }, { maximum: 10 }, { fixed: ['maximum'] });
    expectParameters(fit, { maximum: 10, halfSaturation: 3 });
  });

  test('is guessed without the rows that are dropped', () => {
    const data = { x: [1, 2, null, 4, 9], y: [3, NaN, 5, 6, 9] };
    expectParameters(curveFit(powerLaw(), data, {}, { missing: 'drop' }), { coefficient: 3, exponent: 0.5 });
  });
});

describe('the canonical form', () => {
  const rise = sampled((x) => 1 + 4 / (1 + Math.exp(-2 * (x - 5))), 0, 10, 40, 0.05);

  test.each([
    [gaussian(), peak, { width: -1 }],
    [sinusoid(), wave, { amplitude: -2, frequency: 0.8, phase: 1 + 5 * Math.PI }],
    [sinusoid(), wave, { frequency: -0.8, phase: 2 }],
    [logistic({ axis: 'linear' }), rise, { initial: 5, final: 1, slope: -2 }],
  ])('comes back from another, with its own covariance: %#', (model, data, start) => {
    const [usual, fit] = [curveFit(model, data), curveFit(model, data, start)];
    expectParameters(fit, usual.parameters);
    expect([...fit.correlation.values]).toEqual([...usual.correlation.values].map((value) => expect.closeTo(value, 5)));
  });

  test('holds for a phase that timestamps leave undetermined', () => {
    for (let count = 80; count < 100; count++) {
      const fit = curveFit(
        sinusoid(),
        sampled((x) => Math.sin(4 * (x - 1.7e9)), 1.7e9, 1.7e9 + 10, count, 0.05),
      );
      expectParameters(fit, { amplitude: 1, frequency: 2 / Math.PI }, 0.02);
      expect(Math.abs(fit.parameters.phase)).toBeLessThanOrEqual(Math.PI);
    }
  });

  test('gives way to bounds and fixed parameters', () => {
    expectParameters(curveFit(gaussian(), peak, { width: -1 }, { upper: { width: 0 } }), { width: -0.7 }, 0.02);
    expect(curveFit(sinusoid(), wave, { phase: 1 + 2 * Math.PI }, { fixed: ['phase'] }).parameters.phase).toBe(
      1 + 2 * Math.PI,
    );
  });
});

test.each([
  [
    () => curveFit(gaussian(), { x: [1, 2, 2, 3], y: [1, 2, 2, 1] }),
    RangeError,
    'at least 4 distinct values to determine gaussian, but has 3',
  ],
  [
    () => curveFit(powerLaw(), { x: [1, -2, 3], y: [1, 2, 3] }),
    RangeError,
    'x[1] must not be negative for powerLaw, but is -2',
  ],
  [() => curveFit(powerLaw(), { x: [NaN, 1, -2], y: [1, 2, 3] }, {}, { missing: 'drop' }), RangeError, 'x[2] must not'],
  [() => curveFit(logistic(), sampled(Math.tanh, -3, 3, 9)), RangeError, "axis: 'linear'"],
  [() => curveFit(michaelisMenten(), { x: [0, 0], y: [1, 2] }), RangeError, 'x must have a positive value'],
  [
    () =>
      curveFit(
        exponentialDecay(),
        sampled((x) => Math.exp(5000 - x), 5000, 5005, 9),
      ),
    RangeError,
    'origin near the data',
  ],
  [
    () =>
      curveFit(
        exponentialDecay(),
        sampled((x) => Math.exp(x - 5000), 5000, 5005, 9),
      ),
    RangeError,
    'origin near the data',
  ],
  [() => curveFit(gaussian(), { x: { t: peak.x }, y: peak.y }), TypeError, 'x must be one array'],
  [() => curveFit(gaussian(), peak, { centre: 4 }), TypeError, 'The nearest known one is "center"'],
  [() => curveFit(gaussian(), peak, { loss: 'huber' }), TypeError, 'Unknown parameter "loss" in start'],
  [() => curveFit(gaussian(), peak, [1, 2, 3, 4]), TypeError, 'start must be an object'],
  [() => curveFit(gaussian(), peak, { center: NaN }), RangeError, 'start.center must be a finite number'],
  [() => curveFit(gaussian(), peak, {}, { fixed: ['width'] }), TypeError, 'start.width must be given'],
  [() => curveFit(gaussian, peak), TypeError, 'start must be'],
  [() => gaussian({ baseline: 0 }), TypeError, 'baseline of gaussian'],
  [() => sinusoid({ origin: NaN }), RangeError, 'origin of sinusoid'],
  [() => powerLaw({ baseline: true }), TypeError, 'powerLaw takes no parameters'],
  [() => curveFit(polynomial(4), sampled(Math.sin, 1.7e9, 1.7e9 + 86_400, 9)), RangeError, 'origin near the data'],
  [() => polynomial(1.5), RangeError, 'degree of polynomial must be a whole number from 0 to 20'],
])('refuses bad input: %#', expectRefusal);
