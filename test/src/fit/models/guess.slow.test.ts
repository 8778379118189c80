import { describe, expect, test } from 'vitest';
import { curveFit } from '../../../../src/index.js';
import { FAMILIES, simulate } from './cases.js';

const CASES = 100;
const seeds = Array.from({ length: CASES }, (_, i) => i + 1);

function isAsGoodAsFromTruth({ model, data, truth }) {
  return curveFit(model, data).sumOfSquares <= 1.001 * curveFit(model.formula, data, truth).sumOfSquares;
}

describe.each(Object.keys(FAMILIES))('%s', (family) => {
  test('the formula is the documented curve', () => {
    for (const seed of seeds.slice(0, 10)) {
      const { model, data, truth, curve } = simulate(family, seed);
      const y = data.x.map((x) => curve(x, truth));
      const { sumOfSquares } = curveFit(model, { x: data.x, y }, truth, { maxIterations: 0 });
      expect(sumOfSquares).toBeLessThan(1e-20 * y.reduce((sum, value) => sum + value ** 2, 0));
    }
  });

  test('the fit from the guess is as good as that from the truth in 98% of cases', { timeout: 60_000 }, () => {
    const misses = seeds.filter((seed) => !isAsGoodAsFromTruth(simulate(family, seed)));
    expect(misses.length, `seeds ${misses}`).toBeLessThanOrEqual(0.02 * CASES);
  });

  test('and on data that are thinned', { timeout: 60_000 }, () => {
    expect(seeds.slice(0, 3).filter((seed) => !isAsGoodAsFromTruth(simulate(family, seed, 20_000)))).toEqual([]);
  });

  // A polynomial's guess is its least-squares fit.
  if (family === 'polynomial') return;
  test('the guess follows the curve, not the outliers', () => {
    const spoilt = seeds.map((seed) => simulate(family, seed)).filter(({ outliers }) => outliers > 0);
    expect(spoilt.length).toBeGreaterThan(20);
    for (const { model, data, truth, curve } of spoilt) {
      const guess = model.guess(data);
      const exact = data.x.map((x) => curve(x, truth));
      const errors = data.x.map((x, i) => Math.abs(curve(x, guess) - exact[i]));
      // Each outlier is off by at least the range.
      expect(Math.max(...errors)).toBeLessThan((Math.max(...exact) - Math.min(...exact)) / 3);
    }
  });
});
