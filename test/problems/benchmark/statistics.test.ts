import { expect, test } from 'vitest';
import { compare, performanceRatios } from '../../../bench/methods/statistics.js';

/** Runs that take so many calls of f. Null is a failure. */
const runsOf = (...counts) =>
  counts.map((count) => {
    const calls = { function: count ?? 1000, gradient: 0, hessian: 0 };
    return { toAccuracy: count ? calls : undefined, toStop: calls };
  });

test('means are taken over the problems that both solve', () => {
  const { shared, own, peer, isMet } = compare(runsOf(2, 8, 500, null), runsOf(4, 16, null, 1));
  expect(shared).toBe(2);
  expect(own.total).toBeCloseTo(4, 12);
  expect(peer.total).toBeCloseTo(8, 12);
  expect(isMet).toBe(true);
});

test('the target is missed by fewer problems solved, or by more calls', () => {
  expect(compare(runsOf(1, null), runsOf(9, 9)).isMet).toBe(false);
  expect(compare(runsOf(10, 1), runsOf(9, null)).isMet).toBe(false);
});

test('a profile holds each solved problem against the best solver on it', () => {
  expect(performanceRatios([runsOf(6, 2, null, null), runsOf(2, 4, 7, null)])).toEqual([
    [1, 3],
    [1, 1, 2],
  ]);
});
