import { describe, expect, test } from 'vitest';
import { curveFit, leastSquares, minimize } from '../../../src/index.js';
import { sum } from '../../problems/problem.js';
import { uniform } from '../../seeded.js';
import { decay, expectClose, expectSolution, line, range } from '../../solutions.js';

const RHO = {
  huber: (z) => (z <= 1 ? z : 2 * Math.sqrt(z) - 1),
  softL1: (z) => 2 * (Math.sqrt(1 + z) - 1),
  cauchy: (z) => Math.log(1 + z),
  arctan: (z) => Math.atan(z),
};
const normal = (random) => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

const random = uniform(3);
const x = range(40, (i) => i / 8);
const y = x.map((t, i) => decay(t, [4, 0.6]) + 0.05 * normal(random) + (i % 7 === 3 ? 6 : 0));
const misfits = (p) => x.map((t, i) => y[i] - decay(t, p));
const rows = ([a, k]) => x.map((t) => [-Math.exp(-k * t), t * decay(t, [a, k])]);
const pattern = { rows: 40, columns: 2, rowPointers: range(41, (i) => 2 * i), columnIndices: range(80, (k) => k % 2) };
const FORMS = {
  differences: {},
  dense: { jacobian: rows },
  pattern: { jacobianPattern: pattern },
  sparse: { jacobian: (p) => ({ ...pattern, values: rows(p).flat() }) },
  products: {
    jacobianProduct: (p, v) => rows(p).map((row) => row[0] * v[0] + row[1] * v[1]),
    jacobianTransposeProduct: (p, u) => [0, 1].map((j) => sum(rows(p).map((row, i) => row[j] * u[i]))),
  },
};
const START = [3, 0.5];
const lossScale = 0.1;

describe.each(Object.keys(RHO))('%s', (loss) => {
  const total = (p) => sum(misfits(p).map((r) => lossScale ** 2 * RHO[loss]((r / lossScale) ** 2)));
  const reference = [...minimize(total, [4, 0.6]).x];

  test.each(Object.keys(FORMS))('reaches the minimum of its definition from a Jacobian by %s', (form) => {
    const result = leastSquares(misfits, START, { loss, lossScale, ...FORMS[form] });
    expectSolution(result, reference, 1e-6);
    expectClose(result.x, [4, 0.6], 0.04);
    expect([...result.residuals]).toEqual(misfits(result.x));
    expectClose(
      [result.totalLoss, result.sumOfSquares],
      [total(result.x), sum(misfits(result.x).map((r) => r * r))],
      1e-12,
    );
  });

  test.each([1e-9, 1e9])('fits data and a scale that are multiplied by %d alike', (unit) => {
    const data = { x, y: y.map((value) => unit * value) };
    const fit = curveFit(decay, data, [3 * unit, 0.5], { loss, lossScale: unit * lossScale });
    expectSolution(fit, [unit * reference[0], reference[1]], 1e-6);
  });

  test('measures residuals in sigmas, and keeps to bounds', () => {
    expectSolution(curveFit(decay, { x, y, sigma: lossScale }, START, { loss }), reference, 1e-6);
    const held = curveFit(decay, { x, y }, START, { loss, lossScale, upper: [3.9, 9] });
    expectSolution(held, [3.9, minimize(([k]) => total([3.9, k]), [0.6]).x[0]], 1e-6);
  });

  test('is not moved by how far out an outlier lies', () => {
    const fitWith = (outlier) => curveFit(decay, { x, y: y.with(20, outlier) }, START, { loss, lossScale });
    expectSolution(fitWith(1e6), [...fitWith(1e3).parameters], 1e-4);
  });

  test('gives standard errors that match the scatter of many contaminated fits', () => {
    const fits = range(300, () => {
      const noisy = x.map((t) => line(t, [2, 1]) + normal(random) * (random() < 0.1 ? 20 : 1));
      return curveFit(line, { x, y: noisy }, [2, 1], { loss, lossScale: 2 });
    });
    const scatter = Math.sqrt(sum(fits.map((fit) => (fit.parameters[0] - 2) ** 2)));
    const claimed = Math.sqrt(sum(fits.map((fit) => fit.standardErrors[0] ** 2)));
    expectClose([claimed], [scatter], 0.15);
  });

  test('takes an infinite residual for a point to step back from', () => {
    const walled = ([a]) => [a > 2.5 ? Infinity : a - 2, 0.1 * (a - 2) ** 3];
    expectSolution(leastSquares(walled, [-30], { loss, lossScale: 20 }), [2]);
  });
});

test("'linear' is plain least squares", () => {
  expect(leastSquares(misfits, START, { loss: 'linear', lossScale: 3 })).toEqual(leastSquares(misfits, START));
});

test.each([
  [{ loss: 'soft_l1' }, 'loss must be one of "linear", "huber", "softL1", "cauchy", "arctan"'],
  [{ loss: 'huber', lossScale: 0 }, 'lossScale must be a positive number, but is 0'],
  [{ lossScale: 2 }, 'lossScale has no effect without loss'],
])('refuses %o', (options, message) => {
  expect(() => leastSquares(misfits, START, options)).toThrow(message);
  expect(() => curveFit(decay, { x, y }, START, options)).toThrow(message);
});
