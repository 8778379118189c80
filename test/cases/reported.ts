/**
 * Inputs on which users of other solvers have reported wrong answers, each with the right one. They assert without the
 * test runner, so that a plain process can run them too.
 */
import assert from 'node:assert/strict';
import { curveFit, findRoot, leastSquares, minimize, nnls, solveComplementarity } from '../../src/index.js';

const steps = (length, first = 0, step = 1) => Array.from({ length }, (_, i) => first + i * step);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const sumOfSquares = (values) => sum(values.map((value) => value ** 2));
const from = (model, x, truth) => ({ x, y: x.map((t) => model(t, truth)) });

function near(actual, expected, accuracy = 1e-7) {
  const values = Object.values(actual);
  assert.equal(values.length, expected.length);
  const isNear = expected.every((value, i) => Math.abs(values[i] - value) <= accuracy * (Math.abs(value) || 1));
  assert.ok(isNear, `expected ${expected}, got ${values}`);
}

function solves(result, expected, accuracy) {
  assert.equal(result.status, 'converged', result.message);
  near(result.x ?? result.parameters, expected, accuracy);
  return result;
}

/** Fits the model as a function and as a formula. */
function fits(model, text, data, start, expected, options) {
  const positional = (x, parameters) => model(x, Object.values(parameters));
  return [positional, text].map((form) => solves(curveFit(form, data, start, options), expected));
}

const norm2 = (x) => sumOfSquares([...x]);
const linear = ([a, b]) => [2 * a + b - 4, a + 2 * b + 1];

export const reported = {
  'a fast oscillation is differenced finely enough'() {
    const wave = (t, [a, b]) => a * Math.sin(b * t);
    fits(wave, 'a * sin(b * x)', from(wave, steps(121, 0, 0.5), [3, 1.5]), { a: 2.5, b: 1.49 }, [3, 1.5]);
  },

  'a run that is cut off early returns its best point'() {
    const residuals = ([x, y]) => [10 * (y - x * x), 1 - x];
    for (const maxEvaluations of [2, 3, 5]) {
      const seen = [];
      const watched = (x) => (seen.push(sumOfSquares(residuals(x))), residuals(x));
      const result = leastSquares(watched, [-1.2, 1], { maxEvaluations });
      assert.deepEqual([result.success, result.status, seen.length], [false, 'evaluation-limit', maxEvaluations]);
      near([result.sumOfSquares, sumOfSquares(residuals(result.x))], Array(2).fill(Math.min(...seen)), 1e-14);
      assert.ok(result.sumOfSquares <= 24.2);
    }
  },

  'a bound is solved for, not clamped to'() {
    const line = (x, [a, b]) => a * x + b;
    const data = from(line, steps(5, 1), [2, 1]);
    for (const fit of fits(line, 'a * x + b', data, { a: 0.5, b: 0 }, [1, 4], { upper: { a: 1 } })) {
      near([fit.sumOfSquares], [10], 1e-12);
    }
  },

  'a model that never gives a number is an error that names the value'() {
    for (const value of [NaN, undefined]) {
      assert.throws(() => curveFit(() => value, { x: [1, 2], y: [1, 2] }, [1]), new RegExp(`${value}`));
    }
  },

  'a function without a floor is unbounded'() {
    assert.equal(minimize(([x, y]) => 2 * x + y * y, [3, 1]).status, 'unbounded');
    assert.equal(minimize('2 * x + y^2', { x: 3, y: 1 }).status, 'unbounded');
  },

  'tiny data are fitted'() {
    const peak = (x, [a, m, s]) => a * Math.exp(-(((x - m) / s) ** 2) / 2);
    const [truth, start] = [[5e-9, 2, 0.4], { a: 4e-9, m: 2.3, s: 0.6 }];
    const data = from(peak, steps(41, 0, 0.1), truth);
    fits(peak, 'a * exp(-((x - m) / s)^2 / 2)', data, start, truth);
    const misfit = (p) => sumOfSquares(data.x.map((x, i) => peak(x, p) - data.y[i]));
    solves(minimize(misfit, Object.values(start)), truth);
  },

  'a start on the bounds is left'() {
    const decay = (x, [a, k]) => a * Math.exp(-k * x);
    fits(decay, 'a * exp(-k * x)', from(decay, steps(10), [4, 0.3]), { a: 0, k: 0 }, [4, 0.3], { lower: 0 });
  },

  'a parameter that ends at zero has its standard error'() {
    const data = from((x) => 2 + 0.01 * x, steps(7, -3));
    for (const fit of fits((x, [a, b]) => a + b * x * x, 'a + b * x^2', data, { a: 1, b: 1 }, [2, 0])) {
      near(fit.standardErrors, [0.013662601, 0.0025819889]);
    }
  },

  'one array may be returned every time'() {
    const out = [0, 0];
    const F = ([x, y]) => Object.assign(out, [x * x - 4, x * y - 6]);
    for (const solver of [leastSquares, findRoot]) solves(solver(F, [1, 1]), [2, 3]);
  },

  'a saddle is left'() {
    const hessian = ([, y]) => [2, 0, 0, 12 * y * y - 4];
    const byHessian = minimize(([x, y]) => x * x + (y * y - 1) ** 2, [1, 0], { hessian });
    for (const result of [byHessian, minimize('x^2 + (y^2 - 1)^2', { x: 1, y: 0 })]) {
      solves({ ...result, x: Object.values(result.x).map(Math.abs) }, [0, 1]);
    }
  },

  'constraints that exclude each other are infeasible'() {
    const constraints = [
      { value: norm2, upper: 1 },
      { value: ([x, y]) => x + y, lower: 3 },
    ];
    assert.equal(minimize(norm2, [0, 0], { constraints }).status, 'infeasible');
  },

  'redundant equalities are met'() {
    const asFunctions = [1, 2].map((k) => ({ value: (x) => k * sum(x), equals: 3 * k }));
    const asMatrix = [{ matrix: [1, 2].map((k) => [k, k, k]), equals: [3, 6] }];
    for (const constraints of [asFunctions, asMatrix]) solves(minimize(norm2, [1, 0, 0], { constraints }), [1, 1, 1]);
  },

  'equal bounds fix a variable'() {
    const result = leastSquares(([x, y]) => [x - y, y - 5], [0, 2], { lower: [-9, 2], upper: [9, 2] });
    solves(result, [2, 2]);
  },

  'a root that is hit at once is a success'() {
    const F = ([x, y]) => [x - 0.1 * y - 1, 0.1 * x + y];
    solves(findRoot(F, [1, 0]), [100 / 101, -10 / 101]);
  },

  'nnls reports the residual of its own answer'() {
    const A = { rows: 2, columns: 2, values: [2, 1, 1, 1] };
    near([solves(nnls(A, [1, 2]), [0, 1.5]).residualNorm], [Math.SQRT1_2], 1e-12);
  },

  'nnls copes with nearly dependent columns'() {
    const rates = steps(20, -1, 2 / 19).map((power) => 10 ** power);
    const A = steps(60, 0, 0.1).map((t) => rates.map((k) => Math.exp(-t * k)));
    const b = A.map(sum);
    const misfit = ({ x }) => Math.hypot(...A.map((row, i) => sum(row.map((a, j) => a * x[j])) - b[i]));
    const [whole, cut] = [nnls(A, b), nnls(A, b, { maxIterations: 2 })];
    assert.ok(whole.success && whole.residualNorm < 1e-8 && misfit(whole) < 1e-8);
    assert.ok([...whole.x, ...cut.x].every((x) => x >= 0));
    assert.ok(cut.iterations <= 2 && Math.abs(cut.residualNorm - misfit(cut)) < 1e-10);
  },

  'an impossible complementarity problem is an error'() {
    solves(solveComplementarity(linear, [1, 1]), [2, 0]);
    assert.throws(() => solveComplementarity(linear, [1, 1], { upper: -1 }), /upper/);
    const half = (z, out) => void (out[0] = linear(z)[0]);
    assert.throws(() => solveComplementarity(half, [1, 1]), /1.*(unwritten|NaN|not written)/);
  },
};
