/** Makes tests that judge the point of a result, relative to each variable's own size, in each form of a problem. */
import { expect, test } from 'vitest';
import { curveFit, findRoot, leastSquares, minimize } from '../../src/index.js';
import { expectClose } from '../solutions.js';
import { FORMS, solve } from './forms.js';

/**
 * Expects a success at `right`, which is the point, or the value or sum of squares where no single point is right.
 * With `mayFail`, an honest failure is also right.
 */
export function expectAnswer(result, right, { accuracy = 1e-6, mayFail = false } = {}) {
  if (mayFail && !result.success) return expect(result.status).not.toBe('converged');
  const point = Object.values(result.x ?? result.parameters);
  expect(result.status, `at (${point.slice(0, 8)}): ${result.message}`).toBe('converged');
  expectClose(Array.isArray(right) ? point : [result.value ?? result.sumOfSquares], [right].flat(), accuracy);
}

/** Makes a test of each row: the formulas in x, y, z and w, the start, what is right, and any options. */
const testsOf = (solver) => (rows) => {
  for (const [formulas, start, right, { forms = FORMS, accuracy, mayFail, ...options } = {}] of rows) {
    const title = `${solver.name} of ${formulas} from (${start}) ${JSON.stringify(options)}`;
    test.each(forms)(`${title}, by %s`, (form) => {
      expectAnswer(solve(solver, form, formulas, start, { ...options }), right, { accuracy, mayFail });
    });
  }
};

export const findsMinimum = testsOf(minimize);
export const findsFit = testsOf(leastSquares);
export const findsRoot = testsOf(findRoot);

/** Makes a test of each row, as a formula and as a function: the model, the data, the start, what is right, options. */
export function findsCurve(rows) {
  for (const [{ text, model }, data, start, right, { accuracy, mayFail, ...options } = {}] of rows) {
    const title = `curveFit of ${text} to (${data.x[1]}, ${data.y[1]}), ... from ${JSON.stringify({ start, ...options })}`;
    test.each([
      ['formula', text],
      ['function', model],
    ])(`${title}, as a %s`, (_, given) => {
      expectAnswer(curveFit(given, data, start, options), right, { accuracy, mayFail });
    });
  }
}

export const line = { text: 'a * x + b', model: (x, { a, b }) => a * x + b };
export const decay = { text: 'a * exp(-k * x)', model: (x, { a, k }) => a * Math.exp(-k * x) };
export const growth = { text: 'a * exp(b * x)', model: (x, { a, b }) => a * Math.exp(b * x) };

/** Readings of a decay, and their fit by SciPy. */
export const DECAY_DATA = { x: [1, 2, 3, 4, 5, 6], y: [4.1, 2.9, 2.2, 1.6, 1.2, 0.85] };
export const DECAY_FIT = [5.54986032, 0.311543723];
