import { describe, expect, it } from 'vitest';
import { expectDerivatives, pointNear } from '../expect-derivatives.js';
import { equationSystems } from './index.js';

describe('the scalable systems', () => {
  it.each(Object.entries(equationSystems))('number %s is square and has the right Jacobian', (_, family) => {
    for (const n of [9, 12]) {
      const { start, residuals, jacobian } = family(n);
      expect(start.length).toBeGreaterThanOrEqual(n);
      expect(residuals(start)).toHaveLength(start.length);
      // Near 0.7 no term is so large that it hides an error in another.
      for (const x of [pointNear(start), pointNear(start.map(() => 0.7))]) expectDerivatives(residuals, jacobian(x), x);
    }
  });

  it.each([
    { root: [0], numbers: [2, 5, 6, 7, 13, 14, 16, 25, 38, 44] },
    { root: [1], numbers: [1, 3, 9, 15, 19, 21, 22, 29, 30, 34] },
    { root: [5, 4], numbers: [32] },
    { root: [0, 1, 1, 1], numbers: [33] },
    { root: [Math.SQRT2, Math.SQRT2, 1], numbers: [18] },
  ])('$numbers vanish at $root, repeated', ({ root, numbers }) => {
    for (const number of numbers) {
      const { name, start, residuals } = equationSystems[number](12);
      expect(Math.hypot(...residuals(start.map((_, i) => root[i % root.length]))), name).toBeLessThan(1e-14);
    }
  });
});
