import { expect, test } from 'vitest';
import { fiveBandRadius } from '../../../../../src/solvers/trust-region/radii/five-band-radius.js';

const next = (referenceRatio, trial) =>
  fiveBandRadius()({}).next({ referenceRatio, accepted: referenceRatio >= 0.1, radius: 1, length: 0.01, ...trial });

test.each([
  [0.25, [NaN, -Infinity, -1, 0.0009]],
  [0.5, [0.001, 0.099]],
  [1, [0.1, 0.749]],
  [2, [0.75, 1.499]],
  [1.5, [1.5, Infinity]],
])('the factor is %d for the ratios %o', (factor, ratios) => {
  for (const ratio of ratios) expect(next(ratio)).toBe(factor);
});

test('it shrinks when a stricter acceptance rule rejects a fair trial', () => {
  expect(next(0.5, { accepted: false })).toBe(0.5);
});

test('it never overflows', () => {
  expect(next(1, { radius: 1e308 }) ** 2).toBeLessThan(Infinity);
});

test.each([{ veryPoor: 0.2 }, { good: 0.05 }, { tooGood: 0.5 }])('%o is refused', (parameters) => {
  expect(() => fiveBandRadius(parameters)).toThrow(/must be in rising order/);
});
