import { expect, test } from 'vitest';
import { findRoot } from '../../../src/index.js';
import { equationSystems } from '../../problems/equations/index.js';
import * as problems from '../../problems/index.js';
import { expectSolution } from '../../solutions.js';

const { cbrt, exp, fround, sin, sqrt } = Math;
const pair = ([x, y]) => [x * x - 4, x * y - 6];

test.each([
  problems.rosenbrock,
  problems.powellBadlyScaled,
  problems.powellSingular,
  problems.helicalValley,
  problems.chebyquad(9),
  problems.brownAlmostLinear(30),
  problems.discreteBoundaryValue(50),
  problems.discreteIntegralEquation(50),
  problems.broydenTridiagonal(300),
  problems.broydenBanded(50),
])('solves $name, with and without a Jacobian', ({ residuals, jacobian, start }) => {
  for (const options of [{}, { jacobian }]) {
    const result = findRoot(residuals, start, options);
    expect(result.status).toBe('converged');
    expect(Math.hypot(...residuals(result.x))).toBeLessThan(1e-10);
  }
});

test('chooses the first method by the shape and the bounds', () => {
  expect(findRoot(pair, [1, 1]).method).toBe('newtonDogleg');
  expect(findRoot(pair, [1, 1], { lower: 0 }).method).toBe('strscne');
  expect(findRoot(([x]) => [x * x - 4, x - 2], [1]).method).toBe('levenbergMarquardt');
});

// prettier-ignore
test.each([
  ['a linear system', ([x, y]) => [x - 0.1 * y - 1, 0.1 * x + y], [1, 0], [100 / 101, -10 / 101], 1e-12],
  ['a start at the root', pair, [2, 3], [2, 3], 0],
  ['a root at the origin', ([x, y]) => [sin(x) + y, exp(x) - 1 - y], [0.3, 0.2], [0, 0], 1e-12],
  ['a double root', ([x]) => [x * x - 2 * x + 1], [3], [1], 1e-6],
  ['a root of infinite slope', ([x]) => [cbrt(x - 1)], [3], [1], 1e-8],
  ['a tiny root', ([x]) => [x * x - 1e-24], [1], [1e-12], 1e-7],
  ['a linear system with a far root', ([x, y]) => [x - 1e12, y - x / 3], [1, 1], [1e12, 1e12 / 3], 1e-12],
  ['a nonlinear system with a far root', ([x, y]) => [Math.log(x) - 50, y * y - x], [1, 1], [exp(50), exp(25)], 1e-10],
  ['a root at a timestamp', ([t]) => [exp(t - 1.7e9) - 2], [1.7e9], [1.7e9 + Math.LN2], 1e-15],
  ['equations of wholly different sizes', ([x, y]) => [1e12 * (x * x - 4), 1e-12 * (x * y - 6)], [1, 1], [2, 3], 1e-10],
  ['single precision', ([x]) => [fround(fround(x) ** 2) - 2], [1], [sqrt(2)], 1e-6],
  ['more equations than unknowns', ([x]) => [x * x - 4, x - 2], [1], [2], 1e-10],
])('solves %s', (_, F, start, root, accuracy) => {
  expectSolution(findRoot(F, start), root, accuracy);
});

test.each([
  ['a Jacobian of zero at the start', pair, [0, 0]],
  ['dependent equations', ([x, y]) => [x + y - 1, 2 * x + 2 * y - 2], [1, 3]],
  ['fewer equations than unknowns', ([x, y]) => [x * x + y * y - 4], [1, 3]],
])('finds one of the roots with %s', (_, F, start) => {
  const result = findRoot(F, start);
  expect(result.status).toBe('converged');
  expect(result.residualNorm).toBeLessThan(1e-10);
});

test('bounds choose among the roots', () => {
  expectSolution(findRoot(pair, [-1, 1], { lower: 0 }), [2, 3]);
});

test.each([
  ['a parabola above the axis', ([x]) => [x * x + 1], [1], {}],
  ['a near miss', ([x]) => [(x - 1) ** 2 + 1e-10], [3], {}],
  ['a tail that only tends to zero', ([x]) => [x * exp(-x)], [2], {}],
  ['a jump across zero', ([x]) => [x > 1 ? x : x - 2], [3], {}],
  ['inconsistent equations', ([x, y]) => [x + y - 1, x + y - 2], [1, 3], {}],
  ['a tiny equation without a root beside a huge one', ([x, y]) => [1e12 * (x - 4), 1e-12 * (y * y + 1)], [1, 1], {}],
  ['a root beyond the bounds', ([x]) => [x - 4], [1], { upper: 3 }],
])('stalls on %s', (_, F, start, options) => {
  expect(findRoot(F, start, options)).toMatchObject({ status: 'stalled', success: false });
});

test('an equation of 1e35 does not throw the variables of the others to where any residual looks like rounding', () => {
  const { residuals, start } = equationSystems[33](8);
  let last = start.map((x) => 10 * x);
  const growths = [];
  function onIteration({ x }) {
    growths.push(...x.map((entry, i) => Math.abs(entry) / Math.max(Math.abs(last[i]), 10 * start[i])));
    last = x;
  }
  findRoot(residuals, last, { onIteration, maxIterations: 50 });
  expect(Math.max(...growths)).toBeLessThan(1000);
});

test.each([3e14, 1e16, 7e17])('the rounding of an x that has run out to %d excuses no residual', (far) => {
  const F = ([x, y]) => [x - far, 2 + sin(x + y)];
  const jacobian = ([x, y]) => [
    [1, 0],
    [Math.cos(x + y), Math.cos(x + y)],
  ];
  expect(findRoot(F, [1, 1], { jacobian }).status).toBe('stalled');
});

test('a root that is far out, but resolved, is a success', () => {
  expectSolution(
    findRoot(([x, y]) => [x - 1e14 / 3, y - x * x], [1, 1]),
    [1e14 / 3, 1e28 / 9],
  );
});

test('a multiple root far out is followed to the resolution of x', () => {
  const { status, residualNorm } = findRoot(([x, y]) => [x - 5e12, (x - y) ** 3], [1, 2], {
    jacobian: ([x, y]) => [
      [1, 0],
      [3 * (x - y) ** 2, -3 * (x - y) ** 2],
    ],
  });
  expect(status).toBe('converged');
  expect(residualNorm).toBeLessThan(1e-4);
});

test('with a Jacobian, the calls of a large system do not grow with its size', () => {
  const n = 400;
  const jacobian = (x, out) => {
    out.fill(0);
    x.forEach((entry, i) => (out[i * n + i] = 3 * entry * entry));
  };
  const result = findRoot((x) => x.map((entry) => entry ** 3 - 8), Array(n).fill(1), { jacobian });
  expect(result.status).toBe('converged');
  expect(result.evaluations.function).toBeLessThan(30);
});
