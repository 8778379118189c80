import { expect, test } from 'vitest';
import { Box } from '../../../bindings/steps/box.js';
import { interiorScale, keepInside, multipleToBound } from '../../../bindings/steps/interior.js';
import { withWorkspace } from '../../../bindings/workspace.js';

/** Calls `use` with a box and with vectors that hold the given entries. */
function inBox(lower, upper, arrays, use) {
  return withWorkspace((workspace) => {
    const box = new Box(workspace, lower.length);
    const vectors = arrays.map(() => workspace.vector(lower.length));
    [box.lower, box.upper, ...vectors].forEach((vector, k) => vector.values.set([lower, upper, ...arrays][k]));
    return use(box, ...vectors);
  });
}

test('the scale is the root of the distance to the bound downhill', () => {
  const arrays = [[4, 4, 4, 0], [1, -1, -1, 1], [16, 1, 1, 1], []];
  inBox([0, 0, 0, 0], [13, 13, Infinity, 1], arrays, (box, x, g, typical, out) => {
    interiorScale(box, x, g, undefined, out);
    expect(Array.from(out.values)).toEqual([2, 3, 1, 0]);
    interiorScale(box, x, g, typical, out);
    expect(Array.from(out.values)).toEqual([0.5, 1, 1, 0]);
  });
});

test.each([
  [[-4, 1], 0.25],
  [[1, 0], Infinity],
  [[0, 0], Infinity],
  [[0, -1], 0],
])('the step %j fits %d times', (step, multiple) => {
  expect(Math.abs(inBox([0, 0], [Infinity, 1], [[1, 0], step], multipleToBound))).toBe(multiple);
});

test('a step to a bound ends strictly inside, and any other is kept', () => {
  const [lower, upper] = [
    [0, 1e9, -Infinity, 0, 0],
    [1, Infinity, 0.3, 1, 1],
  ];
  const start = [1e-300, 1e9 + 1, -1e6, 1 - 2 ** -53, 0.5];
  inBox(lower, upper, [start, [-1e-300, -1 + 1e-12, 1e6 + 0.3, 2 ** -53, 0.25]], (box, x, step) => {
    keepInside(box, x, step);
    const end = start.map((entry, i) => entry + step.values[i]);
    expect(end.filter((entry, i) => !(lower[i] < entry && entry < upper[i]))).toEqual([]);
    expect(end).toEqual([0, 1e9, 0.3, 1, 0.75].map((entry) => expect.closeTo(entry, 5)));
  });
});
