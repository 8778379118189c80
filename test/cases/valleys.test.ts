/** Minima that are not isolated, or nearly so, and a valley that leads away from the answer. */
import { describe, test } from 'vitest';
import { leastSquares, minimize } from '../../src/index.js';
import { objectiveOf, watson } from '../problems/index.js';
import { range } from '../solutions.js';
import { expectAnswer, findsCurve, findsFit, findsMinimum } from './answers.js';
import { solves } from './forms.js';

const zero = { accuracy: 1e-12 };

describe('any point on a valley of equal minima is a success', () => {
  const h = (v) => `sqrt(1 + (${v})^2) - 1 + 0.01 * (${v})^2`;
  const trough = `${h('x + 2 * y - z - 3')} + ${h('x - y + z')}`;
  findsMinimum([
    [trough, [1, -1, 1], 0, zero],
    [trough, [0, 0, 0], 0, zero],
    [trough, [10, 20, -5], 0, zero],
    [trough, [1, -1, 1], 0, { ...zero, lower: -10, upper: 10 }],
    [`${trough} + 5`, [1, -1, 1], 5],
    [h('x + y - 3'), [1, -1], 0, zero],
    ['cosh(x - 2 * y + 1) - 1', [3, -1], 0, zero],
    ['exp(x + y) - x - y', [1, 2], 1],
    ['(x^2 + y^2 - 1)^2', [2, 1], 0, zero],
    ['(x * y - 2)^2 + 1', [3, 3], 1],
    ['(x + y - 3)^4 + (x + y - 3)^2 + (z - w)^2', [1, -1, 1, 5], 0, zero],
  ]);
  findsFit([
    [['x * y - 1', 'x * y - 3'], [3, 3], 2],
    [['x^2 + y^2 - 1'], [2, 1], 0, zero],
    [['atan(x + 2 * y - z - 3)', 'sinh(x - y + z)'], [1, -1, 1], 0, zero],
  ]);
  solves([[['x + y - 3', '(x + y)^2 - 9'], [1, 1], 0]]);

  const product = { text: 'a * b * x', model: (x, { a, b }) => a * b * x };
  const shifted = { text: 'a * exp(b - k * x)', model: (x, { a, b, k }) => a * Math.exp(b - k * x) };
  findsCurve([
    [product, { x: [1, 1, 2], y: [2, 4, 6] }, { a: 1, b: 1 }, 2],
    [shifted, { x: [1, 2, 3, 4, 5, 6], y: [4.1, 2.9, 2.2, 1.6, 1.2, 0.85] }, { a: 1, b: 1, k: 1 }, 0.00853654082],
  ]);
});

describe("Watson's function of 31 variables, whose Hessian is singular to rounding", () => {
  const problem = watson(31);
  const { value, gradient, hessian } = objectiveOf(problem);

  test('is minimized with its Hessian', () => {
    // Ipopt takes 13 steps. The limit keeps a failure short.
    expectAnswer(minimize(value, problem.start, { gradient, hessian, maxIterations: 300 }), 0, { accuracy: 1e-8 });
  });

  test('is fitted with its Jacobian', () => {
    expectAnswer(leastSquares(problem.residuals, problem.start, { jacobian: problem.jacobian }), 0, { accuracy: 1e-8 });
  });
});

describe('NONDQUAR of the CUTE collection, whose Hessian has rank 2 at the minimum', () => {
  function nondquar(x, gradient) {
    const last = x.length - 1;
    let f = 0;
    gradient.fill(0);
    const add = (power, places, signs = [1, 1, 1]) => {
      const inner = places.reduce((sum, j, k) => sum + signs[k] * x[j], 0);
      f += inner ** power;
      places.forEach((j, k) => (gradient[j] += signs[k] * power * inner ** (power - 1)));
    };
    for (let i = 0; i < last - 1; i++) add(4, [i, i + 1, last]);
    add(2, [0, 1], [1, -1]);
    add(2, [last - 1, last]);
    return f;
  }

  test.each([10, 100])('is minimized in %d variables with a gradient', (n) => {
    const start = range(n, (j) => (-1) ** j);
    expectAnswer(minimize(nondquar, start, { gradient: true }), 0, { accuracy: 1e-8 });
  });
});

describe('an exponential with an offset does not end in the valley a ≈ −c, where it is a straight line', () => {
  const curve = { text: 'a * exp(-b * x) + c', model: (x, { a, b, c }) => a * Math.exp(-b * x) + c };
  const data = { x: [40, 45, 50, 55, 60, 65, 70], y: [15, 28, 57, 112, 225, 450, 905] };
  findsCurve([
    [curve, data, { a: 1, b: 0.1, c: 0 }, 1.2800894],
    [curve, data, { a: 1, b: -0.1, c: 0 }, 1.2800894],
    [curve, data, { a: 1, b: 0.05, c: 1 }, 1.2800894, { mayFail: true }],
    [curve, data, { a: -100, b: 0.01, c: 100 }, 1.2800894, { mayFail: true }],
  ]);
});
