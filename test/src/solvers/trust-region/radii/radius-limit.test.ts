import { expect, test } from 'vitest';
import { ceilingRadius } from '../../../../../src/solvers/trust-region/radii/radius-limit.js';

test('the radius of a line search is its limit at each point, and zero after a failure', () => {
  const context = { pointNorm: 1 };
  const rule = ceilingRadius({ largestRadius: ({ pointNorm }) => 2 * pointNorm })(context);
  expect(rule.first()).toBe(2);
  context.pointNorm = 5;
  expect([true, false].map((accepted) => rule.next({ accepted }))).toEqual([10, 0]);
  expect(ceilingRadius()(context).first()).toBe(Infinity);
});
