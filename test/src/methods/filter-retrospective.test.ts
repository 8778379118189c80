import { describe, expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { bfgs, classicalRadius, exactHessian, exactStep, slidingMaximum, trustRegion } from '../../../src/methods.js';
import { filterRetrospective } from '../../../src/methods/filter-retrospective.js';
import { gradientFilter } from '../../../src/solvers/trust-region/acceptance/gradient-filter.js';
import { retrospectiveRadius } from '../../../src/solvers/trust-region/radii/retrospective-radius.js';
import { objectiveOf, rosenbrock } from '../../problems/index.js';
import { expectSolution } from '../../solutions.js';
import { pointsTried, testFairSet } from './solves.js';

const PUBLISHED = { scaled: false, basis: 'radius', stepTolerance: 1e-10, reevaluate: true };
const banana = objectiveOf(rosenbrock);

describe('the retrospective weight, on √(1 + x²)', () => {
  const hyperbola = {
    value: ([x]) => Math.hypot(1, x),
    gradient: ([x]) => [x / Math.hypot(1, x)],
    hessian: ([x]) => [[Math.hypot(1, x) ** -3]],
  };

  function firstUpdate(x, weight) {
    let update;
    const rule = (context) => {
      const inner = classicalRadius({ firstRadius: 1, poor: 0.1, good: 0.9, basis: 'radius' })(context);
      return { ...inner, next: (trial) => (update ??= { ratio: trial.ratio, radius: inner.next(trial) }).radius };
    };
    const radius = retrospectiveRadius({ weight, rule });
    pointsTried({ ...hyperbola, start: [x] }, trustRegion({ model: exactHessian(), radius, scaled: false }), 1);
    return update;
  }

  test.each([
    [0.4, 0.870297, 0.969393, [1, 2, 2]],
    [0.5, 0.788897, 0.973088, [1, 1, 2]],
  ])('from %d the ratios are %d and %d, and the radii %o', (x, usual, retrospective, radii) => {
    const updates = [0, 0.5, 1].map((weight) => firstUpdate(x, weight));
    expect(updates[0].ratio).toBeCloseTo(usual, 6);
    expect(updates[2].ratio).toBeCloseTo(retrospective, 6);
    expect(updates.map(({ radius }) => radius)).toEqual(radii);
  });

  test('reaches the method', () => {
    // From 1.2, a step of 1 has ρ = 0.85 and ρ̃ = 0.81; a bound of 0.83 tells them apart by the length of the next.
    const secondStep = (weight) => {
      const method = filterRetrospective({ ...PUBLISHED, weight, poor: 0.83, shrink: 0.1 });
      const [, [from], [to]] = pointsTried({ ...hyperbola, start: [1.2] }, method, 2);
      return from - to;
    };
    expect(secondStep(0)).toBeCloseTo(0.208, 6);
    expect(secondStep(1)).toBeCloseTo(0.1, 6);
  });
});

describe('the filter, on Rosenbrock', () => {
  function run(parameters, maxIterations) {
    const values = [];
    const { value, start, gradient, hessian } = banana;
    const method = filterRetrospective({ ...PUBLISHED, ...parameters });
    const onIteration = (state) => void values.push(state.value);
    return { values, result: minimize(value, start, { gradient, hessian, method, maxIterations, onIteration }) };
  }

  test('accepts a second trial that rises above the start, and a run cut short there gives the best point', () => {
    const { values, result } = run({}, 2);
    expect(result.evaluations.function).toBe(3);
    expect(values[0]).toBeCloseTo(4.7319, 4);
    expect(values[1]).toBeCloseTo(39.3057, 4);
    expect(result.value).toBe(values[0]);
  });

  test('without headroom f stays below its start, and without the filter it never rises', () => {
    expect(Math.max(...run({ headroom: 0 }).values)).toBeLessThan(24.2);
    const { values } = run({ filter: false });
    expect(values).toEqual(values.toSorted((a, b) => b - a));
  });
});

test('both parts work with a quasi-Newton model and a nonmonotone reference', () => {
  const method = trustRegion({
    model: bfgs(),
    step: exactStep(),
    reference: slidingMaximum(),
    acceptance: gradientFilter(),
    radius: retrospectiveRadius(),
  });
  expectSolution(minimize(banana.value, banana.start, { gradient: banana.gradient, method }), [1, 1]);
});

test('a bad parameter is refused under the name of the method', () => {
  expect(() => filterRetrospective({ margin: 1 })).toThrow('margin of filterRetrospective');
  expect(() => filterRetrospective({ wieght: 1 })).toThrow('"weight"');
});

describe('the defaults', () => {
  for (const derivatives of [['gradient', 'hessian'], ['gradient', 'hessianProduct'], []]) {
    testFairSet(filterRetrospective(), derivatives);
  }
});
