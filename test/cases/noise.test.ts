import { describe, test } from 'vitest';
import { curveFit, findRoot, leastSquares, minimize } from '../../src/index.js';
import { expectNear, expectSameFit, grid, sample } from './support.js';

const rosenbrock = ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;

describe.each([
  ['in single precision', Math.fround],
  ['rounded to six digits', (value) => Number(value.toPrecision(6))],
  ['with a ripple', (value) => value * (1 + 1e-8 * Math.sin(1e13 * value))],
])('a function %s', (_, blur) => {
  const saturation = (x, { a, k }) => (a * x) / (k + x);
  const model = (x, p) => blur(saturation(x, p));
  const truth = { a: 200, k: 7 };

  test('is fitted to exact data', () => {
    expectNear(curveFit(model, sample(saturation, grid(1, 50), truth), { a: 1, k: 1 }, { lower: 0 }), truth, 1e-4);
  });

  test('has the right standard errors', () => {
    const data = sample(saturation, grid(1, 50), truth, 2);
    expectSameFit(curveFit(model, data, { a: 1, k: 1 }), curveFit('a * x / (k + x)', data, truth), 2e-2);
  });

  test.each([0, 1])('is minimized to a value of %d', (least) => {
    // A decrease of twenty stairs, each 1e-5 high at six digits, passes for noise. It leaves 0.028 in y.
    for (const options of [{}, { lower: -10 }]) {
      expectNear(
        minimize((x) => blur(rosenbrock(x) + least), [-1.2, 1], options),
        [1, 1],
        least ? 3e-2 : 1e-5,
      );
    }
  });

  test.each([findRoot, leastSquares])('has a root between its stairs', (solver) => {
    const F = ([x, y]) => [blur(x * x + y * y) - 2.0000001234, blur(Math.exp(x - 1)) - y];
    expectNear(solver(F, [2, 0.5]), [1, 1], 1e-4);
  });
});

test('a constant of 1e12 leaves the two digits that it can', () => {
  const f = ([x, y]) => 1e12 + Math.exp(x - 1) - x + Math.cosh(y - x);
  expectNear(minimize(f, [0, 0]), [1, 1], 0.1);
});
