import { expect, test } from 'vitest';
import { gradientFilter } from '../../../../../src/solvers/trust-region/acceptance/gradient-filter.js';
import { perform } from '../../../../../src/run/task.js';
import { contextAt, finish, trialOf } from '../alone.js';

/** A filter from f₀ = `value` that holds `entries`. `offer` gives its verdict on a trial, by default a poor one. */
function filterOf(parameters, entries = [], value = 1) {
  let offered;
  const state = { gradients: 0 };
  const context = contextAt([0, 0], {
    value,
    trialGradient(out) {
      state.gradients++;
      out.values.set(offered);
      return perform(offered.every(Number.isFinite));
    },
  });
  const filter = gradientFilter(parameters)(context);
  filter.reset();
  const offer = (gradient, ratio = -1, fields = {}) => {
    offered = gradient;
    return finish(filter.accepts(trialOf(ratio, fields)));
  };
  for (const entry of entries) expect(offer(entry)).toBe(true);
  return { offer, filter, state };
}

const TWO = [
  [100, 1],
  [0.5, 2],
];

test('the margin is a share of the least norm in the filter', () => {
  expect(filterOf({}, TWO).offer([99.95, 1.5])).toBe(true);
  expect(filterOf({}, TWO).offer([-99.95, -1.5])).toBe(true);
  expect(filterOf({}, TWO).offer([99.999, 1.5])).toBe(false);
  expect(filterOf({ margin: 0.1 }, TWO).offer([99.95, 1.5])).toBe(false);
});

test("a margin from each entry's own norm is stricter", () => {
  const verdicts = [99.999, 99.95, 99.8].map((g) => filterOf({ marginNorm: 'own' }, TWO).offer([g, 1.5]));
  expect(verdicts).toEqual([false, false, true]);
});

test('an entry of zero lets nothing pass', () => {
  expect(filterOf({}, [[0, 0]]).offer([0, 0])).toBe(false);
});

test('a sufficient ratio overrules the filter', () => {
  for (const adds of ['poor', 'all']) {
    expect([0.09, 0.1].map((ratio) => filterOf({ adds }, TWO).offer([200, 200], ratio))).toEqual([false, true]);
  }
});

test.each([
  ['poor', true],
  ['all', false],
])('with adds: %s, that a good step leaves room for a worse gradient is %s', (adds, verdict) => {
  const { offer } = filterOf({ adds });
  offer([1, 1], 1);
  expect(offer([2, 2])).toBe(verdict);
});

test('a full filter passes only a gradient that displaces an entry', () => {
  const { offer } = filterOf({ mostEntries: 2 }, TWO);
  expect(offer([50, 1.5])).toBe(false);
  expect(offer([50, 0.5])).toBe(true);
  expect(offer([60, 0.6])).toBe(false);
  expect(offer([0.1, 0.1])).toBe(true);
  expect(offer([0.01, 9])).toBe(true);
});

test.each([
  [5, {}, 1005],
  [1e-6, {}, 1],
  [-5, { headroom: 0 }, -5],
])('from f₀ = %d with %o, a value above %d is rejected without a gradient', (first, parameters, ceiling) => {
  const { offer, state } = filterOf(parameters, [], first);
  expect(offer([1, 1], -1, { value: ceiling + 0.01 })).toBe(false);
  expect(state.gradients).toBe(0);
  expect(offer([1, 1], -1, { value: ceiling - 0.01 })).toBe(true);
});

test('negative curvature asks for a decrease, which empties the filter and lowers the ceiling', () => {
  const { offer } = filterOf({}, TWO);
  expect(offer([0.1, 0.1], 0.05, { negativeCurvature: true })).toBe(false);
  expect(offer([200, 200])).toBe(false);
  expect(offer([1, 1], 0.5, { negativeCurvature: true, value: 0.5 })).toBe(true);
  expect(offer([200, 200], -1, { value: 0.6 })).toBe(false);
  expect(offer([200, 200], -1, { value: 0.4 })).toBe(true);
});

test('a restart empties the filter and leaves no headroom', () => {
  const { offer, filter } = filterOf({}, TWO);
  filter.reset();
  expect([2, 0.5].map((value) => offer([200, 200], -1, { value }))).toEqual([false, true]);
});

test('a gradient that is not finite is rejected and not kept', () => {
  const { offer } = filterOf({});
  expect([offer([NaN, 0]), offer([1, 1])]).toEqual([false, true]);
});

test.each([{ threshold: 2 }, { margin: 0 }, { adds: 'never' }, { headroom: -1 }, { mostEntries: 0 }])(
  'refuses %o',
  (parameters) => expect(() => gradientFilter(parameters)).toThrow(RangeError),
);
