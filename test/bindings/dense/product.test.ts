import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withWorkspace } from '../../../bindings/workspace.js';
import { check } from '../../seeded.js';
import { gram, multiply, transpose } from '../../../bindings/dense/product.js';
import { expectClose, expectSame, load, random, seed, size, times, transposed, unload } from '../../matrices.js';

function checkProducts(m, k, n, seed) {
  withWorkspace((workspace) => {
    const a = random(m, k, seed);
    const b = random(k, n, seed + 1);
    const stored = load(workspace, a);
    // Stale results must be overwritten, and what lies after a result must not be.
    const [product, square, flipped, after] = [
      [m, n],
      [k, k],
      [k, m],
      [4, 4],
    ].map(([rows, columns]) => load(workspace, random(rows, columns, 0)));
    transpose(stored, flipped);
    gram(stored, square);
    multiply(stored, load(workspace, b), product);

    expectClose(unload(product), times(a, b), Math.sqrt(k));
    expectClose(unload(square), times(transposed(a), a));
    expectSame(square, transposed(square));
    expectSame(flipped, transposed(a));
    expectSame(after, random(4, 4, 0));
  });
}

test('products of any shape match the definition', () => {
  check(fc.property(size(70), size(70), size(70), seed, checkProducts), 300);
});

test.each([
  [64, 256, 256],
  [65, 257, 259],
  [131, 519, 3],
  [2, 3, 515],
  [600, 5, 1],
  [1, 5, 600],
])('a product of %i × %i × %i crosses the blocks correctly', (m, k, n) => checkProducts(m, k, n, 1));

test('NaN reaches only its own row and column', () => {
  withWorkspace((workspace) => {
    const a = load(workspace, random(9, 7, 1));
    const out = workspace.matrix(7, 7);
    a.values[6] = NaN;
    gram(a, out);
    out.values.forEach((value, k) => expect(Number.isNaN(value)).toBe(k % 7 === 6 || k >= 42));
  });
});
