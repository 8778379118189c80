import { expect, test } from 'vitest';
import { retrospectiveRadius } from '../../../../../src/solvers/trust-region/radii/retrospective-radius.js';
import { contextAt, finish, spyRule, trialOf, vectorOf } from '../alone.js';

/** What the inner rule sees of a step of 1 that lowered f by 1 of a predicted 2, to this slope and curvature. */
function judge({ weight, slope = 0, curvature = 2, ...fields }) {
  const context = contextAt([slope]);
  const { rule, shown } = spyRule();
  const model = { multiply: (v, out) => out.setScaled(curvature, v) };
  const radius = retrospectiveRadius({ weight, rule })(context, model);
  expect(radius.first()).toBe(7);
  finish(radius.next(trialOf(0.5, { step: vectorOf(context, [1]), predictedDecrease: 2, ...fields })));
  return shown[0];
}

test('the weight blends the two ratios', () => {
  expect([0, 0.25, undefined, 1].map((weight) => judge({ weight }).ratio)).toEqual([0.5, 0.625, 0.75, 1]);
  expect(judge({ weight: 1, slope: -3 }).ratio).toBe(0.25);
});

test('the ratio from a nonmonotone reference is blended alike', () => {
  expect(judge({ referenceRatio: 2 }).referenceRatio).toBe(3);
});

test.each([{ accepted: false }, { rescued: true }, { slope: 1 }, { curvature: NaN }])(
  'the usual ratio stands after %o',
  (fields) => expect(judge(fields).ratio).toBe(0.5),
);

test('the parameters are checked', () => {
  expect(() => retrospectiveRadius({ weight: 2 })).toThrow('weight of retrospectiveRadius');
  expect(() => retrospectiveRadius({ rule: 1 })).toThrow('rule of retrospectiveRadius must be a function');
  expect(() => retrospectiveRadius({ rule: () => ({}) })(contextAt([1]))).toThrow('"first" and "next"');
});
