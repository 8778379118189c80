import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withWorkspace } from '../../../bindings/workspace.js';
import { check } from '../../seeded.js';
import { Lu } from '../../../bindings/dense/lu.js';
import {
  column,
  expectClose,
  expectSame,
  identity,
  largest,
  load,
  magnitude,
  mapEntries,
  random,
  seed,
  size,
  times,
  transposed,
  unload,
} from '../../matrices.js';

const oneNorm = (a) => largest(times(mapEntries(transposed(a), Math.abs), column(Array(a.rows).fill(1))));

function checkSolves(n, unit, seed) {
  withWorkspace((workspace) => {
    const a = mapEntries(random(n, n, seed), (value) => unit * value);
    const b = mapEntries(random(n, 1, seed + 1), (value) => unit * value);
    const lu = new Lu(workspace, n);
    const stored = load(workspace, a);
    const right = load(workspace, b).entries;
    const x = workspace.matrix(n, 1);
    expect(lu.factor(stored)).toBe(true);
    expectSame(stored, a);

    lu.solve(right, x.entries);
    expectClose(times(a, unload(x)), b, unit * largest(x));
    lu.solveTransposed(right, x.entries);
    expectClose(times(transposed(a), unload(x)), b, unit * largest(x));

    const target = mapEntries(identity(n), (value) => unit * value);
    const inverse = load(workspace, target);
    lu.solveInPlace(inverse);
    expectClose(times(a, unload(inverse)), target, unit * largest(inverse));

    const overestimate = lu.reciprocalCondition() * (oneNorm(a) / unit) * oneNorm(unload(inverse));
    expect(overestimate).toBeGreaterThan(1 - 1e-8);
    expect(overestimate).toBeLessThan(5);
  });
}

test('solves have small residuals, and the condition estimate is close', () => {
  check(fc.property(size(80), magnitude, seed, checkSolves), 200);
});

test('a matrix larger than the blocks of the product is factored', () => checkSolves(531, 1, 1));

test.each([
  [[0, 0, 0, 0], false],
  [[1, 2, 2, 4], false],
  [[1, NaN, 3, 4], true],
  [[1, Infinity, 3, 4], true],
])('%s has a reciprocal condition of zero', (values, hasPivots) => {
  withWorkspace((workspace) => {
    const lu = new Lu(workspace, 2);
    lu.factors.values.set(values);
    expect(lu.factor(lu.factors)).toBe(hasPivots);
    expect(lu.reciprocalCondition()).toBe(0);
  });
});
