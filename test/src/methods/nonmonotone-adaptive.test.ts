import { afterEach, describe, expect, test, vi } from 'vitest';
import { findRoot } from '../../../src/index.js';
import { nonmonotoneAdaptive } from '../../../src/methods.js';
import { SpectralModel } from '../../../src/solvers/trust-region/residuals/spectral-model.js';
import { helicalValley, powellBadlyScaled, powellSingular, rosenbrock, wood } from '../../problems/index.js';
import { countResidualRun } from '../../reproduce/residual-counts.js';
import { expectSolution } from '../../solutions.js';

const published = (problem, parameters) =>
  countResidualRun(findRoot, problem, nonmonotoneAdaptive({ scaled: false, memory: 5, ...parameters }), 1e-8, 1000);
const near = (numbers, digits) => numbers.map((value) => expect.closeTo(value, digits));

afterEach(() => void vi.restoreAllMocks());

describe('the published form', () => {
  test('derives each radius afresh, and accepts two rises', () => {
    const minimize = vi.spyOn(SpectralModel.prototype, 'minimize');
    const { path, iterations, values } = published(rosenbrock);
    const radii = minimize.mock.calls.map(([radius]) => radius);
    expect(radii[0]).toBeCloseTo(117.528, 3);
    expect(radii[radii.indexOf(radii[0] / 2 ** 7) + 1]).toBeCloseTo(28.5006, 4);
    expect(path[0]).toEqual(near([-0.694875, 0.233242], 6));
    const merits = path.map((x) => Math.hypot(...rosenbrock.residuals(x)) ** 2 / 2);
    expect(merits).toEqual(near([4.55155, 8.43286, 2.84295, 5.87293, 0], 5));
    expect([iterations, values]).toEqual([5, 12]);
  });

  test.each([
    [{ memory: 0 }, 12, 37],
    [{ reevaluate: true }, 5, 22],
    [{ model: 'bfgs' }, 59, 76],
    [{ rule: 'classical', memory: 0 }, 12, 17],
  ])('with %o takes %d iterations and %d calls', (parameters, iterations, values) => {
    expect(published(rosenbrock, parameters)).toMatchObject({ stopped: true, iterations, values });
  });

  test('cuts an exact Newton step by the exponent', () => {
    const linear = {
      start: [100, 100],
      residuals: (x) => [2 * x[0], x[1]],
      jacobian: () => [
        [2, 0],
        [0, 1],
      ],
    };
    expect(published(linear).path[0]).toEqual(near([64.887358, 88.083759], 6));
    expect(published(linear, { exponent: 1 }).iterations).toBe(1);
    expect(published(linear, { scaled: true }).iterations).toBe(1);
  });
});

describe.each([{}, { rule: 'classical' }, { model: 'bfgs' }])('with %o', (parameters) => {
  const method = nonmonotoneAdaptive(parameters);

  test.each([rosenbrock, helicalValley, wood])('solves $name, in any units', ({ residuals, start }) => {
    for (const unit of [1, 1e-9, 1e9]) {
      const result = findRoot((x) => residuals(x).map((r) => unit * r), start, { method });
      expect(result.status).toBe('converged');
      expect(result.residualNorm / unit).toBeLessThan(1e-9);
    }
  });

  test('solves fewer equations than unknowns', () => {
    const { status, x } = findRoot((x) => [x[0] ** 2 + x[1] ** 2 - 1], [2, 3], { method });
    expect([status, Math.hypot(...x)]).toEqual(['converged', expect.closeTo(1, 10)]);
  });

  test.each([0, 1])('does not take a minimum of ‖F‖ for a root, from %d', (start) => {
    expect(findRoot(([x]) => [x * x + 1], [start], { method }).status).toBe('stalled');
  });
});

test.each([powellBadlyScaled, powellSingular])('solves $name', ({ residuals, start }) => {
  const result = findRoot(residuals, start, { method: nonmonotoneAdaptive() });
  expect(result.status).toBe('converged');
  expect(result.residualNorm).toBeLessThan(1e-12);
});

test('does not crawl at a singular root from afar', () => {
  const start = powellSingular.start.map((x) => 100 * x);
  const result = findRoot(powellSingular.residuals, start, { method: nonmonotoneAdaptive(), maxIterations: 200 });
  expect(result.status).toBe('converged');
});

test('refuses what it cannot do', () => {
  const method = nonmonotoneAdaptive();
  expect(() => findRoot(rosenbrock.residuals, [0, 0], { lower: 0, method })).toThrow('Use levenbergMarquardt');
  expect(() => nonmonotoneAdaptive({ firstRadius: 1 })).toThrow('does not apply to the rule "adaptive"');
  expect(() => nonmonotoneAdaptive({ floor: 0 })).toThrow('floor of nonmonotoneAdaptive');
});

test.each([1, 1e-9, 1e9])(
  'a restart where the gradient is tiny keeps the unit of the radius, with F times %d',
  (unit) => {
    const F = ([x, y]) => [unit * Math.atan(x - 1), unit * (Math.atan(y + 2) + 0.1 * (x - 1))];
    const result = findRoot(F, [6, 4], { method: nonmonotoneAdaptive() });
    expectSolution(result, [1, -2]);
    expect(result.iterations).toBeLessThan(100);
  },
);
