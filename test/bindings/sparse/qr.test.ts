import { expect, test } from 'vitest';
import { SparseQr } from '../../../bindings/sparse/qr.js';
import { QrAnalysis } from '../../../bindings/sparse/qr-analysis.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import {
  apply,
  entries,
  expectClose,
  forSizes,
  plus,
  randomVector,
  range,
  transpose,
  vectorOf,
} from '../steps/support.js';
import { listed, patternOf, sparseOf } from './support.js';

const ORDERS = ['given', 'banded'] as const;

/** Square, and often with empty rows, empty columns and several connected parts. */
const randomRows = (random, n) => range(n).map(() => range(n).map(() => (random() < 2 / n ? 1 + random() : 0)));

function planOf(workspace, lists, order, { longest = lists.length, most = Infinity } = {}) {
  const rows = lists.map((list) => [...list].sort((a, b) => a - b).map((j) => [j, 1]));
  return new QrAnalysis(workspace, patternOf(sparseOf(workspace, rows)), longest).plan(order, most);
}

const rowsOf = (pointers, indices) =>
  range(pointers.length - 1).map((k) => [...indices.slice(pointers[k], pointers[k + 1])]);

/** The pattern of the Cholesky factor of AᵀA, by elimination on sets. */
function filled(n, lists) {
  const above = range(n).map(() => new Set<number>());
  const join = (clique) => clique.forEach((i) => clique.forEach((j) => j > i && above[i].add(j)));
  lists.forEach(join);
  return above.map((row) => (join([...row]), [...row].sort((a, b) => a - b)));
}

test.each(ORDERS)(
  'the %s order is a permutation, with every row under its lead and the exact pattern of R',
  (order) => {
    forSizes(20, (n, random, workspace) => {
      const lists = listed(randomRows(random, n)).map((row) => row.map(([j]) => j));
      const { positions, leads, rows, rowPointers, columnIndices } = planOf(workspace, lists, order);
      expect([...positions].sort((a, b) => a - b)).toEqual(range(n));
      const placed = lists.map((list) => list.map((j) => positions[j]));
      expect(rowsOf(leads, rows)).toEqual(range(n).map((k) => range(n).filter((i) => Math.min(...placed[i]) === k)));
      expect(rowsOf(rowPointers, columnIndices)).toEqual(filled(n, placed));
    });
  },
);

test.each(ORDERS)('the factor in the %s order solves the damped normal equations', (order) => {
  forSizes(20, (n, random, workspace) => {
    const a = randomRows(random, n);
    const matrix = sparseOf(workspace, listed(a));
    const [ones, b, z] = [new Array(n).fill(1), randomVector(random, n), range(n)].map((x) => vectorOf(workspace, x));
    const qr = new SparseQr(workspace, n, ones);
    qr.adopt(new QrAnalysis(workspace, patternOf(matrix), n).plan(order, Infinity));
    workspace.budget.finish(qr.start(matrix, ones, 1e-20, 0));
    qr.solveTransposed(b, z);
    qr.solve(z, z);
    const x = entries(z);
    expectClose(plus(apply(transpose(a), apply(a, x)), 1, x), entries(b), 1e-12);
  });
});

test('the banded order undoes the shuffling of a chain, and a plan with too much fill is refused', () => {
  const n = 101;
  const chain = range(n).map((i) => (i < n - 1 ? [(37 * i + 5) % n, (37 * i + 42) % n] : []));
  withWorkspace((workspace) => {
    expect(planOf(workspace, chain, 'banded', { most: n - 1 }).columnIndices).toHaveLength(n - 1);
    expect(planOf(workspace, chain, 'banded', { most: n - 2 })).toBeUndefined();
    expect(planOf(workspace, chain, 'given', { most: n - 1 })).toBeUndefined();
  });
});

test.each(ORDERS)('in the %s order a long column comes last, and a long row is left out', (order) => {
  const n = 30;
  const arrow = range(n).map((i) => (i === 0 ? range(n) : [0, i]));
  withWorkspace((workspace) => {
    const { positions, rows, columnIndices, omitsRows } = planOf(workspace, arrow, order, { longest: 5 });
    expect([positions[0], rows.includes(0), omitsRows]).toEqual([n - 1, false, true]);
    expect([...columnIndices]).toEqual(new Array(n - 1).fill(n - 1));
  });
});
