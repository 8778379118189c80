import { describe, expect, test } from 'vitest';
import { expectDerivatives, expectSecondOrder, pointNear } from './expect-derivatives.js';
import * as problems from './index.js';

const { brown1, dixmaan, maratos, objectiveOf, raydan1, reachesKnownMinimum, sphericalDesign } = problems;

const small = [
  problems.ncr,
  problems.nondia,
  problems.cube,
  maratos(10),
  problems.powerValley(1e4, 6),
  problems.scaledRosenbrock(1e6),
  problems.scaledCube(1e4),
  problems.sineValley(100),
  problems.exponentialValley(100),
];

const expectGradient = ({ value, gradient }, x) => expectDerivatives((y) => [value(y)], [gradient(x)], x);

describe.each([...small, ...problems.scalableMinimizations(12)])('$name', (problem) => {
  const nearby = pointNear(problem.start);

  test('has the gradient that differences give', () => expectGradient(problem, nearby));

  test('has the Hessian that differences give', () => expectSecondOrder(problem, nearby));

  test('fills a used array with the same gradient', () => {
    const out = Float64Array.from(nearby);
    problem.fillGradient(nearby, out);
    expect(out).toEqual(problem.gradient(nearby));
  });

  test('starts above its known minima', () => {
    expect(problem.value(problem.start)).toBeGreaterThan(Math.max(...problem.minima));
  });
});

test('the spherical design has the gradient that differences give', () => {
  const design = sphericalDesign(3);
  expectGradient(design, pointNear(design.start));
});

test.each([
  [problems.whiteHolst(5000), 186061700],
  [problems.perturbedTridiagonal(5000), 3135620.5],
  [sphericalDesign(10), 2.569859e-3],
])('$0.name starts at its reference value', ({ value, start }, reference) => {
  expect(value(start) / reference).toBeCloseTo(1, 6);
});

test.each([
  [maratos(1e4), [-1.0000125, 0]],
  [brown1(2), [3, 3 + Math.log(20) / 20]],
  [raydan1(3), [0, 0, 0]],
  [dixmaan('H', 3), [0, 0, 0]],
  [problems.arwhead(3), [1, 1, 0]],
  [problems.craggLevy(), [0, 1, 1, 1]],
  [problems.tridia(3), [1, 0.5, 0.25]],
])('$0.name has its minimum at the known minimizer', (problem, minimizer) => {
  expect(reachesKnownMinimum(problem, problem.value(minimizer))).toBe(true);
  expect(Math.hypot(...problem.gradient(minimizer))).toBeLessThan(1e-4);
});

test.each([
  [problems.srosenbr(6), problems.extendedRosenbrock(6)],
  [problems.vardim(6), problems.variablyDimensioned(6)],
])('$0.name is the sum of squares of $1.name', (quick, squares) => {
  const x = pointNear(quick.start);
  expect(quick.start).toEqual(squares.start);
  expect(quick.value(x) / objectiveOf(squares).value(x)).toBeCloseTo(1, 12);
});
