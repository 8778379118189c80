import { expect } from 'vitest';

/** Evenly spaced points. */
export const grid = (from, to, count = 30) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

/** Samples of a model, with a fixed scatter of the given height. */
export const sample = (model, x, truth, scatter = 0) => ({
  x,
  y: x.map((t, i) => model(t, truth) + scatter * Math.sin(i * i)),
});

/** A success whose every variable is within `tolerance` times its length of the truth. */
export function expectNear(result, truth, tolerance = 1e-6, lengths = truth) {
  expect(result.status).toBe('converged');
  const point = Object.values(result.x ?? result.parameters);
  const errors = Object.values(truth).map((value, i) => Math.abs((point[i] - value) / Object.values(lengths)[i]));
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}

/** The same parameters and standard errors as those of a fit with exact derivatives. */
export function expectSameFit(result, exact, tolerance) {
  expectNear(result, exact.parameters, tolerance, exact.standardErrors);
  expectNear({ ...result, parameters: result.standardErrors }, exact.standardErrors, tolerance);
}
