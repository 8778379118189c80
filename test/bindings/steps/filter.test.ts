import fc from 'fast-check';
import { expect, test } from 'vitest';
import { largestExcess } from '../../../bindings/steps/filter.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { check } from '../../seeded.js';

test('largestExcess is the largest difference of magnitudes, at odd and even lengths', () => {
  const entry = fc.double({ noNaN: true, noDefaultInfinity: true });
  const property = fc.property(fc.array(fc.tuple(entry, entry), { minLength: 1, maxLength: 9 }), (pairs) =>
    withWorkspace((workspace) => {
      const [x, y] = [workspace.vector(pairs.length), workspace.vector(pairs.length)];
      pairs.forEach((pair, i) => ([x.values[i], y.values[i]] = pair));
      expect(largestExcess(x, y)).toBe(Math.max(...pairs.map(([a, b]) => Math.abs(a) - Math.abs(b))));
    }),
  );
  check(property, 500);
});
