import { describe, expect, it } from 'vitest';
import { minimize } from '../../../src/index.js';
import * as methods from '../../../src/methods.js';
import { dot, entries, expectClose, plus, times } from '../../bindings/steps/support.js';
import { boundedProblems } from '../../problems/bounded.js';
import { hs, PUBLISHED, run } from '../../reproduce/papers/conic-affine-scaling.js';
import { testFairSet } from './solves.js';

const { conicAffineScaling } = methods;

/** The result, and the points at which f was called. */
function solve({ value, start, gradient, lower, upper }, method, options = {}) {
  const points = [];
  const spied = (x) => (points.push(Array.from(x)), value(x));
  return { ...minimize(spied, start, { gradient, lower, upper, method, ...options }), points };
}

describe('the mechanism of conicAffineScaling', () => {
  const conic = {
    start: [1],
    lower: 0,
    value: ([x]) => (x / (1 + x) - 0.75) ** 2,
    gradient: ([x]) => [(2 * (x / (1 + x) - 0.75)) / (1 + x) ** 2],
  };
  const uncapped = (parameters) => conicAffineScaling({ ...PUBLISHED, horizonLimit: Infinity, ...parameters });

  it('reaches the minimum of a conic function with its second step', () => {
    const { points } = solve(conic, uncapped());
    expect(points.slice(0, 3)).toEqual([[1], [1.125], [expect.closeTo(3, 9)]]);
    expect(run(conic, uncapped())).toMatchObject({ values: 3, gradients: 3 });
  });

  it('does not with the printed sign of b, with a quadratic model, or with the limit on b', () => {
    const second = (parameters) => solve(conic, uncapped(parameters)).points[2][0];
    expect(second({ interpolates: false })).toBeCloseTo(1.80319, 5);
    expect(second({ horizon: 'none' })).toBeCloseTo(1.57234, 5);
    expect(run(conic, uncapped({ horizon: 'none' }))).toMatchObject({ values: 11, gradients: 11 });
    // The step 1.875 is w/(1 − bw) with b = 8/17. At the radius 10, the limit leaves b = 0.05.
    const w = 1.875 / (1 + (1.875 * 8) / 17);
    expect(second({ horizonLimit: 0.5 })).toBeCloseTo(1.125 + w / (1 - 0.05 * w), 9);
  });

  it('has a model that gives back the last f and its gradient', () => {
    const checked = [];
    const model = (context) => {
      const inner = methods.conicBfgs({ horizon: 'gradient', rescale: false, damped: false })(context);
      const [w, product] = [context.vector(), context.vector()];
      const update = inner.update.bind(inner);
      inner.update = (step, change, trial) => {
        update(step, change, trial);
        const [s, g, a] = [step, context.gradient, inner.horizon].map(entries);
        const last = plus(g, -1, entries(change));
        const beta = 1 + dot(a, s);
        if (beta === 1 || checked.length === 15 || beta * dot(g, s) <= beta ** 3 * dot(last, s)) return;
        w.values.set(times(-1 / beta, s));
        inner.multiply(w, product);
        const slope = plus(g, 1, entries(product));
        const value = context.value + dot(g, entries(w)) + w.dot(product) / 2;
        const gradient = times(1 / beta, plus(slope, dot(slope, entries(w)), a));
        checked.push([value, context.value + trial.decrease, gradient, last]);
      };
      return inner;
    };
    const step = methods.affineScalingStep({ horizonLimit: Infinity });
    solve(hs(1), methods.trustRegion({ model, step, scaled: false }));
    expect(checked).toHaveLength(15);
    for (const [value, lastValue, gradient, lastGradient] of checked) {
      expectClose(value, lastValue, 1e-10);
      expectClose(gradient, lastGradient, 1e-10);
    }
  });

  it('moves at every iteration, by a search along a rejected step, and lets f rise', () => {
    const trace = (parameters) => {
      const steps = [];
      const onIteration = ({ x, value, evaluations }) => void steps.push({ x, value, calls: evaluations.function });
      const method = conicAffineScaling({ ...PUBLISHED, ...parameters });
      const { points } = solve(hs(38), method, { onIteration, maxIterations: 50 });
      const rises = steps.filter(({ value }, k) => value > steps[k - 1]?.value).length;
      // For each iteration of several calls, how far its last trial is from being its first, halved once for each call.
      const misses = steps.slice(1).flatMap(({ x, calls }, k) => {
        const from = steps[k];
        const stepTo = (point) => plus(Array.from(point), -1, Array.from(from.x));
        const halved = times(0.5 ** (calls - from.calls - 1), stepTo(points[from.calls]));
        return calls - from.calls > 1 ? [Math.hypot(...plus(stepTo(x), -1, halved))] : [];
      });
      return { rises, misses };
    };
    const { rises, misses } = trace({ average: 'discounted' });
    expect(rises).toBeGreaterThan(3);
    expect(misses.length).toBeGreaterThan(1);
    expect(Math.max(...misses)).toBeLessThan(1e-14);
    const monotone = trace({ weight: 0, lineSearch: false });
    expect(monotone.rises).toBe(0);
    expect(Math.max(...monotone.misses)).toBeGreaterThan(1e-3);
  });

  it('approaches an active bound from the inside, and ends on it', () => {
    const { points, x, status } = solve(hs(2), conicAffineScaling(PUBLISHED));
    expect(points[0]).toEqual([-2, 2]);
    expect(points.slice(0, 10).every((point) => point[1] > 1.5)).toBe(true);
    expect([status, ...x]).toEqual(['converged', expect.closeTo(-1.221026, 6), 1.5]);
  });

  it('moves a start inward only if asked, by at most a quarter of the range', () => {
    const problem = { value: (x) => dot(x, x), start: [0, 9, 2, 0.5], lower: [0, 0, 2, 0], upper: [9, 1, 2, 1] };
    expect(solve(problem, conicAffineScaling()).points[0]).toEqual([0, 1, 2, 0.5]);
    expect(solve(problem, conicAffineScaling({ inset: 0.5 })).points[0]).toEqual([0.5, 0.75, 2, 0.5]);
  });
});

describe('conicAffineScaling', () => {
  testFairSet(conicAffineScaling(), ['gradient']);

  // In their boxes, the minima of these lie at infinity.
  const small = boundedProblems.filter(({ name, start }) => start.length <= 12 && !/^(Bard|Biggs)/.test(name));
  it.each(['ball', 'ellipsoid'])(
    'ends exactly on the active bounds of the small bounded problems, in a %s',
    (region) => {
      for (const problem of small) {
        const { status, x, value } = solve(problem, conicAffineScaling({ region }));
        const slopes = Array.from(problem.gradient(x), (slope, i) =>
          x[i] === (slope > 0 ? problem.lower : problem.upper)[i] ? 0 : Math.abs(slope),
        );
        const size = Math.max(1, Math.abs(value), ...problem.gradient(problem.start).map(Math.abs));
        expect([problem.name, status, Math.max(...slopes) <= 1e-6 * size]).toEqual([problem.name, 'converged', true]);
      }
    },
  );

  it('ends exactly on a bound even if rounding makes f lower beside it', () => {
    const value = ([x]) => (x > 0 && x < 1e-9 ? 1 - 1e-16 : 1 + x);
    expect(
      solve({ value: ([x]) => value([x - 1]), gradient: () => [1], start: [2], lower: 1 }, conicAffineScaling()).x[0],
    ).toBe(1);
  });

  it('takes a bound of 1e300 for none', () => {
    const { value, start, gradient } = hs(1);
    const { x, iterations } = solve({ value, start, gradient, lower: -1e300, upper: 1e300 }, conicAffineScaling());
    expectClose(Array.from(x), [1, 1], 1e-7);
    expect(iterations).toBeLessThan(60);
  });

  it.each([
    { region: 'box' },
    { horizonLimit: 0 },
    { inset: -1 },
    { weight: 2 },
    { selfScaling: 0 },
    { mostCorrections: 0.5 },
  ])('names the fault in %o', (parameters) => {
    expect(() => conicAffineScaling(parameters)).toThrow(`${Object.keys(parameters)[0]} of conicAffineScaling`);
  });
});
