import { expect, test } from 'vitest';
import { copyVector, readVector } from '../../../../src/api/input/vector.js';

test('readVector copies any array of numbers', () => {
  for (const input of [[1, 2], Int8Array.of(1, 2), Float64Array.of(1, 2)]) {
    const copy = readVector('y', input, 2);
    input[0] = 9;
    expect(copy).toEqual(Float64Array.of(1, 2));
  }
});

test.each([
  [[1, '2'], new TypeError('y[1] must be a finite number, but is the string "2"')],
  [Array(2), new TypeError('y[0] must be a finite number, but is undefined')],
  [Float32Array.of(1, Infinity), new RangeError('y[1] must be a finite number, but is Infinity')],
  [BigInt64Array.of(1n, 2n), new TypeError('y[0] must be a finite number, but is the bigint 1n')],
  [[1, 2, 3], new RangeError('y must have length 2, but has length 3')],
  ['12', new TypeError('y must be an array of numbers, but is the string "12"')],
  [new DataView(new ArrayBuffer(2)), new TypeError('y must be an array of numbers, but is a DataView')],
])('readVector refuses %o', (input, error) => expect(() => readVector('y', input, 2)).toThrow(error));

test('copyVector takes NaN and infinities, but nothing that is no number', () => {
  const out = new Float64Array(2);
  copyVector('r', [NaN, -Infinity], out);
  expect(out).toEqual(Float64Array.of(NaN, -Infinity));
  expect(() => copyVector('r', [1, null], out)).toThrow(new TypeError('r[1] must be a number, but is null'));
  expect(() => copyVector('r', Float64Array.of(1), out)).toThrow('r must have length 2, but has length 1');
});
