/** A run that has arrived ends soon, and an easy problem needs no fallback. */
import { expect, test } from 'vitest';
import { minimize } from '../../src/index.js';
import { expectAnswer } from './answers.js';

test('a quadratic in 1000 variables takes under 50,000 calls by differences', () => {
  const centre = Float64Array.from({ length: 1000 }, (_, i) => Math.sin(i));
  function f(x) {
    let sum = 0;
    for (let i = 0; i < x.length; i++) sum += (1 + (i % 10)) * (x[i] - centre[i]) ** 2;
    return sum;
  }
  const result = minimize(f, Array(1000).fill(1), { maxEvaluations: 50_000 });
  expectAnswer(result, 0, { accuracy: 1e-12 });
  expect(result.evaluations.function).toBeLessThan(50_000);
});

test("the README's Rosenbrock function is solved by one method", () => {
  const result = minimize(({ x, y }) => 100 * (y - x ** 2) ** 2 + (1 - x) ** 2, { x: -1.2, y: 1 });
  expectAnswer(result, [1, 1]);
  expect(result.method).not.toContain('+');
});
