import { describe, expect, test } from 'vitest';
import { arenaUsage } from '../../../bindings/arena.js';
import { wholeBinary } from '../../../bindings/instance.js';
import { readObservations } from '../../../src/fit/data.js';
import { formulaModel } from '../../../src/fit/formula-model.js';
import { formula } from '../../../src/formula/formula.js';
import { readSetting } from '../../../src/api/front-door.js';
import { curveFit, curveFitAsync } from '../../../src/index.js';
import { readStart } from '../../../src/api/input/variables.js';
import { levenbergMarquardt, lmls, sampledGaussNewton, structuredSecant } from '../../../src/methods.js';
import { runSync } from '../../../src/run/task.js';
import { ParameterMap } from '../../../src/problem/parameter-map.js';
import { Residuals } from '../../../src/problem/residuals.js';

const DECAY = 'a * exp(-k * x) + c';
const decay = (x, { a, k, c }) => a * Math.exp(-k * x) + c;
const START = { a: 1, k: 1, c: 0 };
const x = Array.from({ length: 201 }, (_, i) => i / 40);
const y = x.map((t, i) => decay(t, { a: 3, k: 0.7, c: 0.5 }) + 0.01 * Math.sin(i * i));

function expectClose(actual, expected, tolerance) {
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  for (const [name, value] of Object.entries(expected)) {
    if (!Number.isFinite(value) || value === 0) expect(actual[name]).toBe(value);
    else expect(Math.abs(actual[name] / value - 1)).toBeLessThan(tolerance);
  }
}

describe('a formula fits as the same function does', () => {
  test.each([
    ['at the defaults', {}, {}],
    ['with sigma', { sigma: x.map((t) => 0.01 + t / 100) }, { absoluteSigma: true }],
    ['with a bound that holds', {}, { upper: { k: 0.6 } }],
    ['with equal bounds', {}, { lower: { c: 0.4 }, upper: { c: 0.4 } }],
    ['with a loss', { y: y.with(7, 30), sigma: 0.01 }, { loss: 'cauchy' }],
    ['by levenbergMarquardt', {}, { method: levenbergMarquardt() }],
    ['by structuredSecant', {}, { method: structuredSecant() }],
    ['by lmls', {}, { method: lmls() }],
    ['by sampledGaussNewton', {}, { method: sampledGaussNewton() }],
  ])('%s', async (_, changes, options) => {
    const data = { x, y, ...changes };
    const fit = curveFit(DECAY, data, START, options);
    const expected = curveFit(decay, data, START, options);
    expect(fit.status).toBe('converged');
    expectClose(fit.parameters, expected.parameters, 1e-6);
    expectClose(fit.standardErrors, expected.standardErrors, 1e-5);
    expect(fit.residuals[3]).toBeCloseTo(expected.residuals[3], 3);

    const later = await curveFitAsync(formula(DECAY), data, START, options);
    expect([later.parameters, later.evaluations]).toEqual([fit.parameters, fit.evaluations]);
    expect(arenaUsage().blocks).toBe(0);
  });

  test.each([
    ['sqrt(a) * exp(-k * x) + c', (t, { a, k, c }) => Math.sqrt(a) * Math.exp(-k * t) + c, {}],
    ['a^0.25 * exp(-k * x) + c', (t, { a, k, c }) => a ** 0.25 * Math.exp(-k * t) + c, { lower: { a: 0 } }],
  ])('from a start where a slope of %s is infinite', (text, model, options) => {
    const start = { a: 0, k: 1, c: 0 };
    const fit = curveFit(text, { x, y }, start, options);
    expect(fit.status).toBe('converged');
    expectClose(fit.parameters, curveFit(model, { x, y }, start, options).parameters, 1e-6);
  });
});

test('a pass over the data is one evaluation, and the limits hold', () => {
  const { evaluations, iterations } = curveFit(DECAY, { x, y }, START);
  expect(evaluations.gradient).toBe(iterations + 1);
  expect(evaluations.function).toBeLessThan(2 * iterations);

  const cut = curveFit(DECAY, { x, y }, START, { maxEvaluations: 2 });
  expect([cut.status, cut.evaluations.function]).toEqual(['evaluation-limit', 2]);
  expect(cut.residuals[5]).toBeCloseTo(y[5] - decay(x[5], cut.parameters), 14);
  expect(curveFit(DECAY, { x, y }, START, { timeLimit: 0 }).status).toBe('time-limit');
  expect(curveFit(DECAY, { x, y }, START, { signal: AbortSignal.abort() }).status).toBe('stopped');
});

test('the Jacobian is right at a point that was not the last one evaluated', () => {
  const setting = readSetting('curveFit', false, START, {}, wholeBinary);
  const observations = readObservations({ x, y });
  const map = new ParameterMap(setting, [0, 1, 2]);
  const model = formulaModel(DECAY, setting.variables, map.free, observations.x);
  const evaluator = new Residuals(setting, model.open(map, observations));
  runSync(evaluator.begin());
  const expected = evaluator.jacobian.values.slice();
  evaluator.probe.x.values.set([2, 3, 4]);
  runSync(evaluator.evaluate(evaluator.probe));
  runSync(evaluator.differentiate(evaluator.current));
  const actual = evaluator.jacobian.values.slice();
  setting.workspace.release();
  expect(actual).toEqual(expected);
});

test('fits of one formula may nest and interleave', async () => {
  const { parameters } = curveFit(DECAY, { x, y }, START);
  const onIteration = () => void curveFit(DECAY, { x: [0, 1, 2, 3], y: [4, 2, 1, 0.6] }, { c: 0, k: 2, a: 1 });
  expect(curveFit(DECAY, { x, y }, START, { onIteration }).parameters).toEqual(parameters);
  const pausing = { onIteration: async () => onIteration() };
  const fits = await Promise.all([1, 2].map(() => curveFitAsync(DECAY, { x, y }, START, pausing)));
  expect(fits.map((fit) => fit.parameters)).toEqual([parameters, parameters]);
});

test('several predictors are matched by name, in the fit and in predict', () => {
  const T = x.map((_, i) => 1 + (i % 7));
  const data = { x: { T, unused: x, t: x }, y: x.map((t, i) => 2 * t + 5 / T[i]) };
  const { parameters, predict } = curveFit('y = u * t + v / T', data, { v: 1, u: 1 });
  expectClose(parameters, { v: 5, u: 2 }, 1e-12);
  expect(predict({ t: 3, unused: 0, T: 5 })).toBeCloseTo(7, 11);
  expectClose([...predict({ t: [3, 1], T: [5, 1], unused: [0, 0] })], [7, 7], 1e-12);
});

test('a model need not use the predictor', () => {
  const fit = curveFit('c', { x: [1, 2, 3], y: [1, 2, 6] }, { c: 0 });
  expect(fit.parameters.c).toBeCloseTo(3, 12);
  expect(fit.predict([])).toEqual(new Float64Array(0));
});

test('the derivatives are exact, a row for each parameter', () => {
  const points = { names: undefined, columns: [Float64Array.of(0, 2, 3)] };
  const model = formulaModel('a * x^b', readStart({ a: 1, b: 1 }), [0, 1], points);
  const expected = [0, 4, 9, 0, 20 * Math.log(2), 45 * Math.log(3)];
  expectClose([...model.derivatives(points, Float64Array.of(5, 2))], expected, 1e-15);
});

test('bad input is named', () => {
  const data = { x: [2, 1, 0], y: [1, 2, 3] };
  const message = 'model is -Infinity at the start, for observation 2 (x = 0). Start where it is finite.';
  expect(() => curveFit('a * log(x)', data, { a: 1 })).toThrow(new RangeError(message));
  expect(() => curveFit('a', { ...data, sigma: 1e-10 }, { a: 1e300 })).toThrow(/residuals reach Infinity/);
  expect(() => curveFit('a * x', data, [1])).toThrow(/start must be a record that names the parameters/);
  expect(() => curveFit(7, data, [1])).toThrow(new TypeError('model must be a function or a formula, but is 7'));
  expect(arenaUsage().blocks).toBe(0);
});
