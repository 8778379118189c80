import { describe, expect, it } from 'vitest';
import { Dogleg } from '../../../bindings/steps/dogleg.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { apply, decrease, dot, entries, expectClose, forSizes, magnitude, norm, plus } from './support.js';
import { randomDefinite, randomVector, times, vectorOf } from './support.js';

function solve(g, newton, curvature, radius) {
  return withWorkspace((workspace) => {
    const step = vectorOf(workspace, g);
    const dogleg = new Dogleg(workspace, g.length);
    const report = dogleg.solve(vectorOf(workspace, g), vectorOf(workspace, newton), curvature, radius, step);
    return { ...report, step: entries(step) };
  });
}

describe('Dogleg', () => {
  it('finds the point of the path that has the length of the radius, in any units', () =>
    forSizes(13, (n, random) => {
      const [b, newton] = [randomDefinite(random, n), randomVector(random, n)];
      const g = times(-1, apply(b, newton));
      const curvature = dot(g, apply(b, g)) / dot(g, g);
      const cauchy = times(-1 / curvature, g);
      const [f, x] = [magnitude(random, 100), magnitude(random, 100)];
      const inUnits = (radius) => solve(times(f / x, g), times(x, newton), (curvature * f) / x / x, radius * x);

      for (const point of [times(random(), cauchy), plus(cauchy, random(), plus(newton, -1, cauchy))]) {
        const result = inUnits(norm(point));
        expectClose(result.step, times(x, point), 1e-11);
        expectClose(result.length, x * norm(point), 1e-14);
        expectClose(result.predictedDecrease, f * decrease(b, g, point), 1e-11);
        if (n > 1) expect(result.onBoundary).toBe(true);
      }
      for (const result of [inUnits(1.01 * norm(newton)), inUnits(Infinity)]) {
        expect(result).toMatchObject({ step: times(x, newton), onBoundary: false });
        expectClose(result.predictedDecrease, f * decrease(b, g, newton), 1e-12);
      }
    }));

  it('reaches the boundary from a Newton point that is very far', () => {
    const result = solve([1, 1], [-1, -1e300], 0.5, 10);
    expectClose(result.step, [-2, -Math.sqrt(96)], 1e-15);
    expectClose(result.predictedDecrease, Math.sqrt(96), 1e-15);
  });

  it('stops at the Cauchy point without a finite Newton point', () => {
    expect(solve([2, 0], [NaN, 0], 4, 10)).toMatchObject({ length: 0.5, predictedDecrease: 0.5, onBoundary: false });
    expect(solve([2, 0], [Infinity, 0], 0, 10)).toMatchObject({ length: 10, predictedDecrease: 20, onBoundary: true });
  });

  it('takes g = 0, a tiny radius and NaN', () => {
    expect(solve([0, 0], [0, 0], NaN, 1)).toMatchObject({ step: [0, 0], predictedDecrease: 0 });
    expectClose(solve([3, 4], [-3, -4], 1, 1e-300).step, [-0.6e-300, -0.8e-300], 1e-15);
    expect(solve([NaN, 1], [1, 1], 1, 5)).toMatchObject({ step: [0, 0], predictedDecrease: NaN });
    expect(solve([1, 1], [-1, -1], 1, NaN)).toMatchObject({ step: [0, 0], predictedDecrease: NaN });
  });
});
