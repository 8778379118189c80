import { describe, expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { averagedRatio } from '../../../src/methods/averaged-ratio.js';
import { box3d, objectiveOf, wood } from '../../problems/index.js';
import { countRun, gradientBelow } from '../../reproduce/counts.js';
import { expectSolution } from '../../solutions.js';
import { pointsTried, testFairSet } from './solves.js';

const UNSCALED = { scaled: false, concave: 'skip', stepTolerance: 1e-10 };

describe('on Box 3D, whose first ratio is about −1e81', () => {
  const run = (clamped, maxEvaluations) =>
    countRun(objectiveOf(box3d), averagedRatio({ ...UNSCALED, clamped }), gradientBelow(1e-6), { maxEvaluations });

  test('the clamped average converges', () => {
    const { stopped, value } = run(true, 50);
    expect(stopped).toBe(true);
    expect(value).toBeLessThan(1e-10);
  });

  test('the unclamped one shrinks the radius to nothing at f = 511, until a restart frees it', () => {
    for (const evaluations of [15, 30]) expect(run(false, evaluations).value).toBeCloseTo(510.74, 2);
    expect(run(false).stopped).toBe(true);
  });
});

describe.each([{}, { weight: 0.5 }, { window: [3, 2, 1] }, { rule: 'classical' }])('with %o', (parameters) => {
  const problem = objectiveOf(wood);

  test('it solves Wood, and f never rises', () => {
    const values = [];
    const onIteration = ({ value }) => void values.push(value);
    const method = averagedRatio(parameters);
    expectSolution(
      minimize(problem.value, problem.start, { gradient: problem.gradient, method, onIteration }),
      [1, 1, 1, 1],
    );
    expect(values).toEqual(values.toSorted((a, b) => b - a));
  });

  test('its path is not that of the usual method', () => {
    const usual = averagedRatio({ rule: parameters.rule, weight: 1 });
    expect(pointsTried(problem, averagedRatio(parameters), 100)).not.toEqual(pointsTried(problem, usual, 100));
  });
});

describe('the defaults', () => {
  for (const derivatives of [['gradient'], []]) testFairSet(averagedRatio(), derivatives);
});
