import { expect, test } from 'vitest';
import { modelMinimumRadius } from '../../../../../src/solvers/trust-region/radii/model-minimum-radius.js';
import { contextAt, radiiFor, vectorOf } from '../alone.js';

/** The radii for these ratios, at a gradient of (3, 4) or the given one, on a diagonal model. */
function radii(direction, diagonal, ratios, gradient = [3, 4]) {
  const context = contextAt(gradient);
  const entries = vectorOf(context, diagonal);
  const model = { multiply: (v, out) => out.setProducts(v, entries), solve: (v, out) => out.setQuotients(v, entries) };
  return radiiFor(modelMinimumRadius({ direction })(context, model), ratios);
}

test("it is the length of Newton's step at each new point, and c times less after each rejection", () => {
  expect(radii('newton', [0.5, 0.5], [-1, 0.2, -1, -1, 1])).toEqual([3.75, 10, 7.5, 5.625, 10]);
  expect(radii('newton', [0.25, 0.8], [1])).toEqual([13]);
});

test('along the gradient it is the length of the Cauchy step', () => {
  expect(radii('gradient', [2, 0.5], [1])[0]).toBeCloseTo(125 / 26, 12);
});

test.each([
  [-2.25, 0.75],
  [-2, 1],
  [0, 1],
])('a curvature of %d is shifted by a whole number to %d', (curvature, shifted) => {
  expect(radii('gradient', [curvature, 1], [1], [3, 0])).toEqual([3 / shifted]);
});

test.each(['newton', 'gradient'])('at a stationary point the direction %s keeps the radius', (direction) => {
  expect(radii(direction, [1, 1], [1], [0, 0])).toEqual([1]);
});

test("Newton's direction refuses a model that cannot solve", () => {
  expect(() => modelMinimumRadius()(contextAt([1]), {})).toThrow('needs a model that has "solve"');
});
