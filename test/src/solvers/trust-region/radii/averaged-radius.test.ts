import { expect, test } from 'vitest';
import { averagedRadius } from '../../../../../src/solvers/trust-region/radii/averaged-radius.js';
import { classicalRadius } from '../../../../../src/solvers/trust-region/radii/classical.js';
import { contextAt, radiiFor, spyRule } from '../alone.js';

const PUBLISHED = { clamped: false, shrinksOnRejection: false };
const RATIOS = [1, 0.2, -10, 1, 1];
const plain = classicalRadius({ firstRadius: 1, basis: 'radius' });

const radii = (parameters, ratios, fields) =>
  radiiFor(averagedRadius({ ...parameters, rule: plain })(contextAt([1])), ratios, fields);

/** Expects these averages from a start, and again from a restart. */
function expectAverages(parameters, ratios, averages) {
  const { rule, shown } = spyRule();
  const radius = averagedRadius({ ...parameters, rule })();
  for (let run = 0; run < 2; run++) {
    radiiFor(radius, ratios);
    const seen = shown.splice(0).map(({ ratio, referenceRatio }) => [ratio, referenceRatio]);
    expect(seen).toEqual(averages.map((average) => Array(2).fill(expect.closeTo(average, 12))));
  }
}

test('the recursion lets the radius survive a poor step, and shrinks it after a perfect one', () => {
  expectAverages(PUBLISHED, RATIOS, [1, 0.28, -8.972, 0.0028, 0.90028]);
  expect(radii(PUBLISHED, RATIOS)).toEqual([2, 2, 0.5, 0.125, 0.25]);
});

test.each([{ weight: 1 }, { window: [1] }])('%o is the usual method', (parameters) => {
  expect(radii({ ...PUBLISHED, ...parameters }, RATIOS)).toEqual([2, 0.5, 0.125, 0.25, 0.5]);
});

test('a window weighs the newest first, is renormalized until it is full, and forgets', () => {
  for (const window of [[0.5, 0.3, 0.2], Float64Array.of(5, 3, 2)]) {
    expectAverages({ ...PUBLISHED, window }, [...RATIOS, 1], [1, 0.5, -4.74, -2.46, -1.2, 1]);
  }
});

test('ratios are clamped to [−1, 2] by default', () => {
  expectAverages({}, [-1e81, 50], [-1, 1.7]);
});

test.each([true, false])('a ratio that is not finite counts as −1, with clamped: %s', (clamped) => {
  expectAverages({ clamped }, [-Infinity, NaN, 1], [-1, -1, 0.8]);
});

test('a rejection under a fair average shrinks the radius, unless that is switched off and f was finite', () => {
  expect(radii({ weight: 0.5 }, [1, 0])).toEqual([2, 0.5]);
  expect(radii({ ...PUBLISHED, weight: 0.5 }, [1, 0])).toEqual([2, 2]);
  expect(radii({ ...PUBLISHED, weight: 0.1 }, [1, -Infinity], { value: Infinity })).toEqual([2, 0.5]);
});

test.each([
  [{ weight: 0 }, 'weight of averagedRadius must be above 0'],
  [{ window: 3 }, 'must be an array'],
  [{ window: [] }, 'at least one weight'],
  [{ window: [0, 1] }, '[0] must be a positive number'],
  [{ window: [1, -1] }, '[1] must be a number from 0'],
  [{ window: [1], weight: 1 }, 'not both'],
])('refuses %o', (parameters, message) => expect(() => averagedRadius(parameters)).toThrow(message));
