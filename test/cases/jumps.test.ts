/** A jump is not noise: beside one, a large gradient is no minimum and a large residual is no root. */
import { describe, expect, test } from 'vitest';
import { curveFit, findRoot, leastSquares, minimize } from '../../src/index.js';
import { expectAnswer } from './answers.js';

/** DJTL of the CUTE collection: a cubic with logarithmic barriers, each of which jumps to a penalty where it ends. */
function djtl([x, y]) {
  const [first, second] = [5, 6].map((centre) => (x - centre) ** 2 + (y - 5) ** 2);
  const slacks = [200 - first, first - 100, second, 82.81 - second, 100 - x, x - 13, 100 - y, y];
  const barrier = (slack) => (slack + 1 <= 0 ? 1e10 * slack ** 2 : -Math.log(slack + 1));
  return slacks.reduce((sum, slack) => sum + barrier(slack), (x - 10) ** 3 + (y - 20) ** 3);
}

test.each([
  [15, -1],
  [15, 6],
  [14, 0],
  [20, 5],
])('DJTL from (%d, %d) ends at its minimum, or fails', (...start) => {
  expectAnswer(minimize(djtl, start), -8951.5447237, { mayFail: true });
});

describe.each([1e-3, 1, 1e10])('a jump of %d across the way down', (height) => {
  // The jump is along x + y = 2. The lowest point before it is (1, 1), where the slope is not zero.
  const jump = (x, y) => (x + y > 2 ? height : 0);
  const bowl = ([x, y]) => (x - 3) ** 2 + (y - 3) ** 2 + jump(x, y);
  const gradient = ([x, y]) => [2 * (x - 3), 2 * (y - 3)];
  const expectNoFalseSuccess = (result) => {
    const [x, y] = result.x;
    const distance = Math.min(Math.hypot(x - 3, y - 3), Math.hypot(x - 1, y - 1));
    // A constant of 1e10 leaves the bowl beyond the jump about two digits.
    expect(result.success && distance > 1e-5 + 3e-7 * Math.sqrt(height), `at (${x}, ${y})`).toBe(false);
  };

  test.each([
    ['differences', {}],
    ['a gradient', { gradient }],
  ])('does not end minimize with a false success, by %s', (_, options) => {
    expectNoFalseSuccess(minimize(bowl, [-2, 1], options));
  });

  test('nor leastSquares', () => {
    expectNoFalseSuccess(leastSquares(([x, y]) => [x - 3, y - 3, Math.sqrt(jump(x, y))], [-2, 1]));
  });

  test.each([
    ['differences', {}],
    ['a Jacobian', { jacobian: () => [[1]] }],
  ])('is no root where it crosses zero, by %s', (_, options) => {
    expect(findRoot(([x]) => [x - 2 + (x > 2 ? height : -height)], [0.5], options).success).toBe(false);
  });
});

test('a fit with a switch in its model reaches the data, or fails', () => {
  const model = (x, { a, b }) => a * x + b + (a + b > 4 ? 1e6 : 0);
  const x = [0, 1, 2, 3, 4];
  expectAnswer(curveFit(model, { x, y: x.map((t) => 3 * t + 0.5) }, { a: 0, b: 3.9 }), [3, 0.5], { mayFail: true });
});
