/** Runs a row of methods.ts on its problem, with every callback behind one hook. */
import { expect } from 'vitest';
import * as dogleg from '../../src/index.js';
import { problems, SOLUTION, START } from './problems.js';

const COUNTED_AS = {
  main: 'function',
  gradient: 'gradient',
  jacobian: 'gradient',
  jacobianProduct: 'gradient',
  jacobianTransposeProduct: 'gradient',
  hessian: 'hessian',
  hessianProduct: 'hessian',
};

/** The entries of an array, typed or not, or of a record. */
export const entriesOf = (point) => Object.values(point);
export const pointOf = (result) => entriesOf(result.x ?? result.parameters);
export const distance = (x, y) => Math.hypot(...x.map((entry, i) => entry - y[i]));
/** Applies `change` to a number, or to each number of nested arrays. */
export const mapNumbers = (value, change) =>
  Array.isArray(value) ? value.map((entry) => mapNumbers(entry, change)) : change(value);
/** Writes numbers to the entries of an array or a record, in order. */
export const write = (target, values) => Object.keys(target).forEach((key, i) => (target[key] = values[i]));
const fullPattern = (rows) => ({
  rows,
  columns: 2,
  rowPointers: Array.from({ length: rows + 1 }, (_, i) => 2 * i),
  columnIndices: Array.from({ length: 2 * rows }, (_, k) => k % 2),
});
/** A result without its functions. */
export const dataOf = (result) =>
  Object.fromEntries(Object.entries(result).filter(([, field]) => typeof field !== 'function'));

/**
 * Gives `solve`, the list of `calls` that it fills, and `counts`, the evaluations that those amount to.
 *
 * `answer(value, call)` decides what a callback does with its true value; by default it returns it. A call has the
 * callback's `name`, its `index` among all calls, a copy of the `point`, and the arguments `x`, `v` and `out` themselves.
 * `scale` multiplies the function. Other settings are options of the solver.
 */
export function prepare(row, settings = {}) {
  const { answer = (value) => value, start = START, scale = 1, isAsync = false, ...rest } = settings;
  const problem = problems[row.solver];
  const data = problem.data && Object.freeze({ x: problem.data.x, y: problem.data.y.map((y) => scale * y) });
  const isCombined = row.supplied.includes('combined');
  const calls = [];

  function respond(name, x, { t, v, out }) {
    const call = { name, index: calls.length, point: entriesOf(x), x, v, out };
    calls.push(call);
    const evaluate = (key) => mapNumbers(problem[key](call.point, v ? entriesOf(v) : t), (value) => scale * value);
    if (name === 'main' && isCombined) write(out, evaluate('gradient'));
    return answer(evaluate(name), call);
  }

  function callback(name) {
    if (data) return (t, x) => respond(name, x, { t });
    if (name.endsWith('Product')) return (x, v, out) => respond(name, x, { v, out });
    return (x, out) => respond(name, x, { out });
  }

  function counts() {
    const total = { function: 0, gradient: 0, hessian: 0 };
    for (const { name } of calls) total[COUNTED_AS[name]]++;
    if (data) total.function /= data.y.length;
    if (isCombined) total.gradient = total.function;
    return total;
  }

  const derivatives = row.supplied.map((name) => {
    if (name === 'combined') return ['gradient', true];
    if (name.endsWith('Pattern')) return [name, fullPattern(problem.residualCount ?? START.length)];
    return [name, callback(name)];
  });
  const options = Object.freeze({ method: row.method, ...Object.fromEntries(derivatives), ...rest });
  const solver = dogleg[isAsync ? `${row.solver}Async` : row.solver];
  return { solve: () => solver(callback('main'), ...(data ? [data] : []), start, options), calls, counts };
}

/** Solves at once, and gives the `result` with the `calls` and their `counts`. */
export function run(row, settings) {
  const { solve, calls, counts } = prepare(row, settings);
  return { result: solve(), calls, counts: counts() };
}

export function expectSolved(result) {
  expect(result.status).toBe('converged');
  expect(distance(pointOf(result), SOLUTION)).toBeLessThan(1e-7);
}

/** Expects a reported `optimality` to be that of the point, as closely as forward differences can tell. */
export function expectOptimalityAt(row, point, optimality) {
  const exact = Math.max(...problems[row.solver].slope(point).map(Math.abs));
  expect(Math.abs(optimality - exact)).toBeLessThan(1e-6 * (1 + exact));
}

/** Expects the counts to be the real ones, and every figure to belong to the returned point. */
export function expectTruthful(row, { result, counts }) {
  expect(result.evaluations).toEqual(counts);
  expect(result.success).toBe(result.status === 'converged');
  const point = pointOf(result);
  for (const [name, exact] of Object.entries(problems[row.solver].figures(point))) {
    if (Array.isArray(exact)) expect(result[name]).toEqual(Float64Array.from(exact));
    else expect(Math.abs(result[name] - exact), name).toBeLessThanOrEqual(8 * Number.EPSILON * exact);
  }
  const mayBeUnknown = !result.success && Number.isNaN(result.optimality);
  if ('optimality' in result && !mayBeUnknown) expectOptimalityAt(row, point, result.optimality);
}

/** Expects a run that was cut short to say why, and to return the best of the points that it evaluated. */
export function expectCutShort(row, outcome, status) {
  const { figures, measure } = problems[row.solver];
  const { result, calls } = outcome;
  expect(result.status).toBe(status);
  expectTruthful(row, outcome);
  const values = calls.filter(({ name }) => name === 'main').map(({ point }) => figures(point)[measure]);
  expect(result[measure]).toBeLessThanOrEqual(Math.min(...values) * (1 + 8 * Number.EPSILON));
}
