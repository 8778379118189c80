/** A small least residual is no root, however large the variables are beside it. */
import { describe, expect, test } from 'vitest';
import { findRoot } from '../../src/index.js';
import { findsRoot } from './answers.js';
import { FORMS, solve } from './forms.js';

test('a parabola that stays 1e-5 above zero, at 1e4', () => {
  expect(findRoot(([x]) => [(x - 1e4) ** 2 + 1e-5], [10001]).success).toBe(false);
});

test('a cosine never reaches 1.00001', () => {
  expect(findRoot('cos(x) = 1.00001', { x: 1e4 }).success).toBe(false);
});

describe.each([1e2, 1e4, 1e6, -1e8])('near %d', (centre) => {
  const u = `(x - (${centre}))`;

  describe.each([1e-2, 1e-4, 1e-6])('a gap of %d is no root', (gap) => {
    for (const [formulas, start] of [
      [[`${u}^2 + ${gap}`], [centre + 1]],
      [[`cos(x) - 1 - ${gap}`], [centre]],
      [
        [`${u}^2 + y^2 - 1`, `y - 1 - ${gap}`],
        [centre + 1, 0.5],
      ],
    ]) {
      test.each(FORMS)(`of ${formulas}, by %s`, (form) => {
        expect(solve(findRoot, form, formulas, start, {}).success).toBe(false);
      });
    }
  });

  describe('the same parabola has a root once it dips below zero', () => {
    test.each(FORMS)('by %s', (form) => {
      const { status, x } = solve(findRoot, form, [`${u}^2 - 0.01`], [centre + 1], {});
      expect(status).toBe('converged');
      expect(Math.abs(Math.abs(Object.values(x)[0] - centre) - 0.1)).toBeLessThan(1e-8 * Math.abs(centre));
    });
    findsRoot([[[`${u}^2`], [centre + 1], [centre]]]);
  });
});
