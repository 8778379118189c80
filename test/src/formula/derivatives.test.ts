import { expect, test } from 'vitest';
import { applyScalar } from '../../../src/formula/scalar.js';
import { evaluate } from './evaluate.js';

test.each([
  ['a * x^b', { a: 2, b: 0.5 }, 0],
  ['sqrt(a * x)', { a: 2 }, 0],
  ['(x / c)^h', { c: 2, h: 0.5 }, 0],
  ['1 / (1 + (c / x)^h)', { c: 2, h: 0.5 }, 0],
  ['exp(b * log(a * x))', { a: 2, b: 0.5 }, 0],
  ['exp(-(log(x / m) / s)^2)', { m: 2, s: 0.5 }, 0],
  ['exp(-a / x)', { a: 2 }, 0],
  ['sqrt(1 - exp(-k * x))', { k: 2 }, 0],
  ['acos(1 - a * x)', { a: 2 }, 0],
  ['max(0, x - c)^h', { c: 2, h: 0.5 }, 1],
  ['1 / (1 + a * exp(-k * (x - m)))', { a: 1, k: 1, m: 0 }, -900],
  // Here exp is still finite, and only its derivative overflows.
  ['1 / (1 + exp(-k * x))', { k: 1 }, -709],
  ['exp(-b * exp(-k * x))', { b: 1, k: 1 }, -900],
  ['tanh(exp(k * x)) + atan(exp(k * x)) + erf(exp(k * x))', { k: 1 }, 900],
  ['1 / cosh(k * x)^2', { k: 1 }, 900],
])('%s with %j is flat at x = %d', (text, parameters, x) => {
  for (const slope of evaluate(text, parameters, { x }).gradient) expect(Math.abs(slope)).toBeLessThan(1e-300);
});

test.each([
  ['a^x', 0, 0, 0],
  ['a^x', 0, 1, 1],
  ['a^x', -2, 3, 12],
  ['sqrt(a)', 0, 0, Infinity],
  ['tanh(a)', 30, 0, 4 * Math.exp(-60)],
  ['expm1(a)', -50, 0, Math.exp(-50)],
  ['asinh(a)', 1e200, 0, 1e-200],
])('%s at a = %d, x = %d has the slope %d', (text, a, x, slope) => {
  const [found] = evaluate(text, { a }, { x }).gradient;
  expect(found === slope || Math.abs(found / slope - 1) < 1e-13, `${found}`).toBe(true);
});

// The values are those of Python's math module.
test.each([
  [1e-10, 1.1283791670955126e-10, 0.999999999887162],
  [0.3, 0.3286267594591274, 0.6713732405408726],
  [0.75, 0.7111556336535151, 0.28884436634648486],
  [-1.5, -0.9661051464753108, 1.9661051464753108],
  [4, 0.9999999845827421, 1.541725790028002e-8],
  [26, 1, 5.663192408856143e-296],
])('erf and erfc at %d', (x, erf, erfc) => {
  expect(Math.abs(applyScalar('erf', x) / erf - 1)).toBeLessThan(1e-15);
  expect(Math.abs(applyScalar('erfc', x) / erfc - 1)).toBeLessThan(1e-15);
});

test('erf and erfc at the ends', () => {
  const ends = [-Infinity, 0, Infinity, NaN];
  expect(ends.map((x) => applyScalar('erf', x))).toEqual([-1, 0, 1, NaN]);
  expect(ends.map((x) => applyScalar('erfc', x))).toEqual([2, 1, 0, NaN]);
});
