import { describe, expect, test } from 'vitest';
import { minimize } from '../../../src/index.js';
import { nonmonotoneAverage } from '../../../src/methods/nonmonotone-average.js';
import { bfgs, limitedMemory } from '../../../src/solvers/trust-region/models/quasi-newton.js';
import { monotone, slidingMaximum } from '../../../src/solvers/trust-region/references/sliding-maximum.js';
import {
  blendedMaximum,
  discountedAverage,
  exponentialAverage,
} from '../../../src/solvers/trust-region/references/running-averages.js';
import { windowedAverage } from '../../../src/solvers/trust-region/references/windowed-average.js';
import { cube, nondia, srosenbr } from '../../problems/index.js';
import { countRun, norm } from '../../reproduce/counts.js';
import { unrolledBfgs } from '../../reproduce/unrolled-bfgs.js';
import { expectSolution } from '../../solutions.js';
import { pointsTried, testFairSet } from './solves.js';

function publishedCounts(parameters) {
  const model = bfgs({ rescale: false, concave: 'update' });
  const method = nonmonotoneAverage({ model, scaled: false, ...parameters });
  const run = countRun(nondia, method, ({ gradient, firstGradient }) => norm(gradient) <= 1e-5 * norm(firstGradient));
  return [run.iterations, run.values];
}

test('on NONDIA the windowed average halves the counts of the monotone method and of the exponential average', () => {
  expect(publishedCounts({})).toEqual([11, 17]);
  expect(publishedCounts({ reference: monotone() })).toEqual([24, 34]);
  expect(publishedCounts({ reference: exponentialAverage({ weight: 0.45 }) })).toEqual([27, 35]);
});

test('the unrolled matrix of the large tables takes the steps of the dense one', () => {
  expect(publishedCounts({ model: unrolledBfgs(30), reference: monotone() })).toEqual([24, 34]);
});

test('a rejection shrinks the step, or with the basis of Algorithm 2 the radius', () => {
  // From 1, the model's step of −4 overshoots inside a radius of 12.
  const problem = { value: ([x]) => 2 * x * x, gradient: ([x]) => [4 * x], start: [1] };
  const thirdPoint = (basis) =>
    pointsTried(problem, nonmonotoneAverage({ basis, firstRadius: 12, scaled: false }), 1)[2];
  expect([thirdPoint('step'), thirdPoint('radius')]).toEqual([[0], [-2]]);
});

test.each(
  Object.entries({
    monotone: monotone(),
    slidingMaximum: slidingMaximum(),
    discountedAverage: discountedAverage(),
    exponentialAverage: exponentialAverage(),
    blendedMaximum: blendedMaximum(),
    'the damped opening': windowedAverage({ opening: 'damped' }),
    'the opening by the maximum': windowedAverage({ opening: 'maximum' }),
  }),
)('converges with %s', (_, reference) => {
  const method = nonmonotoneAverage({ reference });
  expectSolution(minimize(cube.value, cube.start, { gradient: cube.gradient, method }), [1, 1]);
});

test('takes a model of limited memory for a large problem', () => {
  const { value, start, gradient } = srosenbr(5000);
  const method = nonmonotoneAverage({ model: limitedMemory() });
  expectSolution(minimize(value, start, { gradient, method }), Array(5000).fill(1));
});

test('bad parameters are refused by name', () => {
  expect(() => nonmonotoneAverage({ reference: 'maximum' })).toThrow(
    /reference of nonmonotoneAverage must be a function/,
  );
  expect(() => nonmonotoneAverage({ shrink: 1 })).toThrow(/shrink of nonmonotoneAverage/);
});

describe('the defaults', () => {
  testFairSet(nonmonotoneAverage(), ['gradient']);
  testFairSet(nonmonotoneAverage(), []);
});
