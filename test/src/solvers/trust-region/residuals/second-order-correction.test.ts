import { expect, test } from 'vitest';
import { leastSquares } from '../../../../../src/index.js';

test('a narrow parabolic valley takes few Jacobians', () => {
  // Straight steps of length h miss this valley by 1e4·h², and more than a thousand of them are needed.
  const residuals = ([x, y]) => [1e4 * (y - x * x), 1 - x];
  const jacobian = ([x]) => [
    [-2e4 * x, 1e4],
    [-1, 0],
  ];
  const result = leastSquares(residuals, [-1, 1], { jacobian });
  expect(result.status).toBe('converged');
  expect(result.evaluations.gradient).toBeLessThan(300);
});
