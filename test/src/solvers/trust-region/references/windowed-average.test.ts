import { expect, test } from 'vitest';
import { windowedAverage } from '../../../../../src/solvers/trust-region/references/windowed-average.js';
import { FALLING, referenceValues } from '../reference-values.js';

test.each([
  [undefined, 8],
  ['damped', 7],
  ['maximum', 10],
])('the opening %s gives %d, and later the average of the window or the current value', (opening, second) => {
  const part = windowedAverage({ memory: 2, weight: 0.5, opening });
  expect(referenceValues(part, FALLING)).toEqual([10, second, 7.25, 4.40625, 5, 2.16015625]);
});

test.each([{ weight: 0 }, { memory: 0 }, { memory: 0, opening: 'maximum' }])('%o is monotone', (parameters) => {
  expect(referenceValues(windowedAverage(parameters), FALLING)).toEqual(FALLING);
});

test('the default weight follows the opening', () => {
  expect(referenceValues(windowedAverage(), [1, 0])).toEqual([1, 0.45]);
  expect(referenceValues(windowedAverage({ opening: 'damped' }), [1, 0])).toEqual([1, 0.25 ** 2]);
});

test('an unknown opening is refused', () => {
  expect(() => windowedAverage({ opening: 'max' })).toThrow(/opening of windowedAverage must be one of/);
});
