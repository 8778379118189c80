import { describe, expect, test } from 'vitest';
import { dixmaan, freudensteinRoth, objectiveOf, rosenbrock } from '../index.js';
import { collection } from '../../../bench/methods/collection.js';
import { judge } from '../../../bench/methods/judge.js';
import { strictMinimumNear } from '../../../bench/methods/local-minimum.js';
import { BUDGET, Cutoff, Meter } from '../../../bench/methods/meter.js';

const banana = objectiveOf(rosenbrock);

/** The verdict on a run that evaluates f and its gradient at these points, and claims the last. */
function verdictOn(problem, ...points) {
  const meter = new Meter(problem);
  for (const x of points) {
    meter.value(x);
    meter.gradient(x);
  }
  return judge(problem, meter, { status: 'converged', claimed: points.at(-1) });
}

describe('the test of solved', () => {
  test('counts the calls up to the first accurate value', () => {
    const run = verdictOn(banana, banana.start, [1, 1.001], [1, 1 + 1e-6], [1, 1]);
    expect(run.toAccuracy).toEqual({ function: 3, gradient: 2, hessian: 0 });
    expect(run.toStop).toEqual({ function: 4, gradient: 4, hessian: 0 });
    expect(run.isRejected).toBe(false);
  });

  test('is no easier from a far start', () => {
    const run = verdictOn({ ...banana, start: [1e6, 1e6] }, [1, 1.001]);
    expect(run.toAccuracy).toBeUndefined();
    expect(run.isRejected).toBe(true);
  });

  test('accepts a local minimum that is not listed', () => {
    const problem = { ...objectiveOf(freudensteinRoth), minima: [] };
    expect(verdictOn(problem, [11.412779, -0.8968053]).toAccuracy).toBeDefined();
    expect(verdictOn(problem, [11.41, -0.9]).toAccuracy).toBeUndefined();
  });

  test('finds the minimum within bounds, and takes no bound that holds nothing for one', () => {
    const walled = { ...banana, lower: [-2, -2], upper: [0.5, 2] };
    expect(verdictOn(walled, [0.5 - 1e-12, 0.25])).toMatchObject({ isRejected: false, toAccuracy: { function: 1 } });
    expect(verdictOn(walled, [0.5, 0.26])).toMatchObject({ isRejected: true, toAccuracy: undefined });
    const leaving = { ...banana, lower: [0.5, -2], upper: [2, 2] };
    expect(verdictOn(leaving, [0.5, 0.25])).toMatchObject({ isRejected: true, toAccuracy: undefined });
  });

  test('takes no saddle for a minimum', () => {
    const saddle = {
      ...banana,
      value: ([a, b]) => a * b,
      gradient: ([a, b]) => [b, a],
      hessian: () => [
        [0, 1],
        [1, 0],
      ],
    };
    expect(strictMinimumNear(saddle, [0, 0])).toBeUndefined();
    expect(strictMinimumNear(dixmaan('D', 6), Array(6).fill(0.1))).toBe(1);
  });
});

test('the budget allows its number of values with gradients, and no more', () => {
  const meter = new Meter(banana);
  for (let count = 0; count < BUDGET; count++) {
    meter.value(banana.start);
    meter.gradient(banana.start);
  }
  expect(() => meter.value(banana.start)).toThrow(Cutoff);
  expect(meter.calls).toEqual({ function: BUDGET, gradient: BUDGET, hessian: 0 });
});

test('the problems have different names, and none is solved at its start', () => {
  expect(new Set(collection.map(({ name }) => name)).size).toBe(collection.length);
  expect(collection.filter((problem) => verdictOn(problem, problem.start).toAccuracy)).toEqual([]);
});
