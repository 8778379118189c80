import { describe, expect, test } from 'vitest';
import { solveComplementarity } from '../../src/index.js';

describe.each([1e-40, 1.6e-19, 1e-12, 1e12, 1e40])('a complementarity problem with the answer %d', (answer) => {
  const errorOf = ({ x }) => Math.abs(x[0] / answer - 1);

  test.each([0, 1])('is solved from %d if it is linear', (start) => {
    const alone = solveComplementarity(([q]) => [q - answer], [start]);
    const coupled = solveComplementarity(([q, p]) => [q - (answer * p) / 2, p - 2], [start, start]);
    for (const result of [alone, coupled]) {
      expect(result.status).toBe('converged');
      expect(errorOf(result)).toBeLessThan(1e-7);
    }
  });

  test.each([0, 1])('is solved from %d or fails honestly if it is cubic', (start) => {
    const result = solveComplementarity(([q]) => [q ** 3 - answer ** 3], [start]);
    expect(result.success).toBe(result.success && errorOf(result) < 1e-7);
  });
});
