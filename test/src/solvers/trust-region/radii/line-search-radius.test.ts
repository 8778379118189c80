import { expect, test } from 'vitest';
import { lineSearchRadius } from '../../../../../src/solvers/trust-region/radii/line-search-radius.js';

const next = (parameters, trial) =>
  lineSearchRadius(parameters)({}).next({ accepted: true, radius: 8, length: 4, step: { norm: () => 2 }, ...trial });

test('an accepted step doubles the radius even from inside, but never to overflow', () => {
  expect(next({}, {})).toBe(16);
  expect(next({}, { radius: 1e308 }) ** 2).toBeLessThan(Infinity);
});

test.each([
  [undefined, 2],
  ['shrink', 0.5],
  ['keep', 8],
])('afterRescue: %s gives %d', (afterRescue, expected) => {
  expect(next({ afterRescue }, { rescued: true })).toBe(expected);
});

test('a rescue beyond the boundary does not widen the region', () => {
  expect(next({}, { rescued: true, step: { norm: () => 20 } })).toBe(8);
});

test('a step that was not rescued is excluded from the next region', () => {
  expect(next({ afterRescue: 'keep' }, { accepted: false })).toBe(1);
});

test('a step that left f unchanged earns growth only if f could not have shown its decrease', () => {
  const level = { value: 0, reference: 0, noise: 1 };
  expect([5, 0.5].map((predictedDecrease) => next({}, { ...level, predictedDecrease }))).toEqual([8, 16]);
});
