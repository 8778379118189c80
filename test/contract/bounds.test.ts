import { describe, expect, test } from 'vitest';
import { dataOf, expectSolved, pointOf, run } from './harness.js';
import { rows, titled } from './methods.js';
import { problems, START } from './problems.js';

/** The start is (2.5, 1.25), and the solution without bounds (1.5, 0.5). */
const holdingTheSolution = [
  ['around the start', [0, 0], [3, 3]],
  ['with the start in a corner', [0, 0], START],
  ['with the start outside', [1, 0.25], [2, 0.75]],
  ['with the solution in a corner', [1.5, 0.5], [Infinity, Infinity]],
  ['with one variable fixed', [1.5, -Infinity], [1.5, Infinity]],
  ['narrower than a difference step', [1.5 - 1e-10, 0], [1.5 + 1e-10, 3]],
];
const excludingTheSolution = [
  ['that holds one variable', [2, -Infinity], [Infinity, Infinity]],
  ['that holds both variables', [-1, 1], [0.25, 2]],
  ['that is a single point', [2, 1], [2, 1]],
];

describe.each(titled(rows.filter((row) => row.takesBounds)))('%s', (_, row) => {
  /** Solves, and expects no call outside the box and no change to the bounds. */
  function solveWithin(lower, upper) {
    const box = () => ({ lower: Float64Array.from(lower), upper: Float64Array.from(upper) });
    const bounds = box();
    const { result, calls, counts } = run(row, bounds);
    const points = [...calls.map(({ point }) => point), pointOf(result)];
    expect(points.filter((point) => !point.every((x, i) => lower[i] <= x && x <= upper[i]))).toEqual([]);
    expect(bounds).toEqual(box());
    expect(result.evaluations).toEqual(counts);
    return result;
  }

  test.each(holdingTheSolution)('finds the solution in a box %s', (_, lower, upper) => {
    expectSolved(solveWithin(lower, upper));
  });

  test.each(excludingTheSolution)('ends where no descent is left in a box %s', (_, lower, upper) => {
    const result = solveWithin(lower, upper);
    expect(result.status).toBe(row.solver === 'findRoot' ? 'stalled' : 'converged');
    const x = pointOf(result);
    problems[row.solver].slope(x).forEach((slope, i) => {
      const isHeld = x[i] === (slope > 0 ? lower[i] : upper[i]);
      expect(isHeld ? 0 : Math.abs(slope)).toBeLessThan(1e-6);
    });
  });

  test('bounds mean the same as a number, an array and a partial record', () => {
    const { result } = run(row, { lower: [0.75, 0.75], upper: [2, Infinity] });
    expect(dataOf(run(row, { lower: 0.75, upper: [2, Infinity] }).result)).toEqual(dataOf(result));
    const named = run(row, { start: { a: START[0], b: START[1] }, lower: { b: 0.75, a: 0.75 }, upper: { a: 2 } });
    expect(pointOf(named.result)).toEqual(pointOf(result));
  });

  test('infinite bounds are no bounds', () => {
    const lower = problems[row.solver].defaultLower ?? -Infinity;
    expect(dataOf(run(row, { lower, upper: Infinity }).result)).toEqual(dataOf(run(row).result));
  });
});
