import { expect, test } from 'vitest';
import { LARGEST_RADIUS } from '../../../../../src/solvers/trust-region/radii/classical.js';
import { stepLengthRadius } from '../../../../../src/solvers/trust-region/radii/step-length-radius.js';
import { contextAt, trialOf } from '../alone.js';

const next = (ratio, fields) => stepLengthRadius()(contextAt([1])).next(trialOf(ratio, { radius: 8, ...fields }));

test.each([
  [8, [2, 8, 8, 32]],
  [1, [0.5, 8, 8, 16]],
])('from a radius of 8 and a step of %d, ever better ratios give %o', (length, radii) => {
  expect([0.24, 0.25, 0.75, 0.76].map((ratio) => next(ratio, { length }))).toEqual(radii);
});

test('it shrinks after any rejection, and does not overflow', () => {
  expect(next(1, { accepted: false })).toBe(2);
  expect(next(1, { radius: LARGEST_RADIUS })).toBe(LARGEST_RADIUS);
});
