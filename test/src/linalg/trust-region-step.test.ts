import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../seeded.js';
import { symmetricEigen, trustRegionStep } from '../../../src/linalg.js';
import { column, magnitude, mapEntries, random, seed, size, symmetrized, times, transposed } from '../../matrices.js';

const radii = fc.constantFrom(0.01, 1, 100);

/** Solves with the model multiplied by `unit`, which must not change the step. */
function checkGlobalMinimum(h, g, radius, unit) {
  const inUnits = (a) => mapEntries(a, (value) => unit * value);
  const result = trustRegionStep(inUnits(h), inUnits(column(g)).values, radius);
  const { step, onBoundary } = result;
  const [predictedDecrease, multiplier] = [result.predictedDecrease / unit, result.multiplier / unit];
  const curved = times(h, column(step)).values;
  const stationarity = Math.hypot(...g.map((slope, i) => slope + curved[i] + multiplier * step[i]));
  expect(stationarity).toBeLessThan(1e-8 * (1 + radius));
  expect(multiplier + symmetricEigen(h).values[0]).toBeGreaterThan(-1e-8);
  if (onBoundary) expect(Math.hypot(...step) / radius).toBeCloseTo(1, 8);
  else expect([multiplier, Math.hypot(...step) <= radius]).toEqual([0, true]);
  expect(step.reduce((sum, s, i) => sum - s * (g[i] + curved[i] / 2), 0) / predictedDecrease).toBeCloseTo(1, 8);
}

test('the step meets the conditions of a global minimum, in any unit', () => {
  check(
    fc.property(size(20), radii, magnitude, seed, (n, radius, unit, seed) => {
      checkGlobalMinimum(symmetrized(random(n, n, seed)), random(n, 1, seed + 1).values, radius, unit);
    }),
    300,
  );
});

test('H may be singular, with the gradient inside or outside its range', () => {
  check(
    fc.property(size(20), radii, fc.boolean(), magnitude, seed, (n, radius, inRange, unit, seed) => {
      const factor = random(n, Math.ceil(n / 2), seed);
      const h = times(factor, transposed(factor));
      const g = random(n, 1, seed + 1);
      checkGlobalMinimum(h, (inRange ? times(h, g) : g).values, radius, unit);
    }),
    300,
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
