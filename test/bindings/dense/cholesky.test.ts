import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withWorkspace } from '../../../bindings/workspace.js';
import { check } from '../../seeded.js';
import { Cholesky } from '../../../bindings/dense/cholesky.js';
import {
  column,
  expectClose,
  expectSame,
  load,
  lowerTriangle,
  magnitude,
  mapEntries,
  positiveDefinite,
  random,
  seed,
  size,
  times,
  transposed,
  unload,
} from '../../matrices.js';

function checkFactors(n, unit, seed) {
  withWorkspace((workspace) => {
    const a = mapEntries(positiveDefinite(n, seed), (value) => unit * value);
    const shifted = mapEntries(a, (value, i, j) => (i === j ? value + unit : value));
    const marked = mapEntries(a, (value, i, j) => (j > i ? -7 : value));
    const stored = load(workspace, marked);
    const cholesky = new Cholesky(workspace, n);
    expect(cholesky.factor(stored, unit)).toBe(true);
    expectSame(stored, marked);
    expect(cholesky.factors.values.filter((value) => value === -7)).toHaveLength((n * (n - 1)) / 2);
    const l = lowerTriangle(unload(cholesky.factors));
    expectClose(times(l, transposed(l)), shifted);

    const x = random(n, 1, seed);
    const b = load(workspace, times(shifted, x)).entries;
    cholesky.solve(b, b);
    expectClose(column(b.values), x);
  });
}

test('LLᵀ is the shifted matrix, only the lower triangle is used, and solves are right', () => {
  check(fc.property(size(80), magnitude, seed, checkFactors), 200);
});

test('a matrix larger than the blocks of the product is factored', () => checkFactors(531, 1, 1));

test('the first pivot that is not positive is reported', () => {
  check(
    fc.property(size(80), fc.nat(), fc.constantFrom(0, -1, NaN, -Infinity), (n, position, fault) => {
      withWorkspace((workspace) => {
        const k = position % n;
        const cholesky = new Cholesky(workspace, n);
        const a = load(workspace, positiveDefinite(n, 1));
        a.values[k * n + k] = fault;
        expect(cholesky.factor(a)).toBe(false);
        expect(cholesky.failedPivot).toBe(k);
      });
    }),
  );
});
