// The symbolic phase of a Cholesky factorization. Liu, "The role of elimination trees in sparse factorization";
// Gilbert, Ng and Peyton, "An efficient algorithm to compute row and column counts for sparse Cholesky factorization".
//
// Row order[k] of the symmetric pattern is row k of the factor, and `positions` is the inverse of `order`.
import { Progress, unspent } from '../budget';
import { getIndex, setIndex } from '../memory';
import { Triangle } from './triangle';

const NONE = -1;

function add(indices: usize, i: i32, amount: i32): void {
  setIndex(indices, i, getIndex(indices, i) + amount);
}

/** A row at which the pattern differs from its transpose, or −1. Workspace: n indices. */
export function asymmetricRow(n: i32, rowPointers: usize, columnIndices: usize, cursors: usize): i32 {
  memory.copy(cursors, rowPointers, (<usize>n) << 2);
  for (let i = 0, k = 0; i < n; i++) {
    for (const end = getIndex(rowPointers, i + 1); k < end; k++) {
      const j = getIndex(columnIndices, k);
      const mirror = getIndex(cursors, j);
      if (mirror == getIndex(rowPointers, j + 1) || getIndex(columnIndices, mirror) != i) return j;
      add(cursors, j, 1);
    }
  }
  return NONE;
}

/**
 * Changes `order` to one of equal fill in which every subtree is contiguous, and writes `positions` and the tree of
 * that order. A root has the parent n. Workspace: 2n + 2 indices.
 */
export function eliminationTree(
  n: i32,
  rowPointers: usize,
  columnIndices: usize,
  order: usize,
  positions: usize,
  parents: usize,
  work: usize,
): void {
  const sizes = work;
  /** The place before which the next subtree of each node ends. */
  const ends = sizes + ((<usize>(n + 1)) << 2);
  findParents(n, rowPointers, columnIndices, order, positions, parents, work);
  memory.fill(sizes, 0, ends - sizes);
  for (let k = 0; k < n; k++) add(sizes, getIndex(parents, k), getIndex(sizes, k) + 1);
  setIndex(ends, n, n);
  for (let k = n - 1; k >= 0; k--) {
    const parent = getIndex(parents, k);
    const place = getIndex(ends, parent) - 1;
    setIndex(ends, parent, place - getIndex(sizes, k));
    setIndex(ends, k, place);
    setIndex(positions, getIndex(order, k), place);
  }
  for (let i = 0; i < n; i++) setIndex(order, getIndex(positions, i), i);
  findParents(n, rowPointers, columnIndices, order, positions, parents, work);
}

function findParents(
  n: i32,
  rowPointers: usize,
  columnIndices: usize,
  order: usize,
  positions: usize,
  parents: usize,
  ancestors: usize,
): void {
  for (let k = 0; k < n; k++) setIndex(positions, getIndex(order, k), k);
  for (let i = 0; i < n; i++) {
    setIndex(parents, i, n);
    setIndex(ancestors, i, n);
    const row = getIndex(order, i);
    for (let k = getIndex(rowPointers, row), end = getIndex(rowPointers, row + 1); k < end; k++) {
      for (let j = getIndex(positions, getIndex(columnIndices, k)); j < i;) {
        const ancestor = getIndex(ancestors, j);
        setIndex(ancestors, j, i);
        if (ancestor == n) setIndex(parents, j, i);
        j = ancestor;
      }
    }
  }
}

/**
 * counts[j] ← the entries below the diagonal in column j of the factor, in a time near that of reading the pattern.
 * Returns their sum. Workspace: 2n indices.
 *
 * Row i of the factor is the union of the paths from its entries in A up to i. So each entry adds 1 at its node, which
 * is taken back where its path meets that of the entry before it, and a column's count is the sum over its subtree.
 */
export function factorCounts(
  n: i32,
  rowPointers: usize,
  columnIndices: usize,
  order: usize,
  positions: usize,
  parents: usize,
  counts: usize,
  work: usize,
): f64 {
  const ancestors = work;
  const latest = work + ((<usize>n) << 2);
  for (let j = 0; j < n; j++) {
    setIndex(counts, j, 0);
    setIndex(ancestors, j, j);
    setIndex(latest, j, j);
  }
  let total: f64 = 0;
  for (let j = 0; j < n; j++) {
    const row = getIndex(order, j);
    for (let k = getIndex(rowPointers, row), end = getIndex(rowPointers, row + 1); k < end; k++) {
      const i = getIndex(positions, getIndex(columnIndices, k));
      if (i <= j) continue;
      add(counts, j, 1);
      add(counts, unfinishedAncestor(ancestors, getIndex(latest, i)), -1);
      setIndex(latest, i, j);
    }
    total += getIndex(counts, j);
    const parent = getIndex(parents, j);
    if (parent == n) continue;
    add(counts, parent, getIndex(counts, j));
    setIndex(ancestors, j, parent);
  }
  return total;
}

function unfinishedAncestor(ancestors: usize, j: i32): i32 {
  while (getIndex(ancestors, j) != j) {
    const above = getIndex(ancestors, getIndex(ancestors, j));
    setIndex(ancestors, j, above);
    j = above;
  }
  return j;
}

/**
 * Writes the pattern of the factor, with ascending rows, and overwrites `counts`. It runs within a budget, as budget.ts
 * describes. Workspace: n indices.
 */
export function factorPattern(
  rowPointers: usize,
  columnIndices: usize,
  order: usize,
  positions: usize,
  parents: usize,
  counts: usize,
  factor: usize,
  marks: usize,
  place: usize,
  budget: f64,
): f64 {
  const progress = changetype<Progress>(place);
  const u = changetype<Triangle>(factor);
  const rows = u.rows;
  const cursors = counts;
  for (; progress.next < u.size && budget > 0; budget--) {
    const i = progress.next++;
    const start = getIndex(u.starts, i);
    setIndex(u.starts, i + 1, start + getIndex(counts, i));
    setIndex(cursors, i, start);
    setIndex(marks, i, i);
    const row = getIndex(order, i);
    for (let k = getIndex(rowPointers, row), end = getIndex(rowPointers, row + 1); k < end; k++) {
      let j = getIndex(positions, getIndex(columnIndices, k));
      for (; j < i && getIndex(marks, j) != i; j = getIndex(parents, j)) {
        setIndex(marks, j, i);
        setIndex(rows, getIndex(cursors, j), i);
        add(cursors, j, 1);
        budget -= 4;
      }
    }
  }
  return unspent(progress.next == u.size, budget);
}
