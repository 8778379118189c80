import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import { withWorkspace } from '../../../bindings/workspace.js';

// Small integers keep every sum exact.
const entry = fc.oneof(fc.constant(0), fc.constant(0), fc.integer({ min: -9, max: 9 }));
const vector = (length) => fc.array(entry, { minLength: length, maxLength: length });
const cases = fc
  .tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 9 }))
  .chain(([m, n]) => fc.tuple(fc.array(vector(n), { minLength: m, maxLength: m }), vector(m), vector(n)));

function compress(workspace, rows) {
  const matrix = new CsrMatrix(workspace, rows.length, rows[0].length);
  const columns = rows.map((row) => row.flatMap((value, j) => (value === 0 ? [] : [j])));
  const pointers = columns.reduce((starts, row) => [...starts, starts.at(-1) + row.length], [0]);
  matrix.setPattern(Int32Array.from(pointers), Int32Array.from(columns.flat()));
  matrix.entries.values.set(rows.flat().filter((value) => value !== 0));
  return matrix;
}

function filled(workspace, values) {
  const result = workspace.vector(values.length);
  result.values.set(values);
  return result;
}

const plain = (result) => Array.from(result.values, (value) => value + 0);
const times = (rows, x) => rows.map((row) => row.reduce((sum, value, j) => sum + value * x[j], 0));

test('products, scaling and the diagonal agree with the dense matrix', () => {
  const property = fc.property(cases, ([rows, u, v]) =>
    withWorkspace((workspace) => {
      const matrix = compress(workspace, rows);
      const [left, right, tall, wide] = [u, v, u, v].map((values) => filled(workspace, values));
      matrix.multiply(right, tall);
      expect(plain(tall)).toEqual(times(rows, v));
      matrix.multiplyTransposed(left, wide);
      const transposed = v.map((_, j) => rows.map((row) => row[j]));
      expect(plain(wide)).toEqual(times(transposed, u));
      matrix.diagonal(tall);
      expect(plain(tall)).toEqual(rows.map((row, i) => row[i] ?? 0));

      const scaled = new CsrMatrix(workspace, u.length, v.length);
      scaled.setScaled(matrix, left, right, 2);
      scaled.multiply(right, tall);
      const expected = rows.map((row, i) => row.map((value, j) => 2 * u[i] * value * v[j]));
      expect(plain(tall)).toEqual(times(expected, v));
    }),
  );
  fc.assert(property, { seed: 1 });
});
