import { expect, test } from 'vitest';
import { relaxWithin } from '../../../bindings/sparse/relaxation.js';
import { Box } from '../../../bindings/steps/box.js';
import { apply, decrease, entries, forSizes, plus, randomVector, range, vectorOf } from '../steps/support.js';
import { listed, randomSparse, sparseOf } from './support.js';

/** The steps after each sweep, in the box from 0 to 1. */
function sweep(workspace, b, g, factor, count) {
  const [matrix, gradient] = [sparseOf(workspace, listed(b)), vectorOf(workspace, g)];
  const [box, s] = [new Box(workspace, g.length), workspace.vector(g.length)];
  box.upper.fill(1);
  return range(count).map(() => {
    relaxWithin(matrix, gradient, box, factor, s);
    return entries(s);
  });
}

test('no sweep leaves the box or raises the quadratic, whatever its curvature', () => {
  forSizes(12, (n, random, workspace) => {
    const [b, g] = [randomSparse(random, n, 1), randomVector(random, n)];
    b.forEach((row, i) => (row[i] *= Math.round(3 * random() - 1) / 2));
    let last = 0;
    for (const s of sweep(workspace, b, g, 2 * random(), 4)) {
      expect(s.every((entry) => entry >= 0 && entry <= 1)).toBe(true);
      expect(decrease(b, g, s)).toBeGreaterThanOrEqual(last - 1e-14);
      last = decrease(b, g, s);
    }
  });
});

test('sweeps converge to the minimum of a convex quadratic', () => {
  forSizes(12, (n, random, workspace) => {
    const [b, g] = [randomSparse(random, n, 1.5), randomVector(random, n)];
    const s = sweep(workspace, b, g, 1.5, 80).at(-1);
    const projected = plus(plus(s, -1, g), -1, apply(b, s)).map((entry) => Math.min(Math.max(entry, 0), 1));
    expect(Math.hypot(...plus(projected, -1, s))).toBeLessThan(1e-12);
  });
});
