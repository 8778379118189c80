import { expect, test } from 'vitest';
import { gradientNormRadius } from '../../../../../src/solvers/trust-region/radii/gradient-norm-radius.js';
import { contextAt, trialOf } from '../alone.js';

/** Gives a function that starts the rule at ‖g₀‖ = 8, and gives its radii after steps of [‖g‖, ratio, fields]. */
function driver(parameters) {
  const context = contextAt([0]);
  const rule = gradientNormRadius(parameters)(context);
  return (steps, length = 1) => {
    context.gradient.fill(8);
    let radius = rule.first();
    return steps.map(([norm, ratio, fields]) => {
      context.gradient.fill(-norm);
      return (radius = rule.next(trialOf(ratio, { radius, length, ...fields })));
    });
  };
}

const near = (radii) => radii.map((radius) => expect.closeTo(radius, 12));
const pairs = (norms, ratios) => norms.map((norm, k) => [norm, ratios[k]]);

test('the radii follow the norms of the gradient whatever the steps are, and again after a restart', () => {
  const drive = driver();
  const steps = pairs([4, 2, 1, 9, 3], [0.5, 0.1, 0.9, 0.5, 0.5]);
  for (const length of [1, 1e-3]) expect(drive(steps, length)).toEqual(near([5.9, 5.9, 10.3125, 9, 6.740625]));
});

test('a norm is forgotten when it leaves the memory', () => {
  expect(driver({ memory: 1 })(pairs([4, 4], [0.5, 0.5]))).toEqual(near([5.9, 4]));
});

test('a poor ratio still lifts the radius to a share of R', () => {
  expect(driver({ firstRadius: 1 })([[4, 0.1]])).toEqual(near([2.95]));
});

test('a rejection shrinks the step or the radius, and leaves the memory and the weight alone', () => {
  const steps = pairs([8, 4], [-1, 0.5]);
  expect(driver()(steps)).toEqual(near([0.25, 5.9]));
  expect(driver({ basis: 'radius' })(steps)).toEqual(near([2, 5.9]));
});

test('a trial that only a filter or a rescue saved shrinks it too', () => {
  expect(driver()([[4, -1, { accepted: true }]])).toEqual([0.25]);
  expect(driver()([[4, 1e-6, { rescued: true }]])).toEqual([0.25]);
});

test.each([{ memory: 1.5 }, { weight: 2 }, { poorShare: 1 }, { growth: 0.5 }])('refuses %o', (parameters) => {
  expect(() => gradientNormRadius(parameters)).toThrow(RangeError);
});
