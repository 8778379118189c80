import { describe, expect, test } from 'vitest';
import { arenaUsage } from '../../../bindings/arena.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { curveFit, leastSquares, leastSquaresAsync } from '../../../src/index.js';
import { lmls } from '../../../src/methods.js';
import { PointStore } from '../../../src/solvers/randomized/point-store.js';
import * as problems from '../../problems/index.js';
import { blackBoxes } from '../../problems/sampled.js';

const strictlyConvex = blackBoxes['Strictly convex'];
const changed = (from, to) => [...from.keys()].filter((i) => from[i] !== to[i]);

function pointsTried({ residuals, start }, parameters, maxEvaluations) {
  const points = [];
  leastSquares((x) => (points.push(x), residuals(x)), start, { method: lmls(parameters), maxEvaluations });
  return points;
}

describe('the mechanism', () => {
  test('each step moves one set of coordinates, and the sets of a sweep partition them', () => {
    const points = pointsTried(strictlyConvex(1000), { subspaceSize: 10, scaled: false }, 1101);
    const moved = [];
    for (let at = 0; at < 1100; at += 11) {
      const set = points.slice(at + 1, at + 11).flatMap((point) => changed(points[at], point));
      expect(set).toHaveLength(10);
      expect(changed(points[at], points[at + 11])).toEqual(set);
      moved.push(...set);
    }
    expect(new Set(moved).size).toBe(1000);
  });

  test('the seed decides the sets', () => {
    const run = (seed) => pointsTried(strictlyConvex(30), { subspaceSize: 5, seed }, 40);
    expect(run(1)).toEqual(run(1));
    expect(run(1)).not.toEqual(run(2));
  });

  test.each([
    [false, [12 / 11, 13 / 6]],
    [true, [0, 0]],
  ])('the Broyden-like point of linear residuals, printed: %s, is %j', (isPrinted, expected) => {
    withWorkspace((workspace) => {
      const store = new PointStore(workspace, 3, 2, 10, isPrinted);
      const [x, outputs] = [workspace.vector(2), workspace.vector(3)];
      for (const [a, b] of [
        [0, 0],
        [1, 0],
        [0, 1],
      ]) {
        x.values.set([a, b]);
        outputs.values.set([a + 2 * b - 5, 3 * a - b - 1, a + b - 4]);
        store.add({ x, outputs, value: outputs.dot(outputs) / 2 });
      }
      store.combine(x);
      expected.forEach((entry, j) => expect(x.values[j]).toBeCloseTo(entry, 12));
    });
  });

  test('the radius follows the root of the reference, which lets f rise', () => {
    const { residuals, start } = problems.rosenbrock;
    const points = pointsTried(problems.rosenbrock, { scaled: false }, 11);
    const distance = (a, b) => Math.hypot(points[a - 1][0] - points[b - 1][0], points[a - 1][1] - points[b - 1][1]);
    expect(distance(1, 5)).toBeCloseTo(1.73925, 5);
    expect(distance(1, 6)).toBeCloseTo(0.869626, 5);
    expect(distance(6, 9)).toBeCloseTo(1.42398, 5);

    const steps = (reference) => {
      const seen = [];
      const onIteration = ({ value, evaluations }) => void seen.push([evaluations.function, value / 2]);
      leastSquares(residuals, start, { method: lmls({ scaled: false, reference }), onIteration });
      return seen;
    };
    expect(steps('capped').slice(0, 2)).toEqual([
      [6, expect.closeTo(4.12176, 4)],
      [11, expect.closeTo(7.06292, 4)],
    ]);
    const monotone = steps('monotone').map(([, value]) => value);
    expect(monotone).toEqual(monotone.toSorted((a, b) => b - a));
  });

  test('memory is linear in n, through to the confirmation', () => {
    const n = 1500;
    const residuals = (x) => x.map((entry, i) => entry * entry - 1 - i / n);
    const before = arenaUsage().bytes;
    let most = 0;
    const watched = (x) => ((most = Math.max(most, arenaUsage().bytes - before)), residuals(x));
    const result = leastSquares(watched, Array(n).fill(1.2), { method: lmls({ subspaceSize: 10 }) });
    expect(result.status).toBe('converged');
    expect(result.x[n / 2]).toBeCloseTo(Math.sqrt(1.5), 12);
    expect(most).toBeLessThan((8 * n * n) / 4);
  }, 30_000);
});

describe('at its defaults', () => {
  const { rosenbrock, powellBadlyScaled, brownBadlyScaled, meyer, bard, wood, brownDennis, osborne2 } = problems;
  test.each([rosenbrock, powellBadlyScaled, brownBadlyScaled, meyer, bard, wood, brownDennis, osborne2])(
    'solves $name',
    (problem) => {
      const { status, sumOfSquares } = leastSquares(problem.residuals, problem.start, { method: lmls() });
      expect(status).toBe('converged');
      expect(problems.reachesKnownMinimum(problem, sumOfSquares)).toBe(true);
    },
  );

  test.each([1, 1e-9, 1e9])('small sets reach a minimum with residuals, in units of %d', async (unit) => {
    const system = problems.broydenTridiagonal(12);
    const inUnits = (x) => x.map((entry, j) => (j % 2 ? entry / unit : entry));
    const residuals = (x) => [...system.residuals(inUnits(x)), ...inUnits(x)].map((r) => r * unit);
    const start = system.start.map((entry, j) => (j % 2 ? entry * unit : entry));
    const method = lmls({ subspaceSize: 5 });
    const [result, expected] = [leastSquares(residuals, start, { method }), leastSquares(residuals, start)];
    expect(result.status).toBe('converged');
    result.x.forEach((entry, j) => expect(entry / expected.x[j]).toBeCloseTo(1, 7));
    expect(await leastSquaresAsync(async (x) => residuals(x), start, { method })).toEqual(result);
  });

  test.each([0, 1, 2])('small sets do not run off along a null space, seed %d', (seed) => {
    for (const { residuals, start, minima } of [problems.linearRank1(10), problems.linearRank1WithZeros(10)]) {
      const { sumOfSquares } = leastSquares(residuals, start, { method: lmls({ subspaceSize: 3, seed }) });
      expect(sumOfSquares).toBeCloseTo(minima[0], 8);
    }
  });

  test('small sets get the last digits of a coupled problem', () => {
    const { status, x } = leastSquares(wood.residuals, wood.start, { method: lmls({ subspaceSize: 3 }) });
    expect(status).toBe('converged');
    expect(x[0]).toBeCloseTo(1, 12);
  });

  test('small sets take their columns from a supplied Jacobian', () => {
    const { residuals, start, jacobian } = problems.broydenTridiagonal(12);
    const result = leastSquares(residuals, start, { jacobian, method: lmls({ subspaceSize: 5 }) });
    expect(result.status).toBe('converged');
    expect(result.evaluations.function).toBeLessThan(2 * result.iterations);
  });

  test('small sets reach the minimum of a robust loss', () => {
    const residuals = ([a, b]) => [-2, -1, 0, 1, 2, 3].map((t) => a + b * t - (t === 1 ? 40 : 2 * t + 1));
    const [result, expected] = [lmls({ subspaceSize: 1 }), undefined].map((method) =>
      leastSquares(residuals, [0, 0], { loss: 'softL1', method }),
    );
    expect(result.status).toBe('converged');
    result.x.forEach((entry, j) => expect(entry).toBeCloseTo(expected.x[j], 6));
  });

  test('a fit with small sets has its standard errors', () => {
    const data = { x: [-3, -2, -1, 0, 1, 2, 3], y: [1.97, 1.98, 1.99, 2, 2.01, 2.02, 2.03] };
    const fit = curveFit((x, [a, b]) => a + b * x * x, data, [1, 1], { method: lmls({ subspaceSize: 1 }) });
    expect(fit.status).toBe('converged');
    expect([...fit.standardErrors]).toEqual([expect.closeTo(0.013662601, 8), expect.closeTo(0.0025819889, 8)]);
  });
});

test('bounds and bad parameters are refused', () => {
  expect(() => leastSquares((x) => x, [1], { lower: 0, method: lmls() })).toThrow(/bounds. Use levenbergMarquardt/);
  expect(() => lmls({ seed: 0.5 })).toThrow(/seed of lmls must be a whole number/);
  expect(() => lmls({ subspaceSize: 0 })).toThrow(RangeError);
});
