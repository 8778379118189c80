import { expect, test } from 'vitest';
import { curveFit, curveFitAsync } from '../../../src/index.js';
import { expectRefusal } from '../../errors.js';

const data = { x: [0, 1, 2], y: [1.1, 2.9, 5.2] };
const line = (t, [a, b]) => a + b * t;
const plane = ({ t, T }, { a, b }) => a * t + b * T;
const single = curveFit(line, data, [0, 1]);
const several = curveFit(plane, { x: { t: data.x, T: [5, 3, 8] }, y: data.y }, { a: 1, b: 1 });

test('predicts at a number, and at any array of numbers', () => {
  const at = (t) => line(t, single.parameters);
  expect(single.predict(7)).toBe(at(7));
  expect(single.predict([7, 8])).toEqual(Float64Array.of(at(7), at(8)));
  expect(single.predict(Int8Array.of(7))).toEqual(Float64Array.of(at(7)));
});

test('does not call the model for no points', () => {
  let calls = 0;
  const { predict } = curveFit((t, p) => (calls++, line(t, p)), data, [0, 1]);
  calls = 0;
  expect(predict([])).toEqual(new Float64Array(0));
  expect(calls).toBe(0);
});

test('predicts at a record of numbers, and at a record of arrays in any order', () => {
  const at = (t, T) => plane({ t, T }, several.parameters);
  expect(several.predict({ t: 1, T: 2 })).toBe(at(1, 2));
  expect(several.predict({ T: [2, 4], t: [1, 3] })).toEqual(Float64Array.of(at(1, 2), at(3, 4)));
});

test('is not moved by changes to the result, or by later fits', () => {
  const { predict, parameters } = curveFit(line, data, [0, 1]);
  parameters.fill(NaN);
  curveFit(line, { x: [1, 2], y: [-5, 5] }, [0, 1]);
  expect(predict([7, 8])).toEqual(single.predict([7, 8]));
});

test('gives a promise if the model does, and only then', async () => {
  const { predict } = await curveFitAsync(async (t, p) => line(t, p), data, [0, 1]);
  await expect(predict(7)).resolves.toBe(single.predict(7));
  await expect(predict([7, 8])).resolves.toEqual(single.predict([7, 8]));
  expect((await curveFitAsync(line, data, [0, 1])).predict([7, 8])).toEqual(single.predict([7, 8]));
});

test.each([
  ['x must be a number or an array of numbers, but is the string "7"', TypeError, single, '7'],
  ['x must be a number or an array of numbers, but is an object', TypeError, single, { t: 1 }],
  ['x[1] must be a finite number, but is null', TypeError, single, [1, null]],
  ['x must be an object, but is 7', TypeError, several, 7],
  ['x.T must be given', TypeError, several, { t: 1 }],
  ['Unknown predictor "time" in x', TypeError, several, { time: 1, T: 1 }],
  ['x.T must be an array of numbers, but is 2', TypeError, several, { t: [1], T: 2 }],
  ['x.T must have length 2, but has length 1', RangeError, several, { t: [1, 2], T: [1] }],
])('%s', (text, Type, fit, x) => expectRefusal(() => fit.predict(x), Type, text));
