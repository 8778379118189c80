import { describe, expect, test } from 'vitest';
import { findRoot } from '../../../src/index.js';
import { strscne } from '../../../src/methods.js';
import { chemicalSystems, kojimaShindo, threeq8 } from '../../problems/chemical.js';
import { countRootRun } from '../../reproduce/root-counts.js';

const published = (more?) => strscne({ scaled: false, boundedNewton: false, memory: 0, ...more });
const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

/** Solves, and keeps the iterates and the arguments of F. */
function solve(F, start, options?) {
  const [iterates, calls] = [[], []];
  const result = findRoot((x) => (calls.push(Array.from(x)), F(x)), start, {
    method: strscne(),
    ...options,
    onIteration: ({ x }) => void iterates.push(Array.from(x)),
  });
  return { ...result, x: Array.from(result.x), iterates, calls };
}

describe('the published form', () => {
  test('the region is wide towards a far bound and narrow towards a near one', () => {
    const jacobian = () => [
      [1, 0],
      [0, 1],
    ];
    const { iterates, diagnostics } = solve(([a, b]) => [a - 1, b - 1], [9, 0.01], {
      jacobian,
      lower: 0,
      method: published(),
    });
    expect(iterates[0]).toEqual(closeTo([6.00254909, 0.05121495], 7));
    expect(diagnostics.history[0].step).toBe('dogleg');
  });

  test('the Cauchy step replaces a Newton step that a bound has cut to nothing', () => {
    const run = (cauchyShare) =>
      solve(([a, b]) => [a - b * b, b - 1], [0.01, 3], {
        jacobian: ([, b]) => [
          [1, -2 * b],
          [0, 1],
        ],
        lower: 0,
        maxIterations: 3,
        method: published({ firstRadius: 100, cauchyShare }),
      });
    const { iterates, diagnostics } = run(0.1);
    expect(iterates[0]).toEqual(closeTo([0.09028712, 1.50124752], 7));
    expect(iterates[2]).toEqual(closeTo([1, 1], 8));
    expect(diagnostics.history[0].step).toBe('cauchy');
    expect(run(0).iterates[2]).toEqual(closeTo([0, 2.993], 3));
  });

  test('Threeq8 takes 6 iterations, and 9 without the scaling that the bounds give', () => {
    expect(countRootRun(threeq8, published(), 1e-8)[0]).toBe(6);
    expect(countRootRun({ ...threeq8, lower: -Infinity }, published(), 1e-8)[0]).toBe(9);
  });
});

describe.each([
  ['by default', strscne()],
  ['as published', published()],
])('%s', (_, method) => {
  test.each([...chemicalSystems, kojimaShindo(1), kojimaShindo(10)].map((p) => [p.name, p]))(
    'solves %s from strictly inside the bounds',
    (_, { residuals, start, lower, upper, roots }) => {
      const { status, x, iterates, calls } = solve(residuals, start, { lower, upper, method });
      const room = (point) => Math.min(...point.map((t, i) => Math.min(t - lower, (upper[i] ?? upper) - t)));
      expect(status).toBe('converged');
      expect(roots.some((root) => root.every((t, i) => Math.abs(x[i] - t) <= 1e-6 * t + 1e-12))).toBe(true);
      expect(Math.min(...[calls[0], ...iterates].map(room))).toBeGreaterThan(0);
      expect(Math.min(...calls.map(room))).toBeGreaterThanOrEqual(0);
    },
  );

  test.each([
    ['a simple root', ([a, b]) => [a + b * b - 4, a * a + b - 2 - 3 * a], [1, 3], { lower: 0 }, [0, 2]],
    ['a double root', ([a, b]) => [a * a, b - 2], [1, 3], { lower: 0 }, [0, 2]],
    ['a root at a large bound', ([a, b]) => [(a * b) / 1e6 - 2, b - 2], [1e5, 3], { upper: [1e6, 9] }, [1e6, 2]],
    ['a root that is the start', ([a, b]) => [a + b - 2, a - b + 2], [0, 2], { lower: 0 }, [0, 2]],
  ])('lands exactly on the bound that holds %s', (_, F, start, bounds, root) => {
    const { status, x } = solve(F, start, { ...bounds, method });
    expect({ status, x }).toEqual({ status: 'converged', x: [root[0], expect.closeTo(root[1], 10)] });
  });
});

test.each([0, 1e9])('a start on the bound %d, where F is not finite, is moved inside', (lower) => {
  const { status, x } = solve(([a]) => [Math.log((a - lower) / 5)], [lower], { lower });
  expect(status).toBe('converged');
  expect(x[0] - lower).toBeCloseTo(5, 5);
});

test.each([
  ['more equations', ([a, b]) => [a * a - 4, a * b - 6, b - 3], {}],
  ['fewer equations', ([a, b]) => [a * a + b * b - 13], {}],
  ['dependent equations', ([a, b]) => [a * b - 6, 2 * a * b - 12], {}],
  ['a fixed variable', ([a, b]) => [a * a - 4, a * b - 6], { lower: [0, 3], upper: [9, 3] }],
  ['a bound of 1e300', ([a, b]) => [a * a - 4, a * b - 6], { upper: 1e300 }],
])('takes %s', (_, F, bounds) => {
  const { status, residualNorm } = solve(F, [1, 1], { lower: 0, ...bounds });
  expect(status).toBe('converged');
  expect(residualNorm).toBeLessThan(1e-10);
});

test('the memory lets it cross a valley along which the monotone method creeps', () => {
  const statusWith = (memory) =>
    solve(([a, b]) => [a * b - 2e6, b - 2], [1, 3], { upper: [1e6, 9], maxIterations: 50, method: strscne({ memory }) })
      .status;
  expect([statusWith(undefined), statusWith(0)]).toEqual(['converged', 'iteration-limit']);
});

test('the units of x and F do not change the path', () => {
  const units = [2 ** -30, 2 ** 20, 1];
  const F = (x) => threeq8.residuals(x.map((t, i) => t / units[i])).map((value) => value * 2 ** -40);
  const { iterates } = solve(
    F,
    threeq8.start.map((t, i) => t * units[i]),
    { lower: 0 },
  );
  const plain = solve(threeq8.residuals, threeq8.start, { lower: 0 }).iterates;
  expect(iterates.map((x) => x.map((t, i) => t / units[i]))).toEqual(plain.map((x) => closeTo(x, 6)));
});

describe('diagnostics', () => {
  const rootless = ({ a, b }) => [a * a + 1, 3 * (b - 2)];

  test('give each iteration, and the Jacobian at a root', () => {
    const norms = [Math.hypot(Math.atan(5), 3)];
    const { diagnostics, iterations, evaluations } = findRoot(([a, b]) => [Math.atan(a), 3 * (b - 2)], [5, 1], {
      jacobian: ([a]) => [
        [1 / (1 + a * a), 0],
        [0, 3],
      ],
      method: published({ firstRadius: 100 }),
      onIteration: ({ value }) => void norms.push(value),
    });
    const { history, radiusReductions, singularValues } = diagnostics;
    expect(history.map(({ residualNorm }) => residualNorm)).toEqual(norms.slice(1));
    expect(history.map(({ residualRatio }) => residualRatio)).toEqual(
      closeTo(
        norms.slice(1).map((t, k) => t / norms[k]),
        12,
      ),
    );
    expect(radiusReductions).toBeGreaterThan(0);
    expect(radiusReductions).toBe(evaluations.function - 1 - iterations);
    expect(history.reduce((sum, step) => sum + step.radiusReductions, 0)).toBe(radiusReductions);
    expect(Array.from(singularValues)).toEqual(closeTo([3, 1], 10));
    expect(diagnostics.rank).toBe(2);
    expect(diagnostics).not.toHaveProperty('failure');
    expect(structuredClone(diagnostics)).toEqual(diagnostics);
  });

  test('show that a minimum that is no root has a singular Jacobian', () => {
    const { status, diagnostics } = findRoot(rootless, { a: 3, b: 1 }, { method: strscne() });
    expect(status).toBe('stalled');
    expect(Array.from(diagnostics.gradient)).toEqual(closeTo([0, 0], 5));
    expect(diagnostics).toMatchObject({ failure: 'local-minimum', rank: 1 });
    expect(Array.from(diagnostics.singularValues)).toEqual(closeTo([3, 0], 5));
  });

  test('show a bound that keeps the root out of reach', () => {
    const { x, diagnostics } = solve(([a, b]) => [a + 1, b - 2], [1, 1], {
      lower: 0,
      method: published({ firstRadius: 9 }),
    });
    expect(x).toEqual([0, expect.closeTo(2, 6)]);
    expect(diagnostics).toMatchObject({
      failure: 'blocked-by-bounds',
      rank: 2,
      scaledGradientNorm: expect.closeTo(0, 6),
    });
    expect(Array.from(diagnostics.gradient)).toEqual(closeTo([1, 0], 6));
    expect(diagnostics.history[0].stepBack).toBeCloseTo(0.5 * 0.99995, 6);
  });

  test('show a Jacobian that points the wrong way', () => {
    const { diagnostics } = solve(([a]) => [Math.abs(a - 1) + 1], [1], { jacobian: () => [[1]] });
    expect(diagnostics.failure).toBe('small-radius');
  });

  test.each([
    ['iteration-limit', { maxIterations: 2 }],
    ['evaluation-limit', { maxEvaluations: 7 }],
    ['stopped', { onIteration: ({ iteration }) => (iteration === 2 ? 'stop' : undefined) }],
  ])('are complete up to the end %s', (failure, options) => {
    const { diagnostics, iterations } = findRoot(threeq8.residuals, threeq8.start, { ...options, method: strscne() });
    expect(diagnostics.failure).toBe(failure);
    expect(diagnostics.history).toHaveLength(iterations);
    expect('gradient' in diagnostics).toBe(failure !== 'evaluation-limit');
  });

  test('belong to the best point when the last step has gone uphill', () => {
    const [F, slope] = [([a]) => [Math.atan(a) + Math.sin(3 * a) / 2], (a) => 1 / (1 + a * a) + 1.5 * Math.cos(3 * a)];
    const runs = Array.from({ length: 40 }, (_, k) =>
      solve(F, [2 + k / 4], { jacobian: ([a]) => [[slope(a)]], maxIterations: 3 }),
    );
    const uphill = runs.filter(({ diagnostics }) => diagnostics.history.at(-1).residualRatio > 1);
    expect(uphill.length).toBeGreaterThan(0);
    for (const { x, diagnostics } of uphill) expect(diagnostics.gradient[0]).toBeCloseTo(slope(x[0]) * F(x)[0], 12);
  });

  test('hold the spectrum when it is asked for', () => {
    const has = (spectrum, F) => 'rank' in findRoot(F, { a: 3, b: 1 }, { method: strscne({ spectrum }) }).diagnostics;
    const solvable = ({ a, b }) => [a - 1, b];
    expect([has('failure', solvable), has('failure', rootless), has('never', rootless)]).toEqual([false, true, false]);
  });

  test('pass through the default with bounds, and belong to the returned point', () => {
    const result = findRoot(rootless, { a: 3, b: 1 }, { lower: -100 });
    expect(result.method).toBe('strscne+levenbergMarquardt+undampedNewton');
    expect(result.diagnostics).toMatchObject({ failure: 'local-minimum', rank: 1 });
    const alone = findRoot(rootless, { a: 3, b: 1 }, { lower: -100, method: strscne() });
    expect(result.diagnostics.history).toEqual(alone.diagnostics.history.slice(0, result.diagnostics.history.length));
    expect(result.diagnostics.history.length).toBeGreaterThan(0);
  });
});

test.each([{ firstRadius: 'large' }, { firstRadius: 0 }, { stepBack: 1 }, { insetShare: 0 }, { spectrum: 'some' }])(
  'refuses %o',
  (given) => {
    expect(() => strscne(given)).toThrow(new RegExp(`^${Object.keys(given)[0]} of strscne`));
  },
);
