import { expect, test } from 'vitest';
import { resettingMaximum } from '../../../../../src/solvers/trust-region/references/resetting-maximum.js';
import { referenceValues } from '../reference-values.js';

test('values that f has left far behind are forgotten', () => {
  expect(referenceValues(resettingMaximum(), [100, 50, 5, 4, 4.5])).toEqual([100, 100, 5, 4, 4.5]);
});

test('the seventh rise in a row suspends the maximum until f falls', () => {
  const values = referenceValues(resettingMaximum(), [20, 10, 11, 12, 13, 14, 15, 16, 17, 16.5]);
  expect(values).toEqual([...Array(8).fill(20), 17, 20]);
});

test('the memory grows back one value at a time, once the large value has left the window', () => {
  expect(referenceValues(resettingMaximum({ memory: 2 }), [100, 5, 4, 3, 2, 1])).toEqual([100, 5, 4, 4, 4, 3]);
});

test('the gap is relative to the size of f, also below zero', () => {
  expect(referenceValues(resettingMaximum({ gap: 0.5 }), [-6, -10, -13])).toEqual([-6, -6, -13]);
});
