import { expect, test } from 'vitest';
import { minimize } from '../../../../src/index.js';
import { reachesKnownOptimum, spread } from '../../../problems/hock-schittkowski/judge.js';
import { hockSchittkowski } from '../../../problems/index.js';
import { uniform } from '../../../seeded.js';

const times = (values, factor) => (Array.isArray(values) ? values.map((v) => v * factor) : values && values * factor);

/** Solves in other units: `unit(orders)` gives one, within so many orders of magnitude of 1. */
function solveIn({ value, start, lower, upper, constraints }, unit) {
  const units = start.map(() => unit(4));
  const scale = unit(8);
  const toOwn = (y) => Array.from(y, (entry, j) => entry / units[j]);
  const toOther = (x) => (x === undefined ? x : spread(x, units.length).map((entry, j) => entry * units[j]));
  const rescaled = constraints.map((item) => {
    const factor = unit(6);
    const limits = Object.fromEntries(['lower', 'upper', 'equals'].map((key) => [key, times(item[key], factor)]));
    if (item.matrix) return { ...limits, matrix: item.matrix.map((row) => times(toOwn(row), factor)) };
    return { ...limits, value: (y) => times(item.value(toOwn(y)), factor) };
  });
  const options = { lower: toOther(lower), upper: toOther(upper), constraints: rescaled };
  const { success, x } = minimize((y) => scale * value(toOwn(y)), toOther(start), options);
  return { success, x: toOwn(x) };
}

const constrained = hockSchittkowski.filter(({ constraints }) => constraints.length > 0);
const random = uniform(1);

test.each([
  ['their own', () => 1],
  ['random', (orders) => 10 ** (orders * (2 * random() - 1))],
])(
  'in %s units and without derivatives, 19 in 20 reach a known optimum, and no success is false',
  (_, unit) => {
    const runs = constrained.map((problem) => {
      const { success, x } = solveIn(problem, unit);
      return { name: problem.name, success, isRight: reachesKnownOptimum(problem, x) };
    });
    expect(runs.length).toBeGreaterThanOrEqual(40);
    expect(runs.filter(({ success, isRight }) => success && !isRight)).toEqual([]);
    expect(runs.filter(({ success }) => success).length).toBeGreaterThanOrEqual(0.95 * runs.length);
  },
  60_000,
);

test.each([54, 72, 74, 75, 84, 99, 106, 109, 114, 116])('the badly scaled HS%d is solved', (number) => {
  const problem = constrained.find(({ name }) => name === `HS${number}`);
  const { success, x } = solveIn(problem, () => 1);
  expect([success, reachesKnownOptimum(problem, x)]).toEqual([true, true]);
});
