import { expect, test, vi } from 'vitest';
import { leastSquares, minimize } from '../../src/index.js';

// A test file starts with nothing compiled.
test('a solve on the core goes on unharmed when a nested one brings in all the kernels', () => {
  const compile = vi.spyOn(WebAssembly, 'Module');
  const f = (x) => 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2;
  const alone = minimize(f, [-1.2, 1]);
  expect(compile).toHaveBeenCalledTimes(1);

  const onIteration = () => expect(leastSquares((x) => [x[0] - 2], [0]).x[0]).toBeCloseTo(2, 10);
  expect(minimize(f, [-1.2, 1], { onIteration })).toEqual(alone);
  expect(compile).toHaveBeenCalledTimes(2);
});
