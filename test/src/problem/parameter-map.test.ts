import { describe, expect, test } from 'vitest';
import { curveFit, curveFitAsync } from '../../../src/index.js';
import { levenbergMarquardt, lmls, sampledGaussNewton, structuredSecant } from '../../../src/methods.js';

const x = Array.from({ length: 12 }, (_, i) => i / 2);
const data = { x, y: x.map((t, i) => 3 * Math.exp(-0.7 * t) + 1 + 0.02 * Math.sin(i * i)) };
const START = { c: 1, a: 1, k: 1 };

describe.each([
  ['a formula', 'a * exp(-k * x) + c'],
  ['a function', (t, { a, k, c }) => a * Math.exp(-k * t) + c],
])('%s with a fixed parameter', (_, model) => {
  test.each([[lmls], [sampledGaussNewton], [structuredSecant], [levenbergMarquardt]])('is fitted by %o', (factory) => {
    const reference = curveFit('a * exp(-k * x) + 1', data, { a: 1, k: 1 });
    // A bound on a fixed parameter is none of the solver's.
    const fit = curveFit(model, data, START, { fixed: ['c'], lower: { c: 0 }, method: factory() });
    expect([fit.status, fit.parameters.c, fit.standardErrors.c]).toEqual(['converged', 1, 0]);
    expect(fit.parameters.k).toBeCloseTo(reference.parameters.k, 6);
    expect(fit.standardErrors.a).toBeCloseTo(reference.standardErrors.a, 6);
    expect(fit.confidenceBand(2).upper).toBeCloseTo(reference.confidenceBand(2).upper, 6);
  });

  test('shows all parameters to onIteration', async () => {
    const seen = [];
    const fit = await curveFitAsync(model, data, START, {
      fixed: ['a'],
      onIteration: (state) => void seen.push(state.x),
    });
    expect(seen.map((point) => [Object.keys(point), point.a])).toEqual(
      Array(fit.iterations).fill([['c', 'a', 'k'], 1]),
    );
    expect(seen.at(-1).k).toBeCloseTo(fit.parameters.k, 6);
  });

  test('keeps to the bounds of the others, under a loss too', () => {
    const fit = curveFit(model, data, { c: 1, a: 1, k: 0.1 }, { fixed: ['c'], upper: { k: 0.5 }, loss: 'huber' });
    const reference = curveFit('a * exp(-0.5 * x) + 1', data, { a: 1 }, { loss: 'huber' });
    expect(fit.parameterStatus).toEqual({ c: 'fixed', a: 'estimated', k: 'at-bound' });
    expect(fit.parameters.a).toBeCloseTo(reference.parameters.a, 6);
    expect(fit.standardErrors.a).toBeCloseTo(reference.standardErrors.a, 6);
  });

  test('converges beside a large fixed offset', () => {
    const fit = curveFit(model, { x, y: data.y.map((y) => y + 1e9) }, { ...START, c: 1e9 + 1 }, { fixed: ['c'] });
    expect(fit.status).toBe('converged');
    expect(fit.parameters.k).toBeCloseTo(curveFit(model, data, START, { fixed: ['c'] }).parameters.k, 3);
  });
});

test('a formula is not differentiated by a fixed parameter, whose slope may be infinite', () => {
  const fit = curveFit('sqrt(c) + a * x', { x: [1, 2], y: [2, 4] }, { c: 0, a: 1 }, { fixed: ['c'] });
  const reference = curveFit('a * x', { x: [1, 2], y: [2, 4] }, { a: 1 });
  expect([fit.parameters.a, fit.evaluations]).toEqual([2, reference.evaluations]);
});

test('messages count the fixed parameters too', () => {
  const model = (t, [a, b]) => (b === 1 ? a * t : NaN);
  expect(() => curveFit(model, data, [1, 1], { fixed: [0] })).toThrow('The derivative by start[1], by differences');
});

test('a callback that samples the derivatives by all parameters is refused', () => {
  const options = { fixed: ['c'], method: sampledGaussNewton({ rows: () => [] }) };
  expect(() => curveFit('a * exp(-k * x) + c', data, START, options)).toThrow('cannot go with fixed');
});
