import { describe, expect, test } from 'vitest';
import { boundedProblems } from './bounded.js';
import { expectDerivatives } from './expect-derivatives.js';
import { hockSchittkowski } from './index.js';

test('the problems have different names, and start within their bounds at a finite value', () => {
  expect(new Set(boundedProblems.map(({ name }) => name)).size).toBe(boundedProblems.length);
  for (const { name, start, lower, upper, value } of boundedProblems) {
    expect([lower.length, upper.length], name).toEqual([start.length, start.length]);
    expect(start.every((x, j) => lower[j] <= x && x <= upper[j]) && Number.isFinite(value(start)), name).toBe(true);
  }
});

// The other gradients are tested where they are defined.
describe.each(hockSchittkowski.filter(({ constraints }) => constraints.length === 0))('$name', ({ name, solution }) => {
  test('has the gradient that differences give', () => {
    const { start, value, gradient } = boundedProblems.find((problem) => problem.name === name);
    const x = solution.map((entry, j) => entry + (start[j] - entry) / (j + 7));
    expectDerivatives((y) => [value(y)], [gradient(x)], x);
  });
});
