import { expect, test } from 'vitest';
import { withWorkspace } from '../../../../../bindings/workspace.js';
import { cauchyStep } from '../../../../../src/solvers/trust-region/steps/cauchy-step.js';
import { isTask, runSync } from '../../../../../src/run/task.js';
import { expectClose } from '../../../../solutions.js';

function solve(model, radius, entries = [3, 4]) {
  return withWorkspace((workspace) => {
    const [gradient, step] = [workspace.vector(2), workspace.vector(2)];
    const part = cauchyStep()({ gradient, vector: () => workspace.vector(2) }, model);
    gradient.values.set(entries);
    const work = part.solve(radius, step);
    return { ...(isTask(work) ? runSync(work) : work), step: Array.from(step.values) };
  });
}

const diagonal = (a, b) => ({ multiply: ({ values: [u, v] }, out) => out.values.set([a * u, b * v]) });

test.each([
  ['inside the region', { scalarCurvature: 2 }, 10, 2.5, 6.25],
  ['on the boundary', { scalarCurvature: 2 }, 1, 1, 4],
  ['from a product', diagonal(25, 25 / 16), 10, 0.5, 1.25],
  ['on the boundary at negative curvature', diagonal(-1, -1), 2, 2, 12],
  ['of a linear model if the product is not finite', diagonal(NaN, 1), 2, 2, 10],
])('finds the minimum along −g %s', (_, model, radius, length, decrease) => {
  const report = solve(model, radius);
  const expected = [-0.6 * length, -0.8 * length, length, decrease];
  expectClose([...report.step, report.length, report.predictedDecrease], expected, 1e-14);
  expect(report.onBoundary).toBe(length === radius);
});

test('reports negative curvature', () => {
  expect([1, -1].map((entry) => solve(diagonal(entry, entry), 1).negativeCurvature)).toEqual([false, true]);
});

test('a zero gradient gives a zero step', () => {
  expect(solve(diagonal(1, 1), 1, [0, 0])).toMatchObject({ step: [0, 0], length: 0, predictedDecrease: 0 });
});
