import { describe, expect, it } from 'vitest';
import { MoreSorensen } from '../../../bindings/steps/more-sorensen.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { uniform } from '../../seeded.js';
import {
  apply,
  decrease,
  diagonal,
  dot,
  entries,
  expectClose,
  forSizes,
  magnitude,
  matrixOf,
  norm,
} from './support.js';
import { plus, randomBasis, randomDefinite, randomVector, range, scaled, times, transpose } from './support.js';
import { vectorOf, withSpectrum } from './support.js';

function solve(h, g, radius, tolerance) {
  return withWorkspace((workspace) => {
    const [hessian, step] = [matrixOf(workspace, h), vectorOf(workspace, g)];
    const report = new MoreSorensen(workspace, g.length).solve(
      hessian,
      vectorOf(workspace, g),
      radius,
      step,
      tolerance,
    );
    expect(entries(hessian)).toEqual(h.flat());
    return { ...report, step: entries(step) };
  });
}

/** The greatest decrease for a diagonal H: the least value of the dual function, by bisection. */
function bestDecrease(eigenvalues, g, radius) {
  const offset = Math.max(0, -Math.min(...eigenvalues));
  const stepAt = (shift) => g.map((entry, i) => entry / (eigenvalues[i] + offset + shift));
  let [low, high] = [1e-100, 1e100];
  for (let k = 0; k < 80; k++) {
    const middle = Math.sqrt(low * high);
    if (norm(stepAt(middle)) > radius) low = middle;
    else high = middle;
  }
  return (dot(g, stepAt(high)) + (offset + high) * radius ** 2) / 2;
}

const lowestTwice = (random, n) =>
  range(n).map((i) => (i === 0 || (i === 1 && random() < 0.3) ? -2 : 4 * random() - 1));
const withoutLowest = (eigenvalues, g, rest) => g.map((entry, i) => (eigenvalues[i] === -2 ? rest * entry : entry));

/** Each gives the eigenvalues, and may change the components of g along the eigenvectors. */
const families = {
  definite: (random, n, g) => [range(n).map(() => magnitude(random, 2)), g],
  indefinite: (random, n, g) => [randomVector(random, n), g],
  singular: (random, n, g) => [range(n).map((i) => (i % 2) * random()), g],
  saddle: (random, n, g) => [lowestTwice(random, n), times(0, g)],
  hard: (random, n, g, values = lowestTwice(random, n)) => [values, withoutLowest(values, g, 0)],
  'nearly hard': (random, n, g, values = lowestTwice(random, n)) => [
    values,
    withoutLowest(values, g, 10 ** (-16 * random())),
  ],
};

describe('MoreSorensen', () => {
  it.each(Object.keys(families))('finds the global minimum in the %s case, in any units', (family) =>
    forSizes(13, (n, random) => {
      const [eigenvalues, components] = families[family](random, n, randomVector(random, n));
      const basis = random() < 0.2 ? diagonal(range(n).map(() => 1)) : randomBasis(random, n);
      const [h, g] = [withSpectrum(eigenvalues, basis), apply(transpose(basis), components)];
      const radius = magnitude(random, 3);
      const [f, x] = [magnitude(random, 100), magnitude(random, 50)];
      const result = solve(scaled(f / x / x, h), times(f / x, g), radius * x);
      const [s, multiplier] = [times(1 / x, result.step), (result.multiplier * x * x) / f];

      expectClose(decrease(h, g, s), bestDecrease(eigenvalues, components, radius), 1e-10);
      expectClose(result.predictedDecrease / f, decrease(h, g, s), 1e-10);
      expectClose(plus(apply(h, s), multiplier, s), times(-1, g), 1e-8, norm(g) + norm(eigenvalues) * norm(s));
      expectClose(result.length, norm(result.step), 1e-14);
      expect(result.negativeCurvature).toBe(Math.min(...eigenvalues) < 0);
      expect(result.onBoundary).toBe(multiplier > 0);
      if (result.onBoundary) expectClose(norm(s), radius, 1e-10);
      else expect(norm(s)).toBeLessThanOrEqual(radius);
    }),
  );

  it('resolves the hard case when the lowest eigenvalue is tiny beside the others', () =>
    forSizes(9, (n, random) => {
      const eigenvalues = [-1e-9, ...range(n).map(() => 1 + random())];
      const basis = randomBasis(random, n + 1);
      const components = [0, ...times(1e-6, randomVector(random, n))];
      const [h, g] = [withSpectrum(eigenvalues, basis), apply(transpose(basis), components)];
      const { step, length } = solve(h, g, 1);
      expectClose(length, 1, 1e-10);
      expectClose(decrease(h, g, step), bestDecrease(eigenvalues, components, 1), 1e-5);
    }));

  it('takes the shortest step for a singular semidefinite H with g in its range', () =>
    forSizes(13, (n, random) => {
      const eigenvalues = range(n).map((i) => (i === 0 || random() < 0.3 ? 0 : magnitude(random, 2)));
      const basis = randomBasis(random, n);
      const shortest = apply(
        transpose(basis),
        eigenvalues.map((value) => (value > 0 ? random() : 0)),
      );
      const h = scaled(magnitude(random, 100), withSpectrum(eigenvalues, basis));
      const result = solve(h, times(-1, apply(h, shortest)), [10, 1e12, Infinity][n % 3]);
      expectClose(result.step, shortest, 1e-10);
      expect(result).toMatchObject({ onBoundary: false, negativeCurvature: false, multiplier: 0 });
    }));

  it('keeps the small eigenvalues of a badly scaled H', () =>
    forSizes(9, (n, random) => {
      const units = range(n).map(() => magnitude(random, 12));
      const graded = (h) => h.map((row, i) => row.map((entry, j) => entry * (units[i] * units[j])));
      const [b, newton] = [randomDefinite(random, n), randomVector(random, n)];
      const g = apply(b, newton).map((entry, i) => -entry * units[i]);
      const full = solve(graded(b), g, 1e300);
      expectClose(
        full.step.map((entry, i) => entry * units[i]),
        newton,
        1e-12,
      );

      const indefinite = withSpectrum(lowestTwice(random, n), randomBasis(random, n));
      for (const h of [graded(b), graded(indefinite)]) {
        const radius = full.length * 10 ** (-10 * random());
        const { step, multiplier, length, predictedDecrease } = solve(h, g, radius);
        expectClose(length, radius, 1e-10);
        expectClose(predictedDecrease, decrease(h, g, step), 1e-9);
        expectClose(predictedDecrease, (multiplier * radius ** 2 - dot(g, step)) / 2, 1e-8);
      }
    }));

  it('solves a large problem, to a loose tolerance too', () => {
    const [n, random] = [101, uniform(3)];
    const [eigenvalues, components, basis] = [randomVector(random, n), randomVector(random, n), randomBasis(random, n)];
    const [h, g] = [withSpectrum(eigenvalues, basis), apply(transpose(basis), components)];
    for (const tolerance of [0, 1e-10, 0.1]) {
      const { step } = solve(h, g, 50, tolerance);
      expectClose(decrease(h, g, step), bestDecrease(eigenvalues, components, 50), Math.max(tolerance, 1e-12));
    }
  });

  it('takes zeros and extreme radii', () => {
    const [zero, saddle] = [diagonal([0, 0]), diagonal([1, -1])];
    expect(solve(zero, [0, 0], 1)).toMatchObject({ length: 0, onBoundary: false, negativeCurvature: false });
    expect(solve(diagonal([1, 2]), [0, 0], 1)).toMatchObject({ length: 0, onBoundary: false });
    expect(solve(saddle, [1, 1], 0)).toMatchObject({ length: 0, negativeCurvature: true });
    expectClose(solve(zero, [3, 4], 5).step, [-3, -4], 1e-15);
    expectClose(solve(saddle, [3e100, 4e100], 5e-300).step, [-3e-300, -4e-300], 1e-15);
    expectClose(solve(saddle, [3, 4], 1e300).step, [0, -1e300], 1e-10);
  });

  it('refuses input that is not finite, and a model without a minimum', () => {
    const refusal = { step: [0, 0], predictedDecrease: NaN };
    expect(solve(diagonal([1, NaN]), [1, 1], 1)).toMatchObject(refusal);
    expect(solve(diagonal([1, 1]), [1, Infinity], 1)).toMatchObject(refusal);
    expect(solve(diagonal([1, 1]), [1, 1], NaN)).toMatchObject(refusal);
    expect(solve(diagonal([1, -1]), [1, 1], Infinity)).toMatchObject(refusal);
    expect(solve(diagonal([1, 0]), [1, 1], Infinity)).toMatchObject(refusal);
  });
});
