import { expect, test } from 'vitest';
import { correctDigits, parseNistFile } from './nist-reader.js';

const file = (response, ...rows) => `Starting Values (lines 4 to  5)
Data (lines 7 to 8)
${response} = b1 + b2*x + e
  b1 =   1   2    1.5E+00  2.5E-01
  b2 =  -3   4   -3.5E-02  1.0E-03
Residual Sum of Squares:   1.25E-01
${rows.join('\r\n')}`;

test('reads the starts, the certified values and the data', () => {
  expect(parseNistFile(file('y', ' 10E0  .5', ' 20E0  1.5'))).toEqual({
    data: { x: [0.5, 1.5], y: [10, 20] },
    starts: [
      [1, -3],
      [2, 4],
    ],
    certified: { parameters: [1.5, -0.035], standardErrors: [0.25, 0.001], sumOfSquares: 0.125 },
  });
});

test('reads two predictors and a logarithmic response', () => {
  expect(parseNistFile(file('log[y]', '1 2 3', '2 5 6')).data).toEqual({
    x: { x1: [2, 5], x2: [3, 6] },
    y: [0, Math.LN2],
  });
});

test('refuses a file that is cut short or of another kind', () => {
  expect(() => parseNistFile(file('y', '10 0.5'))).toThrow('Line 8 must hold numbers');
  expect(() => parseNistFile('x,y')).toThrow('This is no StRD file');
});

test('counts the digits of the worst entry', () => {
  expect(correctDigits([1.000001, -200.02], [1, -200])).toBeCloseTo(4);
  expect(correctDigits([1, 2], [1, 2])).toBe(11);
  expect(correctDigits([1, NaN], [1, 2])).toBe(0);
  expect(correctDigits([1], [1, 2])).toBe(0);
});
