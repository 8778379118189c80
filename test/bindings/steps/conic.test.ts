import { describe, expect, it } from 'vitest';
import { ConicSolver } from '../../../bindings/steps/conic.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { apply, dot, entries, expectClose, forSizes, magnitude, matrixOf, norm, plus } from './support.js';
import { randomMatrix, randomVector, range, scaled, times, transpose, vectorOf } from './support.js';

const MARGIN = 1e-5;

function solve(method, { r, g, a, radius }) {
  return withWorkspace((workspace) => {
    const [gradient, horizon, step] = [g, a, g].map((values) => vectorOf(workspace, values));
    const solver = new ConicSolver(workspace, { factor: matrixOf(workspace, r), gradient, horizon });
    const report = method === 'dogleg' ? solver.dogleg(radius, step) : solver.alternate(MARGIN, radius, step);
    return { ...report, step: entries(step) };
  });
}

function conic({ r, g, a }, s) {
  const w = times(1 / (1 - dot(a, s)), s);
  return dot(g, w) + norm(apply(r, w)) ** 2 / 2;
}

function randomProblem(random, n) {
  const r = randomMatrix(random, n, n).map((row, i) =>
    row.map((entry, j) => (j < i ? 0 : j > i ? entry : 1 + random())),
  );
  const [g, a] = range(2).map(() => times(magnitude(random, 1), randomVector(random, n)));
  return { r, g, a, radius: magnitude(random, 1) };
}

/** The factor of [[2, 1], [1, 3]]. */
const r = [
  [Math.SQRT2, Math.SQRT1_2],
  [0, Math.sqrt(2.5)],
];

describe('the alternating step', () => {
  it.each([
    ['takes both turns', [0.5, 0], [-1, 1], 1, [0.4, -0.4], 0.625],
    ['ends on the boundary along a', [0.5, 0], [-4, 1], 1, [1, 0], 4],
    ['goes beyond the pole', [1, 0], [4, 1], 3, [2, -1 / 3], 25 / 6],
    ['is the quadratic dogleg if aᵀg = 0', [1, 0], [0, 1], 1, [0.2, -0.4], 0.2],
    ['is the quadratic dogleg if a = 0', [0, 0], [-1, 1], 1.5, [0.8, -0.6], 0.7],
  ])('%s', (_, a, g, radius, step, predictedDecrease) => {
    const result = solve('alternate', { r, g, a, radius });
    expectClose(result.step, step, 1e-14);
    expectClose(result.predictedDecrease, predictedDecrease, 1e-14);
  });

  it('is never worse along a than a fine grid, and keeps away from the pole', () =>
    forSizes(
      5,
      (n, random) => {
        const problem = randomProblem(random, n);
        const { a, radius } = problem;
        const axis = times(1 / norm(a), a);
        const { step } = solve('alternate', problem);
        const onAxis = (along) => conic(problem, times(along, axis));
        const best = Math.min(...range(401).map((k) => onAxis(radius * (k / 200 - 1))));
        expect(onAxis(dot(step, axis))).toBeLessThanOrEqual(best + 1e-9 * Math.abs(best));
        expect(Math.abs(1 - dot(a, step))).toBeGreaterThan(0.999 * MARGIN);
      },
      500,
    ));

  it('stops at the margin on either side of the pole', () => {
    const inOneVariable = (g) => solve('alternate', { r: [[1]], g: [g], a: [1], radius: 2 }).step;
    expectClose(inOneVariable(-1e9), [1 - MARGIN], 1e-15);
    expectClose(inOneVariable(1e9), [1 + MARGIN], 1e-15);
  });

  it('minimizes across a where the region allows', () =>
    forSizes(9, (n, random) => {
      const problem = { ...randomProblem(random, n), radius: 1e9 };
      const { r, g, a } = problem;
      const { step } = solve('alternate', problem);
      const gradient = plus(g, 1 / (1 - dot(a, step)), apply(transpose(r), apply(r, step)));
      expectClose(gradient, times(dot(gradient, a) / dot(a, a), a), 1e-9, norm(g));
    }));
});

describe('the conic dogleg', () => {
  it('takes the conic Newton point if that is inside', () => {
    expectClose(solve('dogleg', { r, g: [-1, 1], a: [0.5, 0], radius: 1 }).step, [4 / 7, -3 / 7], 1e-14);
  });

  it('passes through the conic Cauchy point', () => {
    // gᵀg = 2, gᵀBg = 3 and aᵀg = −0.5 put it at −g/2.
    const point = plus([0.5, -0.5], 0.5, [4 / 7 - 0.5, 0.5 - 3 / 7]);
    expectClose(solve('dogleg', { r, g: [-1, 1], a: [0.5, 0], radius: Math.SQRT1_2 - 1e-9 }).step, [0.5, -0.5], 1e-8);
    expectClose(solve('dogleg', { r, g: [-1, 1], a: [0.5, 0], radius: norm(point) }).step, point, 1e-10);
  });
});

describe.each(['alternate', 'dogleg'])('%s', (method) => {
  it('stays in the region and reports its decrease, in any units', () =>
    forSizes(
      9,
      (n, random) => {
        const problem = randomProblem(random, n);
        const { r, g, a, radius } = problem;
        const [f, x] = [magnitude(random, 80), magnitude(random, 80)];
        const inUnits = { r: scaled(Math.sqrt(f) / x, r), g: times(f / x, g), a: times(1 / x, a), radius: x * radius };
        const result = solve(method, inUnits);
        const step = times(1 / x, result.step);
        expectClose(step, solve(method, problem).step, 1e-9);
        expectClose(result.length, x * norm(step), 1e-14);
        expect(norm(step)).toBeLessThanOrEqual(radius * (1 + 1e-12));
        expect(result.onBoundary).toBe(norm(step) > radius * (1 - 1e-12));
        expect(result.predictedDecrease).toBeGreaterThan(0);
        expectClose(result.predictedDecrease, -f * conic(problem, step), 1e-8);
      },
      1000,
    ));

  it('takes g = 0, and refuses NaN', () => {
    const report = (g, a) => solve(method, { r, g, a, radius: 1 });
    expect(report([0, 0], [1, 0])).toMatchObject({ length: 0, predictedDecrease: 0 });
    expect(report([NaN, 1], [1, 0])).toMatchObject({ step: [0, 0], predictedDecrease: NaN });
    expect(report([1, 1], [NaN, 0])).toMatchObject({ step: [0, 0], predictedDecrease: NaN });
  });
});
