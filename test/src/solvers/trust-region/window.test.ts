import { expect, test } from 'vitest';
import { SettlingWeight, Window } from '../../../../src/solvers/trust-region/window.js';

test('a window keeps the newest numbers until it is cleared', () => {
  const window = new Window(3);
  for (const value of [9, -1, -3, -2]) window.push(value);
  expect([window.length, window.at(0), window.at(2)]).toEqual([3, -2, -1]);
  expect([window.maximum(), window.maximum(2), window.maximum(10)]).toEqual([-1, -2, -1]);
  window.clear();
  window.push(-7);
  expect([window.length, window.maximum()]).toEqual([1, -7]);
});

test('a weight halves, and then settles at two thirds of the first', () => {
  const weight = new SettlingWeight(0.75);
  const values = Array.from({ length: 50 }, () => weight.advance());
  expect(values.slice(0, 3)).toEqual([0.375, 0.5625, 0.46875]);
  expect(weight.value).toBeCloseTo(0.5, 12);
});
