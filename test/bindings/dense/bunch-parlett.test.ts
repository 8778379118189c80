import { expect, test } from 'vitest';
import { BunchParlett } from '../../../bindings/dense/bunch-parlett.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import * as plain from '../steps/support.js';

const { apply, dot, entries, expectClose, forSizes, matrixOf, range, vectorOf } = plain;

function factored(workspace, rows) {
  const factors = new BunchParlett(workspace, rows.length);
  factors.factor(matrixOf(workspace, rows));
  return factors;
}

function solved(workspace, factors, b, floor = 0, noise = 0) {
  const x = vectorOf(workspace, b);
  factors.solveDefinite(x, floor, noise, x);
  return entries(x);
}

/** Half of these have a zero diagonal, which calls for 2 × 2 pivots. */
function randomSymmetric(random, n) {
  const rows = plain.randomMatrix(random, n, n);
  const weight = n > 1 && random() < 0.5 ? 0 : 1;
  return rows.map((row, i) => row.map((entry, j) => (i === j ? weight * entry : entry + rows[j][i])));
}

test('a definite system is solved at any magnitude, from the upper triangle alone', () => {
  forSizes(30, (n, random, workspace) => {
    const a = plain.scaled(plain.magnitude(random, 250), plain.randomDefinite(random, n));
    const upper = a.map((row, i) => row.map((entry, j) => (j < i ? NaN : entry)));
    const x = plain.randomVector(random, n);
    expectClose(solved(workspace, factored(workspace, upper), apply(a, x)), x, 1e-12);
  });
});

test('the pivots have the signs of the eigenvalues, and their product', () => {
  forSizes(20, (n, random, workspace) => {
    const spectrum = range(n).map(() => (random() < 0.5 ? -1 : 1) * plain.magnitude(random, 1));
    const pivots = entries(factored(workspace, plain.withSpectrum(spectrum, plain.randomBasis(random, n))).pivots);
    const product = (values) => values.reduce((all, value) => all * value, 1);
    expect(pivots.map(Math.sign).sort()).toEqual(spectrum.map(Math.sign).sort());
    expectClose(product(pivots), product(spectrum), 1e-11);
  });
});

test('for an indefinite matrix Ā⁻¹ is definite and Ā⁻¹A is its own inverse', () => {
  forSizes(20, (n, random, workspace) => {
    const a = randomSymmetric(random, n);
    const factors = factored(workspace, a);
    const reflect = (v) => solved(workspace, factors, apply(a, v));
    const x = plain.randomVector(random, n);
    expect(dot(x, solved(workspace, factors, x))).toBeGreaterThan(0);
    expectClose(reflect(reflect(x)), x, 1e-9);
  });
});

test('the curvature along the direction is the least pivot', () => {
  forSizes(20, (n, random, workspace) => {
    const a = randomSymmetric(random, n);
    const factors = factored(workspace, a);
    const direction = workspace.vector(n);
    const least = Math.min(...entries(factors.pivots));
    expect(factors.negativeCurvature(0, direction)).toBe(Math.min(least, 0));
    expectClose(dot(entries(direction), apply(a, entries(direction))), least, 1e-11);
  });
});

test('pivoting is complete: a 2 × 2 block is taken only where no diagonal entry is large enough', () => {
  const pivotsFor = (corner) =>
    withWorkspace((workspace) => {
      const rows = plain.diagonal([corner, 0, 0]);
      rows[1][2] = rows[2][1] = 1;
      return entries(factored(workspace, rows).pivots);
    });
  expect(pivotsFor(0.65)).toEqual([0.65, 1, -1]);
  expect(pivotsFor(0.63)).toEqual([1, -1, 0.63]);
});

test('zero pivots are raised to the floor', () => {
  withWorkspace((workspace) => {
    expect(solved(workspace, factored(workspace, plain.diagonal([0, -4, 0])), [1, 1, 2], 0.5)).toEqual([2, 0.25, 4]);
  });
});

test('a pivot that is left by cancellation is told from one that is merely small', () => {
  withWorkspace((workspace) => {
    const tiny = 2 ** -50;
    const direction = workspace.vector(2);
    const small = factored(workspace, plain.diagonal([1, -tiny]));
    const cancelled = factored(workspace, [
      [1, 1],
      [1, 1 - tiny],
    ]);
    expect([small, cancelled].map((factors) => factors.negativeCurvature(1e-12, direction))).toEqual([-tiny, 0]);
    expect([small, cancelled].map((factors) => solved(workspace, factors, [0, 1], 0, 0.25)[1])).toEqual([1 / tiny, 4]);
  });
});
