import { expect, test } from 'vitest';
import { boundedCases, freeCases } from '../../../bench/equations/cases.js';
import { runDogleg } from '../../../bench/equations/dogleg.js';
import { isFalseSuccess, isUnclaimedRoot, Judge } from '../../../bench/equations/judge.js';
import { overview } from '../../../bench/equations/tables.js';

const tiny = { name: 'x = 1', group: '', start: [3], residuals: ([x]) => [x - 1], unit: 1e-9, upper: [2] };

test('the judge sees F in its own units, and accepts no point beyond the bounds', () => {
  expect(new Judge(tiny).residuals([2])).toEqual([1e-9]);
  expect(isFalseSuccess(new Judge(tiny).verdict('converged', [2]))).toBe(true);
  expect(isUnclaimedRoot(new Judge(tiny).verdict('stalled', [1]))).toBe(true);
  expect(new Judge({ ...tiny, upper: [0] }).verdict('converged', [1]).isSolved).toBe(false);
});

test.each([
  [1, 2, 'met'],
  [1, 1, 'MISSED'],
  [2, 2, 'MISSED'],
])('with the default at %d and a peer at %d the target is %s', (own, peer, verdict) => {
  const entry = (kind, x) => ({ name: kind, kind, runs: [new Judge(tiny).verdict('converged', [x])] });
  expect(overview('', [tiny], [entry('dogleg', own), entry('scipy', peer)]).notes.at(-1)).toContain(verdict);
});

// Two fewer than are solved today, since rounding decides a few far starts.
test.each([
  ['free', freeCases(8).filter(({ unit }) => unit === 1e-6), 158],
  ['bounded', boundedCases().filter(({ start }) => start.length <= 8), 168],
])('the default keeps its count on small %s systems, and its verdicts are right', (_, cases, least) => {
  const runs = cases.map((system) => ({ name: system.name, ...runDogleg(system) }));
  expect(runs.filter((run) => isFalseSuccess(run) || (isUnclaimedRoot(run) && run.status === 'stalled'))).toEqual([]);
  expect(runs.filter(({ isSolved }) => isSolved).length).toBeGreaterThanOrEqual(least);
});
