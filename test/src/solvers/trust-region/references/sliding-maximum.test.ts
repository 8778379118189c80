import { expect, test } from 'vitest';
import { monotone, slidingMaximum } from '../../../../../src/solvers/trust-region/references/sliding-maximum.js';
import { FALLING, referenceValues } from '../reference-values.js';

test('the monotone reference is the current value', () => {
  expect(referenceValues(monotone(), FALLING)).toEqual(FALLING);
});

test('the sliding maximum forgets what left its window', () => {
  expect(referenceValues(slidingMaximum({ memory: 2 }), FALLING)).toEqual([10, 10, 10, 7, 7, 5]);
});

test.each([
  [false, 10],
  [true, 6],
])('with countsRejections: %s, a rejection leaves the sliding maximum at %d', (countsRejections, expected) => {
  const reference = slidingMaximum({ memory: 1, countsRejections })();
  reference.reset(10);
  reference.advance(6);
  reference.stay(6);
  expect(reference.value).toBe(expected);
});
