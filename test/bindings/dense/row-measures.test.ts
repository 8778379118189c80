import fc from 'fast-check';
import { test } from 'vitest';
import { measureRows } from '../../../bindings/dense/row-measures.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { random, seed, size, times } from '../../matrices.js';
import { check } from '../../seeded.js';
import { expectClose } from '../../solutions.js';

test.each([1, 1e200, 1e-200])('gives the norms of the rows and the product, for entries near %d', (unit) => {
  const holds = (m, n, seed) =>
    withWorkspace((workspace) => {
      const [a, x] = [random(m, n, seed), random(n, 1, seed + 1)];
      const [A, X, norms, products] = [workspace.matrix(m, n), ...[n, m, m].map((length) => workspace.vector(length))];
      A.values.set(a.values.map((entry) => unit * entry));
      X.values.set(x.values);
      measureRows(A, X, norms, products);
      const expected = Array.from({ length: m }, (_, i) => Math.hypot(...a.values.slice(i * n, (i + 1) * n)));
      const found = [...norms.values, ...products.values].map((entry) => entry / unit);
      expectClose(found, [...expected, ...times(a, x).values], 1e-13);
    });
  check(fc.property(size(9), size(30), seed, holds));
});
