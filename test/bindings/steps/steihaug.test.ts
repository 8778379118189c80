import { describe, expect, it } from 'vitest';
import { LimitedMemoryBfgs } from '../../../bindings/steps/limited-memory-bfgs.js';
import { DenseOperator } from '../../../bindings/steps/operator.js';
import { SteihaugCg } from '../../../bindings/steps/steihaug.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import {
  apply,
  decrease,
  diagonal,
  dot,
  entries,
  expectClose,
  forSizes,
  magnitude,
  matrixOf,
  norm,
  plus,
  randomBasis,
  randomDefinite,
  randomVector,
  scaled,
  times,
  vectorOf,
  withSpectrum,
  solveByCg,
} from './support.js';

function solve(b, g, radius, tolerance = 1e-12, maxProducts = 200) {
  return withWorkspace((workspace) => {
    const cg = new SteihaugCg(workspace, g.length);
    const step = vectorOf(workspace, g);
    const operator = new DenseOperator(matrixOf(workspace, b));
    const report = solveByCg(cg, operator, vectorOf(workspace, g), radius, tolerance, maxProducts, step);
    return { ...report, step: entries(step), residualRatio: cg.residualRatio, direction: entries(cg.direction) };
  });
}

/** The state after each product, which `multiply(direction, count)` supplies. */
function iterates(multiply, g, radius) {
  return withWorkspace((workspace) => {
    const cg = new SteihaugCg(workspace, g.length);
    const step = workspace.vector(g.length);
    const states = [];
    let wanted = cg.start(vectorOf(workspace, g), radius, 1e-12, 200, step);
    while (wanted) {
      cg.product.values.set(multiply(entries(cg.direction), states.length));
      wanted = cg.advance();
      states.push({ ...cg.report, step: entries(step), residualRatio: cg.residualRatio });
    }
    expect(cg.advance()).toBe(false);
    return states;
  });
}

const randomIndefinite = (random, n) =>
  withSpectrum(
    randomVector(random, n).map((x) => x + 0.7),
    randomBasis(random, n),
  );

describe('SteihaugCg', () => {
  it('solves Bs = −g inside the region', () =>
    forSizes(21, (n, random) => {
      const [b, g] = [randomDefinite(random, n), randomVector(random, n)];
      const result = solve(b, g, random() < 0.5 ? Infinity : 1e300);
      expectClose(apply(b, result.step), times(-1, g), 1e-11);
      expect(result).toMatchObject({ onBoundary: false, negativeCurvature: false, multiplier: 0 });
    }));

  it('reports every iterate, each longer and lower than the last, and ends as one call does', () =>
    forSizes(21, (n, random) => {
      const [b, g, radius] = [randomIndefinite(random, n), randomVector(random, n), 5 * magnitude(random, 1.5)];
      const states = iterates((direction) => apply(b, direction), g, radius);
      states.forEach((state, k) => {
        expectClose(state.length, norm(state.step), 1e-14);
        expectClose(state.predictedDecrease, decrease(b, g, state.step), 1e-10);
        expectClose(state.residualRatio, norm(plus(g, 1, apply(b, state.step))) / norm(g), 1e-12, 1 + state.length);
        expect(state.length).toBeGreaterThan((states[k - 1]?.length ?? 0) * (1 - 1e-9));
        expect(state.predictedDecrease).toBeGreaterThanOrEqual(states[k - 1]?.predictedDecrease ?? 0);
      });
      const last = states.at(-1);
      if (last.onBoundary) expectClose(last.length, radius, 1e-14);
      else expect(last.residualRatio).toBeLessThanOrEqual(1e-12);
      expectClose(solve(b, g, radius).step, last.step, 1e-8);
    }));

  it('does not depend on the units of f or of x', () =>
    forSizes(9, (n, random) => {
      const [b, g, radius] = [randomIndefinite(random, n), randomVector(random, n), magnitude(random, 2)];
      const [f, x] = [magnitude(random, 100), magnitude(random, 100)];
      const plain = solve(b, g, radius);
      const rescaled = solve(scaled(f / x / x, b), times(f / x, g), radius * x);
      expectClose(rescaled.step, times(x, plain.step), 1e-8);
      expectClose(rescaled.predictedDecrease, f * plain.predictedDecrease, 1e-8);
    }));

  it('applies a limited-memory matrix', () =>
    forSizes(15, (n, random, workspace) => {
      const [model, cg] = [new LimitedMemoryBfgs(workspace, n, 3), new SteihaugCg(workspace, n)];
      const [s, step, newton] = [randomVector(random, n), workspace.vector(n), workspace.vector(n)];
      model.update(vectorOf(workspace, s), vectorOf(workspace, apply(randomDefinite(random, n), s)));
      const g = vectorOf(workspace, randomVector(random, n));
      solveByCg(cg, model, g, Infinity, 1e-13, 20, step);
      model.solve(g, newton);
      expectClose(entries(step), times(-1, entries(newton)), 1e-10);
    }));

  it('follows negative curvature to the boundary, or stops before it if there is none', () => {
    const [b, g] = [diagonal([4, -1]), [1, 0.5]];
    expect(solve(b, g, 10)).toMatchObject({ onBoundary: true, negativeCurvature: true });
    const result = solve(b, g, Infinity);
    expect(result).toMatchObject({ onBoundary: false, negativeCurvature: true });
    expectClose(result.step, times(-1 / 3, g), 1e-15);
    expect(dot(result.direction, apply(b, result.direction))).toBeLessThan(0);
  });

  it('keeps to its tolerance and its budget, and ends with neither', () => {
    const [b, g] = [diagonal([1, 2, 3]), [1, 1, 1]];
    expectClose(solve(b, g, 10, 0.5).step, times(-0.5, g), 1e-15);
    expectClose(solve(b, g, 10, 0, 1).step, times(-0.5, g), 1e-15);
    expect(solve(b, g, 10, 0, 0).step).toEqual([0, 0, 0]);
    expectClose(solve(b, g, 10, 0, Infinity).step, [-1, -1 / 2, -1 / 3], 1e-15);
  });

  it('takes g = 0 and extreme radii', () => {
    const b = diagonal([0, 0]);
    expect(solve(b, [0, 0], 1)).toMatchObject({ step: [0, 0], predictedDecrease: 0, residualRatio: 0 });
    for (const radius of [0, 1e-300, 1e300])
      expectClose(solve(b, [3, 4], radius).step, times(radius, [-0.6, -0.8]), 1e-15);
  });

  it.each([NaN, Infinity])('ends on %d', (bad) => {
    const [b, g] = [diagonal([1, 2]), [3, 4]];
    const failingAt = (count) => (direction, k) => (k === count ? [bad, 0] : apply(b, direction));
    const [first] = iterates(failingAt(0), g, 10);
    expectClose(first.step, [-6, -8], 1e-15);
    expect(first).toMatchObject({ onBoundary: true, negativeCurvature: false, predictedDecrease: 50 });
    expect(iterates(failingAt(0), g, Infinity)).toMatchObject([{ step: [0, 0] }]);
    const later = iterates(failingAt(1), g, 10);
    expect(later).toEqual([later[0], later[0]]);
    expect(solve(b, [bad, 1], 1)).toMatchObject({ step: [0, 0], predictedDecrease: NaN });
  });
});
