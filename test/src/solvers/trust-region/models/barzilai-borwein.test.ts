import { expect, test } from 'vitest';
import { withWorkspace } from '../../../../../bindings/workspace.js';
import { barzilaiBorwein } from '../../../../../src/solvers/trust-region/models/barzilai-borwein.js';
import { expectClose } from '../../../../solutions.js';

/** α after each of a run of trials with these radii. All follow one pair (s, y), or come before the first. */
function curvatures(parameters, pair, radii) {
  return withWorkspace((workspace) => {
    const [gradient, s, y] = [[3, -4], ...pair].map((entries) => {
      const vector = workspace.vector(2);
      vector.values.set(entries);
      return vector;
    });
    const model = barzilaiBorwein(parameters)({ gradient });
    model.reset();
    if (s) model.update(s, y);
    return radii.map((radius) => (model.observe({}, radius), model.scalarCurvature));
  });
}

const pairTo = (...y) => [[1, 0.1], y];
/** BB1 = 1.980198 and BB2 = 50.5. */
const PAIR = pairTo(1, 10);

test('the curvature moves from BB1 to BB2 as the radius shrinks', () => {
  const values = curvatures({}, PAIR, [1e150, 10, 1, 0.1, 0]);
  expectClose(values, [1.980198, 10, 34.219269, 48.167539, 50.5], 1e-7);
});

test('it is the largest of the last four regularized values', () => {
  expectClose(curvatures({}, PAIR, [1, 10, 10, 10, 10]), [...Array(4).fill(34.219269), 10], 1e-7);
});

test.each([
  ['none', 1, 1.980198],
  ['exponential', Math.log(10), 10],
  [(radius) => radius ** -2, Math.sqrt(10), 10],
])('the regularization %s', (regularization, radius, expected) => {
  expectClose(curvatures({ regularization }, PAIR, [radius]), [expected], 1e-7);
});

test('before the first step it is the largest entry of the gradient, whatever the radius', () => {
  expect(curvatures({}, [], [1, 0.25])).toEqual([4, 4]);
  expect(curvatures({ firstCurvature: 7 }, [], [1])).toEqual([7]);
});

test('negative curvature gives ‖y‖/‖s‖', () => {
  expectClose(curvatures({}, pairTo(-1, -10), [1]), [10], 1e-14);
});

test('it stays within its bounds', () => {
  expect(curvatures({ leastCurvature: 1e-10 }, pairTo(0, 0), [1])).toEqual([1e-10]);
  expect(curvatures({ largestCurvature: 5 }, PAIR, [1])).toEqual([5]);
});

test('bad parameters are refused', () => {
  expect(() => barzilaiBorwein({ leastCurvature: 2, largestCurvature: 1 })).toThrow(/must not exceed largestCurvature/);
  expect(() => curvatures({ regularization: () => -1 }, PAIR, [1])).toThrow(/result of regularization .* from 0/);
});
