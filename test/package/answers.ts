import { expect } from 'vitest';

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const converged = (x, digits) => ({ status: 'converged', x: near(x, digits) });

/** Holds the output of consumer/smoke.js against the exact solutions. */
export function expectRightAnswers(output) {
  expect(JSON.parse(output)).toEqual({
    // Without a gradient, a minimum is found to fewer digits than a root is.
    minimize: converged([1, 1], 5),
    minimizeAsync: converged([1, 1], 5),
    leastSquares: converged([2, 3], 7),
    curveFit: converged([3, 0.5], 7),
    readyModel: converged([3, 0.5], 7),
    findRoot: converged([3, 4], 7),
    solve: near([1, 2], 14),
  });
}
