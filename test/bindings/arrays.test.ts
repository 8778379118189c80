import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withWorkspace } from '../../bindings/workspace.js';
import { column, expectClose, load, random, seed, size, times, transposed } from '../matrices.js';
import { check } from '../seeded.js';

const GUARD = 1e100;
const sum = (terms) => terms.reduce((total, term) => total + term, 0);

/**
 * Checks a property of three random vectors. Each lies at an odd address between two large guards, which show a read
 * or a write beyond its ends.
 */
function forVectors(property) {
  const holds = (n, seed) =>
    withWorkspace((workspace) => {
      const guarded = [0, 1, 2].map(() => workspace.vector(n + 2));
      guarded.forEach((vector, k) => vector.values.set([GUARD, ...random(n, 1, seed + k).values, GUARD]));
      const vectors = guarded.map((vector) => vector.part(1, n));
      property(
        vectors,
        vectors.map(({ values }) => [...values]),
        seed % n,
      );
      for (const { values } of guarded) expect([values[0], values[n + 1]]).toEqual([GUARD, GUARD]);
    });
  check(fc.property(size(70), seed, holds));
}

test.each([
  ['fill', (out) => out.fill(0.3), () => 0.3],
  ['copyFrom', (out, x) => out.copyFrom(x), (_, x) => x],
  ['setScaled', (out, x) => out.setScaled(0.3, x), (_, x) => 0.3 * x],
  ['addScaled', (out, x) => out.addScaled(0.3, x), (old, x) => old + 0.3 * x],
  ['addAbsolute', (out, x) => out.addAbsolute(0.3, x), (old, x) => old + 0.3 * Math.abs(x)],
  ['setCombination', (out, x, y) => out.setCombination(0.3, x, -7, y), (_, x, y) => 0.3 * x - 7 * y],
  ['setProducts', (out, x, y) => out.setProducts(x, y), (_, x, y) => x * y],
  ['setQuotients', (out, x, y) => out.setQuotients(x, y), (_, x, y) => x / y],
])('%s is exact entry by entry, also where its output is an input', (_, operate, entry) => {
  for (const target of [0, 1, 2]) {
    forVectors((vectors, before) => {
      operate(vectors[target], vectors[1], vectors[2]);
      const expected = before[target].map((old, i) => entry(old, before[1][i], before[2][i]));
      expect(vectors.map(({ values }) => [...values])).toEqual(before.with(target, expected));
    });
  }
});

test('dot and absoluteDot are within the rounding error of their sums', () => {
  forVectors(([x, y], [xs, ys]) => {
    const terms = xs.map((entry, i) => entry * ys[i]);
    const absolute = sum(terms.map(Math.abs));
    const allowed = xs.length * Number.EPSILON * absolute;
    expect(Math.abs(x.dot(y) - sum(terms))).toBeLessThanOrEqual(allowed);
    expect(Math.abs(x.absoluteDot(y) - absolute)).toBeLessThanOrEqual(allowed);
  });
});

test('setScaledWithChange gives a scaled vector and its scaled change', () => {
  forVectors(([g, before, d], [gs, befores, ds]) => {
    d.setScaledWithChange(0.3, g, before, d, before);
    expect([...d.values]).toEqual(gs.map((entry, i) => 0.3 * (entry * ds[i])));
    expect([...before.values]).toEqual(gs.map((entry, i) => 0.3 * ((entry - befores[i]) * ds[i])));
  });
});

test('maxNorm and sizeRelativeTo are exact', () => {
  forVectors(([s, x, floor], [ss, xs, floors]) => {
    floor.values.set(floors.map(Math.abs));
    const ratios = ss.map((entry, i) => Math.abs(entry) / Math.max(Math.abs(xs[i]), Math.abs(floors[i])));
    expect(s.maxNorm()).toBe(Math.max(...ss.map(Math.abs)));
    expect(s.sizeRelativeTo(x, floor)).toBe(Math.max(...ratios));
  });
});

test.each([1, 1e153, 1e200, 1e307, 1e-155, 1e-162, 1e-300])('norm keeps its digits for entries near %d', (unit) => {
  forVectors(([x], [xs]) => {
    x.setScaled(unit, x);
    expect(Math.abs(x.norm() / unit / Math.hypot(...xs) - 1)).toBeLessThan((xs.length + 4) * Number.EPSILON);
  });
});

test.each([
  [0, 0],
  [-Number.MIN_VALUE, Number.MIN_VALUE],
  [-Number.MAX_VALUE, Number.MAX_VALUE],
  [-Infinity, Infinity],
  [NaN, NaN],
])('both norms of a lone %d, at any position, are %d', (entry, expected) => {
  forVectors(([x], _, position) => {
    x.fill(-0);
    x.values[position] = entry;
    expect([x.norm(), x.maxNorm()]).toEqual([expected, expected]);
  });
});

test('a matrix gives its rows, and its products with a vector from both sides', () => {
  const holds = (rows, columns, seed) =>
    withWorkspace((workspace) => {
      const [a, x, y] = [random(rows, columns, seed), random(columns, 1, seed + 1), random(rows, 1, seed + 2)];
      const [matrix, right, left] = [a, x, y].map((input) => load(workspace, input));
      const [product, transposedProduct] = [workspace.vector(rows), workspace.vector(columns)];
      [product, transposedProduct].forEach((out) => out.fill(NaN));
      matrix.multiply(right.entries, product);
      matrix.multiplyTransposed(left.entries, transposedProduct);
      expectClose(column(product.values), times(a, x), 1);
      expectClose(column(transposedProduct.values), times(transposed(a), y), 1);
      expect(matrix.row(rows - 1).values).toEqual(a.values.slice(-columns));
    });
  check(fc.property(size(40), size(40), seed, holds));
});
