import { describe, expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { regularizedBarzilaiBorwein } from '../../../src/methods/regularized-barzilai-borwein.js';
import * as problems from '../../problems/index.js';
import { countRun, norm } from '../../reproduce/counts.js';
import { expectClose } from '../../solutions.js';
import { pointsTried } from './solves.js';

const { objectiveOf, reachesKnownMinimum } = problems;
const published = (parameters) => regularizedBarzilaiBorwein({ scaled: false, reevaluate: true, ...parameters });

describe('on (x₁² + 10x₂² + 100x₃²)/2', () => {
  const problem = {
    value: ([a, b, c]) => (a * a + 10 * b * b + 100 * c * c) / 2,
    gradient: ([a, b, c]) => [a, 10 * b, 100 * c],
    start: [1, 0.1, 0.01],
  };
  const distance = (a, b) => norm(a.map((entry, i) => entry - b[i]));
  const firstLengths = (parameters) =>
    pointsTried(problem, published(parameters), 1)
      .slice(1, 4)
      .map((x) => distance(x, problem.start));

  test('two very poor trials each quarter the radius, which the starred form only halves', () => {
    expectClose(firstLengths(), [1, 0.25, 0.0625], 1e-14);
    expectClose(firstLengths({ sharpShrink: 0.5 }), [1, 0.5, 0.25], 1e-14);
  });

  test.each([
    ['reciprocal', [90.908938, 84.186044, 99.312531, 99.312531, 99.312531, 64.251038]],
    ['exponential', [89.48986]],
    ['none', [37]],
  ])('the regularization %s gives the curvatures %o', (regularization, expected) => {
    // From the third trial on, each is accepted and lies inside the region, so that α = ‖g‖/‖s‖.
    // The step of BB1 fits only if the third trial widens the region, on which its α does not depend.
    const good = regularization === 'none' ? 0.3 : undefined;
    const points = pointsTried(problem, published({ regularization, good }), expected.length + 1).slice(3);
    const curvatures = expected.map((_, k) => norm(problem.gradient(points[k])) / distance(points[k + 1], points[k]));
    expectClose(curvatures, expected, 1e-7);
  });
});

test('on the tridiagonal problem the regularized steps need at most 1200 trials, and BB1 over 2000', () => {
  const stop = ({ gradient, value }) => norm(gradient) <= 1e-6 * (1 + Math.abs(value));
  const finishes = (regularization, trials) =>
    countRun(problems.perturbedTridiagonal(5000), published({ regularization }), stop, { maxEvaluations: trials + 1 })
      .stopped;
  expect([finishes('reciprocal', 1200), finishes('exponential', 1200), finishes('none', 2000)]).toEqual([
    true,
    true,
    false,
  ]);
}, 60_000);

test('a point that is proposed again costs no second call, and the path stays the same', () => {
  const [counted, cached] = [true, false].map((reevaluate) =>
    pointsTried(problems.perturbedTridiagonal(100), published({ reevaluate }), 100),
  );
  expect(cached.length).toBeLessThan(counted.length);
  expect(cached).toEqual(counted.filter((x, k) => String(x) !== String(counted[k - 1])));
});

test('bad parameters are refused by name', () => {
  expect(() => regularizedBarzilaiBorwein({ regularization: 'inverse' })).toThrow(
    /regularization of regularizedBarzilaiBorwein must be one of/,
  );
});

describe('the defaults', () => {
  const method = regularizedBarzilaiBorwein();
  const small = [problems.rosenbrock, problems.beale, problems.helicalValley, problems.wood, problems.brownDennis].map(
    objectiveOf,
  );
  const large = [problems.whiteHolst, problems.raydan1, problems.liarwhd, problems.perturbedTridiagonal].map((family) =>
    family(1000),
  );

  test.each([
    ...small.map((problem) => [problem.name, 'differences', problem]),
    // A matrix of the last size would take 80 GB.
    ...[...small, ...large, problems.srosenbr(100_000)].map((problem) => [problem.name, 'gradient', problem]),
  ])(
    'solves %s with %s',
    (_, given, problem) => {
      const gradient = given === 'gradient' && problem.gradient;
      const { status, value } = minimize(problem.value, problem.start, { gradient, method });
      expect(status).toBe('converged');
      expect(reachesKnownMinimum(problem, value), `f = ${value}`).toBe(true);
    },
    60_000,
  );
});
