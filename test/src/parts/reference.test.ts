import { expect, test } from 'vitest';
import { monotone, windowedAverage } from '../../../src/methods.js';

function valuesOf(reference, [first, ...rest]) {
  reference.reset(first);
  return [reference.value, ...rest.map((value) => (reference.advance(value), reference.value))];
}

const VALUES = [10, 6, 7, 3, 5, 1];

test('the monotone reference is the current value', () => {
  expect(valuesOf(monotone()(), VALUES)).toEqual(VALUES);
});

test('the windowed average forgets what left its window, is never below the current value, and resets', () => {
  const reference = windowedAverage({ memory: 2, weight: 0.5 })();
  for (let run = 0; run < 2; run++) expect(valuesOf(reference, VALUES)).toEqual([10, 8, 7.25, 4.40625, 5, 2.16015625]);
});
