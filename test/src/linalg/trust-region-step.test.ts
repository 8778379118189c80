import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../seeded.js';
import { symmetricEigen, trustRegionStep } from '../../../src/linalg.js';
import { column, random, seed, size, symmetrized, times } from '../../matrices.js';

test('the step meets the conditions of a global minimum', () => {
  check(
    fc.property(size(20), fc.constantFrom(0.01, 1, 100), seed, (n, radius, seed) => {
      const h = symmetrized(random(n, n, seed));
      const g = random(n, 1, seed + 1).values;
      const { step, predictedDecrease, multiplier, onBoundary } = trustRegionStep(h, g, radius);
      const curved = times(h, column(step)).values;
      const stationarity = Math.hypot(...g.map((slope, i) => slope + curved[i] + multiplier * step[i]));
      expect(stationarity).toBeLessThan(1e-8 * (1 + radius));
      expect(multiplier + symmetricEigen(h).values[0]).toBeGreaterThan(-1e-8);
      if (onBoundary) expect(Math.hypot(...step) / radius).toBeCloseTo(1, 8);
      else expect(multiplier).toBe(0);
      expect(step.reduce((sum, s, i) => sum - s * (g[i] + curved[i] / 2), 0) / predictedDecrease).toBeCloseTo(1, 8);
    }),
  );
});

test('the hard case moves along the direction of negative curvature', () => {
  const { step, multiplier } = trustRegionStep(
    [
      [-1, 0],
      [0, 1],
    ],
    [0, 6],
    5,
  );
  expect(Math.abs(step[0])).toBeCloseTo(4, 7);
  expect(step[1]).toBeCloseTo(-3, 7);
  expect(multiplier).toBeCloseTo(1, 7);
});

test.each([0, -1, NaN, Infinity, '1', undefined])('a radius of %s is refused', (radius) => {
  expect(() => trustRegionStep([[1]], [1], radius)).toThrow(/^radius must be a positive finite number, but is/);
});
