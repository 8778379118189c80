import { describe, expect, test } from 'vitest';
import { AffineScalingSolver } from '../../../bindings/steps/affine-scaling.js';
import { Box } from '../../../bindings/steps/box.js';
import * as support from './support.js';

const { apply, dot, entries, expectClose, forSizes, magnitude, norm, randomVector, range, times } = support;

function setUp(n, random, workspace, room) {
  const r = range(n).map((i) => randomVector(random, n).map((entry, j) => (j < i ? 0 : j > i ? entry : 2 + entry)));
  const [g, a] = [randomVector(random, n), randomVector(random, n)];
  const [lower, upper] = [-1, 1].map((sign) => g.map(() => sign * room()));
  const box = new Box(workspace, n);
  const [gradient, horizon, step] = [g, a, g].map((values) => support.vectorOf(workspace, values));
  const solver = new AffineScalingSolver(workspace, { factor: support.matrixOf(workspace, r), gradient, horizon }, box);
  box.lower.values.set(lower);
  box.upper.values.set(upper);
  const distances = g.map((slope, i) => (slope > 0 ? -lower[i] : upper[i]));
  return { r, g, a, lower, upper, distances, solver, step };
}

describe.each([false, true])('with a region that the bounds shape: %s', (shapesRegion) => {
  test('the step is inside the box and the region, and predicts the decrease of the conic model', () => {
    forSizes(12, (n, random, workspace) => {
      const room = () => [0, Infinity, magnitude(random, 3), magnitude(random, 1)][Math.floor(4 * random())];
      const { r, g, a, lower, upper, distances, solver, step } = setUp(n, random, workspace, room);
      const radius = magnitude(random, 2);
      solver.prepare(Infinity, shapesRegion, Math.floor(3 * random()));
      const { predictedDecrease, onBoundary } = solver.solve(0.5, radius, step);
      const s = entries(step);
      expect(s.every((move, i) => move === 0 || (move > lower[i] && move < upper[i]))).toBe(true);

      const isShaped = (i) => shapesRegion && distances[i] > 0 && distances[i] < Infinity;
      const length = norm(s.map((move, i) => (isShaped(i) ? move / Math.sqrt(distances[i]) : move)));
      expect(length).toBeLessThanOrEqual(radius * (1 + 1e-12));
      if (onBoundary) expectClose(length, radius, 1e-12);

      const w = times(1 / (1 - Math.min(1, 0.5 / (radius * norm(a))) * dot(a, s)), s);
      expectClose(predictedDecrease, -dot(g, w) - norm(apply(r, w)) ** 2 / 2, 1e-12, norm(g) * norm(w));
      expect(predictedDecrease > 0).toBe(distances.some((distance) => distance > 0));
    });
  });
});

test("Newton's step solves (B + |g|/D)s = −g, and after corrections does so on the variables within their bounds", () => {
  forSizes(12, (n, random, workspace) => {
    const { r, g, lower, upper, distances, solver } = setUp(n, random, workspace, () => magnitude(random, 2) / 10);
    for (const corrections of [0, n]) {
      solver.prepare(Infinity, false, corrections);
      const s = entries(solver.newton);
      apply(support.transpose(r), apply(r, s)).forEach((product, i) => {
        if (corrections > 0) expect(s[i] >= lower[i] && s[i] <= upper[i]).toBe(true);
        if (s[i] !== lower[i] && s[i] !== upper[i])
          expectClose(product + (Math.abs(g[i]) / distances[i]) * s[i], -g[i], 1e-11, 1);
      });
    }
  });
});
