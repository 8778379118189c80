import { expect, test } from 'vitest';
import { nearMissRadius, relaxedRatio } from '../../../../../src/solvers/trust-region/acceptance/relaxed-ratio.js';

const context = { n: 4, pointNorm: 10, gradient: { norm: () => 100 } };

/** A trial that predicts a decrease of 1. With the default γ it must be 0.2 below the reference. */
function trialOf(ratio, slack, rest) {
  return { ratio, referenceRatio: ratio + slack, predictedDecrease: 1, noise: 0, radius: 2, length: 1, ...rest };
}

test('a trial passes by its ratio, or by a fall of γδ‖g‖ below the reference', () => {
  const accepts = (parameters, ...trial) => relaxedRatio(parameters)(context).accepts(trialOf(...trial));
  expect([0.21, 0.19].map((ratio) => accepts({}, ratio, 0))).toEqual([true, false]);
  expect([5.21, 5.19].map((slack) => accepts({}, -5, slack))).toEqual([true, false]);
  expect([0.11, 0.09].map((ratio) => accepts({ basis: 'step' }, ratio, 0))).toEqual([true, false]);
  expect([0.7, 0.69].map((ratio) => accepts({ gradientShare: Infinity }, ratio, 9))).toEqual([true, false]);
});

test('the radius shrinks gently only after a near miss', () => {
  const rule = nearMissRadius()(context);
  expect([0.15, 0.05, -Infinity].map((ratio) => rule.next(trialOf(ratio, 0)))).toEqual([1.5, 1, 1]);
  expect(rule.next(trialOf(0.15, 0, { accepted: true, rescued: true }))).toBe(1);
});

test('it doubles after any accepted trial, up to a limit that may follow the point', () => {
  const next = (parameters, radius) =>
    nearMissRadius(parameters)(context).next(trialOf(-5, 9, { accepted: true, radius }));
  expect([next({}, 2), next({}, 8), next({ largestRadius: 3 }, 2), next({ largestRadius: Infinity }, 8)]).toEqual([
    4, 10, 3, 16,
  ]);
  expect(nearMissRadius({ firstRadius: 5, largestRadius: 3 })(context).first()).toBe(3);
});
