import { describe, expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { trustRegionLineSearch } from '../../../src/methods/trust-region-line-search.js';
import { bfgs } from '../../../src/solvers/trust-region/models/quasi-newton.js';
import * as problems from '../../problems/index.js';
import { countRun, gradientBelow } from '../../reproduce/counts.js';
import { expectClose, expectSolution } from '../../solutions.js';
import { pointsTried, testFairSet } from './solves.js';

const { cube, perturbedQuadratic } = problems;
const published = (parameters) =>
  trustRegionLineSearch({ model: bfgs({ rescale: false }), scaled: false, ...parameters });
const parabola = { value: ([x]) => 50 * x * x, gradient: ([x]) => [100 * x], start: [1] };

test('a rejected step is searched along, and the point that passes is not evaluated again', () => {
  expectClose(pointsTried(parabola, published(), 1).flat(), [1, -9, -2, -0.5], 1e-15);
});

test('the next radius is the length of the rescued step', () => {
  // A model that stays far too flat sends every step to the boundary.
  const model = () => ({ reset() {}, update() {}, multiply: (v, out) => out.copyFrom(v) });
  expectClose(pointsTried(parabola, published({ model }), 2)[4], [-0.5 + 1.5], 1e-15);
});

test('from s_k the search ends at α = 0.15625, after ten values', () => {
  const points = pointsTried(parabola, published({ firstMultiple: 'lipschitz' }), 1);
  expect(points).toHaveLength(10);
  expectClose(points[9], [1 - 10 * 0.15625], 1e-15);
});

describe('on the perturbed quadratic', () => {
  const run = (parameters) => countRun(perturbedQuadratic(100), published(parameters), gradientBelow(1e-5));

  test('each iteration has one subproblem and one gradient, though many need a search', () => {
    const rescues = [];
    const model = (context) => ({
      ...bfgs({ rescale: false })(context),
      observe: ({ rescued }) => rescues.push(rescued),
    });
    const { iterations, gradients } = run({ model });
    // The run is stopped before its last trial is observed.
    expect([rescues.length + 1, gradients - 1]).toEqual([iterations, iterations]);
    expect(rescues.filter(Boolean).length).toBeGreaterThan(60);
  });

  test('a maximum that never resets takes nearly twice the iterations', () => {
    expectClose([run().iterations, run({ gap: 1e300, mostRises: 1e9 }).iterations], [170, 326], 0.1);
  });
});

test.each([
  { firstMultiple: 'lipschitz', afterRescue: 'keep' },
  { afterRescue: 'shrink', lipschitzWeight: 1 },
  { mostTrials: 1 },
])('converges with %o', (parameters) => {
  const method = trustRegionLineSearch(parameters);
  expectSolution(minimize(cube.value, cube.start, { gradient: cube.gradient, method }), [1, 1]);
});

test('bad parameters are refused by name', () => {
  expect(() => trustRegionLineSearch({ firstMultiple: 'slope' })).toThrow(
    /firstMultiple of trustRegionLineSearch must be a positive number or "lipschitz"/,
  );
  expect(() => trustRegionLineSearch({ memory: -1 })).toThrow(/memory of trustRegionLineSearch/);
});

describe('the defaults', () => {
  testFairSet(trustRegionLineSearch(), ['gradient']);

  test.each([
    ['Rosenbrock', problems.rosenbrock, [1, 1]],
    ['Brown badly scaled', problems.brownBadlyScaled, [1e6, 2e-6]],
    ['Beale', problems.beale, [3, 0.5]],
    ['Helical valley', problems.helicalValley, [1, 0, 0]],
    ['Wood', problems.wood, [1, 1, 1, 1]],
  ])('solves %s with differences', (_, problem, minimizer) => {
    const { value, start } = problems.objectiveOf(problem);
    expectSolution(minimize(value, start, { method: trustRegionLineSearch() }), minimizer, 1e-8);
  });
});
