import { describe, expect, test } from 'vitest';
import { SparseCholesky } from '../../../bindings/sparse/cholesky.js';
import { SparseGram } from '../../../bindings/sparse/gram.js';
import { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { uniform } from '../../seeded.js';
import { range } from '../steps/support.js';
import { listed, sparseOf } from './support.js';

function vectorOf(workspace, values) {
  const vector = workspace.vector(values.length);
  vector.values.set(values);
  return vector;
}

/** A matrix with these edges, whose diagonal dominates. */
function graph(n, edges, random = () => 0) {
  const rows = range(n).map((i) => new Map([[i, 0.01]]));
  for (const [i, j] of edges.filter(([i, j]) => i !== j)) {
    const value = 2 * random() - 1;
    rows[i].set(j, value).set(i, rows[i].get(i) + Math.abs(value));
    rows[j].set(i, value).set(j, rows[j].get(j) + Math.abs(value));
  }
  return rows.map((row) => [...row].sort(([i], [j]) => i - j));
}

const randomEdges = (random, n, count) => range(count).map(() => [0, 0].map(() => Math.floor(n * random())));
const grid = (side) =>
  range(side * side).flatMap((i) => [...(i % side ? [[i, i - 1]] : []), ...(i >= side ? [[i, i - side]] : [])]);

function analyzed(workspace, rows) {
  const matrix = sparseOf(workspace, rows);
  const cholesky = new SparseCholesky(workspace, rows.length);
  cholesky.analyze(matrix);
  return { matrix, cholesky };
}

/** ‖(A + diag(shifts))x − b‖ over ‖A‖‖x‖, for a random b. */
function backwardError({ matrix, cholesky }, random, shifts) {
  const { workspace, rows } = matrix;
  const [b, x, product] = range(3).map(() => vectorOf(workspace, range(rows).map(random)));
  cholesky.solve(b, x);
  matrix.multiply(x, product);
  b.addScaled(-1, product);
  if (shifts) product.setProducts(shifts, x);
  if (shifts) b.addScaled(-1, product);
  return b.maxNorm() / (matrix.entries.maxNorm() * x.maxNorm());
}

describe('SparseCholesky', () => {
  test('solves random systems of every density, and again with other entries', () => {
    const random = uniform(1);
    for (let trial = 0; trial < 300; trial++) {
      withWorkspace((workspace) => {
        const n = 1 + Math.floor(200 * random() ** 2);
        const hub = trial % 5 ? [] : range(n).map((i) => [n >> 1, i]);
        const edges = [...randomEdges(random, n, Math.floor(12 * n * random() ** 3)), ...hub];
        const system = analyzed(workspace, graph(n, edges, random));
        expect(system.cholesky.factor()).toBe(true);
        expect(backwardError(system, random)).toBeLessThan(1e-14);
        const shifts = vectorOf(workspace, range(n).map(random));
        system.matrix.entries.setScaled(300, system.matrix.entries);
        expect(system.cholesky.factor(shifts)).toBe(true);
        expect(backwardError(system, random, shifts)).toBeLessThan(1e-14);
      });
    }
  });

  test('keeps the fill of a grid under a quarter of its band', () => {
    withWorkspace((workspace) => {
      const system = analyzed(workspace, graph(100 ** 2, grid(100)));
      expect(system.cholesky.count).toBeLessThan(100 ** 3 / 4);
      system.cholesky.factor();
      expect(backwardError(system, uniform(2))).toBeLessThan(1e-14);
    });
  });

  test.each([20, 5000])('leaves an arrow and a tree of %i rows without fill', (n) => {
    for (const parent of [() => 0, (i) => i >> 1]) {
      const edges = range(n).map((i) => [i, parent(i)]);
      expect(withWorkspace((workspace) => analyzed(workspace, graph(n, edges)).cholesky.count)).toBe(n - 1);
    }
  });

  test.each([-1, 0, NaN, Infinity])('reports the row of the pivot %d, and recovers', (value) => {
    withWorkspace((workspace) => {
      const rows = graph(36, grid(6));
      rows[17].find(([j]) => j === 17)[1] = 0;
      const system = analyzed(workspace, rows);
      const shifts = workspace.vector(36);
      shifts.values[17] = value;
      expect([system.cholesky.factor(shifts), system.cholesky.failedPivot]).toEqual([false, 17]);
      shifts.values[17] = 5;
      expect([system.cholesky.factor(shifts), system.cholesky.failedPivot]).toEqual([true, -1]);
      expect(backwardError(system, uniform(3), shifts)).toBeLessThan(1e-14);
    });
  });

  test('can drop the dependent rows of a singular matrix', () => {
    withWorkspace((workspace) => {
      const u = [0.1, 0.7, 0.3, 0.9, 1.3, 0.2];
      const { matrix, cholesky } = analyzed(workspace, listed(u.map((a) => u.map((b) => a * b))));
      expect(cholesky.factor(undefined, { threshold: 1e-14, dropsRows: true })).toBe(false);
      const [x, product] = [vectorOf(workspace, u), workspace.vector(6)];
      cholesky.solve(x, x);
      matrix.multiply(x, product);
      expect(x.values.filter(Boolean)).toHaveLength(1);
      u.forEach((value, i) => expect(product.values[i]).toBeCloseTo(value, 14));
    });
  });

  test('refuses a factor that is too large, with its size', () => {
    withWorkspace((workspace) => {
      const n = 80_000;
      const matrix = sparseOf(workspace, graph(n, randomEdges(uniform(4), n, 5 * n)));
      const cholesky = new SparseCholesky(workspace, n);
      expect(() => cholesky.analyze(matrix)).toThrow(/needs \d+\.\d GiB/);
      expect(() => cholesky.factor()).toThrow(/must be analyzed/);
    });
  }, 60_000);

  test('declines a factor above a given size, and a pattern that is not symmetric', () => {
    withWorkspace((workspace) => {
      const { matrix, cholesky } = analyzed(workspace, graph(36, grid(6)));
      expect(cholesky.analyze(matrix, cholesky.count - 1)).toBe(false);
      expect(cholesky.analyze(matrix, cholesky.count)).toBe(true);
      expect(() => analyzed(workspace, [[[1, 1]], [[1, 1]]])).toThrow(/must be symmetric/);
    });
  });
});

describe('SparseGram', () => {
  function rectangular(workspace, a) {
    const { rowPointers, columnIndices, storage } = sparseOf(workspace, listed(a));
    const matrix = new CsrMatrix(workspace, a.length, a[0].length, storage.length);
    matrix.setPattern(rowPointers.values, columnIndices.values);
    matrix.storage.copyFrom(storage);
    return matrix;
  }

  test('is the product on the chosen columns and the identity elsewhere, for one choice after another', () => {
    const random = uniform(5);
    for (let trial = 0; trial < 50; trial++) {
      withWorkspace((workspace) => {
        const [m, n] = [0, 0].map(() => 1 + Math.floor(20 * random()));
        const a = range(m).map(() => range(n).map(() => (random() < 0.2 ? Math.floor(9 * random()) - 4 : 0)));
        const gram = new SparseGram(rectangular(workspace, a));
        const cholesky = new SparseCholesky(workspace, n);
        const [dense, shifts] = [workspace.matrix(n, n), vectorOf(workspace, Array(n).fill(0.5))];
        for (const share of [0.3, 1, 0, 0.7]) {
          const chosen = range(n).map(() => Number(random() < share));
          expect(gram.form(vectorOf(workspace, chosen))).toBe(true);
          gram.matrix.expand(dense);
          const entry = (i, j) => (chosen[i] && chosen[j] ? a.reduce((sum, r) => sum + r[i] * r[j], 0) : +(i === j));
          expect([...dense.values]).toEqual(range(n).flatMap((i) => range(n).map((j) => entry(i, j))));
          cholesky.analyze(gram.matrix);
          expect(cholesky.factor(shifts)).toBe(true);
          if (gram.matrix.entries.maxNorm() === 0) continue;
          expect(backwardError({ matrix: gram.matrix, cholesky }, random, shifts)).toBeLessThan(1e-14);
        }
      });
    }
  });

  test('declines or refuses the product of a long row', () => {
    withWorkspace((workspace) => {
      const ones = Array(100_000).fill(1);
      const gram = new SparseGram(rectangular(workspace, [ones]));
      expect(gram.form(vectorOf(workspace, ones), 1e6)).toBe(false);
      expect(() => gram.form(vectorOf(workspace, ones))).toThrow(/needs 111\.8 GiB/);
    });
  });
});
