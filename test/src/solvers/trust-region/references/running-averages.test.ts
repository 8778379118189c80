import { expect, test } from 'vitest';
import {
  blendedMaximum,
  discountedAverage,
  exponentialAverage,
} from '../../../../../src/solvers/trust-region/references/running-averages.js';
import { expectClose } from '../../../../solutions.js';
import { FALLING, referenceValues } from '../reference-values.js';

test.each([0, 0.85, 1])('the discounted average weights each value by %d to the power of its age', (discount) => {
  const mean = (last) => {
    const weights = FALLING.slice(0, last + 1).map((_, i) => discount ** (last - i));
    return weights.reduce((sum, weight, i) => sum + weight * FALLING[i], 0) / weights.reduce((a, b) => a + b);
  };
  expectClose(referenceValues(discountedAverage({ discount }), FALLING), [0, 1, 2, 3, 4, 5].map(mean), 1e-14);
});

test('the exponential average uses the newest weight, and has no window', () => {
  expectClose(
    referenceValues(exponentialAverage({ weight: 0.5 }), FALLING),
    [10, 7, 7, 4.25, 4.7421875, 2.2279053],
    1e-7,
  );
});

test('the blended maximum lies between the current value and the largest of the window', () => {
  const values = referenceValues(blendedMaximum({ memory: 2, weight: 0.5 }), FALLING);
  expect(values).toEqual([10, 7, 8.125, 4.25, 5.6875, 2.3125]);
});

test.each([discountedAverage, exponentialAverage])('after a rejection, %o is not below the current value', (part) => {
  const reference = part()();
  reference.reset(1);
  reference.advance(5);
  expect(reference.value).toBeLessThan(5);
  reference.stay(5);
  expect(reference.value).toBe(5);
});

test('a weight above 1 is refused', () => {
  expect(() => discountedAverage({ discount: 2 })).toThrow(/discount of discountedAverage must be from 0 to 1/);
  expect(() => blendedMaximum({ weight: 2 })).toThrow(/weight of blendedMaximum must be from 0 to 1/);
});
