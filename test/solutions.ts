/** What the tests of the solvers' answers share. */
import { expect } from 'vitest';

export const range = (length, entry = (i) => i) => Array.from({ length }, (_, i) => entry(i));

/** Expects success, with each variable within `accuracy` of its value; absolutely where that is zero. */
export function expectSolution(result, expected, accuracy = 1e-7) {
  expect(result.status, result.message).toBe('converged');
  expectClose(result.x ?? result.parameters, expected, accuracy);
}

export function expectClose(actual, expected, accuracy) {
  const values = Object.values(actual);
  expect(values).toHaveLength(expected.length);
  expected.forEach((value, i) => {
    expect(Math.abs(values[i] - value), `entry ${i} is ${values[i]}`).toBeLessThanOrEqual(
      accuracy * (Math.abs(value) || 1),
    );
  });
}

export const gaussian = (x, [a, m, s]) => a * Math.exp(-(((x - m) / s) ** 2) / 2);
export const decay = (x, [a, k]) => a * Math.exp(-k * x);
export const line = (x, [a, b]) => a * x + b;

/** Data without noise. */
export const dataFrom = (model, x, truth) => ({ x, y: x.map((t) => model(t, truth)) });
