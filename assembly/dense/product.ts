// The matrix product, on which the large factorizations stand. Blocks of both operands are packed into panels four
// entries wide, and a 4 × 4 tile of the result is summed in registers (Goto and van de Geijn, "Anatomy of
// High-Performance Matrix Multiplication"). The packing buffers are static, so no caller provides workspace.
import { at, get, set } from '../memory';
import { fill } from '../vector';
import { addTimes } from './matrix-vector';

/** Two panels of this depth fit the first-level cache, and the two packed blocks the second. */
const BLOCK_DEPTH = 256;
const BLOCK_ROWS = 64;
const BLOCK_COLUMNS = 256;

/** Up to this many multiplications, packing costs more than it saves. */
const LARGEST_UNPACKED: f64 = 100;

/** The entries of one cache line: as many rows are read together where columns become rows. */
const STRIP_HEIGHT = 8;

const PACKED_A = memory.data(8 * BLOCK_ROWS * BLOCK_DEPTH, 64);
const PACKED_B = memory.data(8 * BLOCK_COLUMNS * BLOCK_DEPTH, 64);
const EDGE_TILE = memory.data(8 * 16, 64);

/** out ← AB, with A m × k, B k × n and out m × n, all row-major with no gaps. */
export function multiply(m: i32, n: i32, k: i32, a: usize, b: usize, out: usize): void {
  fill(m * n, 0, out);
  addProduct(m, n, k, 1, a, k, 1, b, n, 1, out, n, false);
}

/** out ← AᵀA, with A m × n and out n × n, both row-major with no gaps. One triangle is computed, and mirrored. */
export function gram(m: i32, n: i32, a: usize, out: usize): void {
  fill(n * n, 0, out);
  addProduct(n, n, m, 1, a, 1, n, a, n, 1, out, n, true);
  for (let i = 1; i < n; i++) for (let j = 0; j < i; j++) set(out, j * n + i, get(out, i * n + j));
}

/** out ← Aᵀ, with A m × n and out n × m, both row-major with no gaps. They must not overlap. */
export function transpose(m: i32, n: i32, a: usize, out: usize): void {
  for (let top = 0; top < m; top += STRIP_HEIGHT) {
    const bottom = min(top + STRIP_HEIGHT, m);
    for (let j = 0; j < n; j++) for (let i = top; i < bottom; i++) set(out, j * m + i, get(a, i * n + j));
  }
}

/**
 * C ← C + αAB, with A m × k, B k × n and C row-major. Entry (i, j) of A is a[i·aDown + j·aRight], and likewise for B,
 * so either may be transposed or reversed. With `lower`, entries of C above the diagonal are left alone.
 */
export function addProduct(
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  aDown: i32,
  aRight: i32,
  b: usize,
  bDown: i32,
  bRight: i32,
  c: usize,
  stride: i32,
  lower: bool,
): void {
  if (<f64>m * <f64>n * <f64>k <= LARGEST_UNPACKED) {
    for (let i = 0; i < m; i++) {
      for (let j = 0, end = lower ? min(n, i + 1) : n; j < end; j++) {
        let sum: f64 = 0;
        for (let p = 0; p < k; p++) sum += get(a, i * aDown + p * aRight) * get(b, p * bDown + j * bRight);
        set(c, i * stride + j, get(c, i * stride + j) + alpha * sum);
      }
    }
    return;
  }
  for (let j = 0; j < n; j += BLOCK_COLUMNS) {
    const columns = min(BLOCK_COLUMNS, n - j);
    for (let p = 0; p < k; p += BLOCK_DEPTH) {
      const depth = min(BLOCK_DEPTH, k - p);
      pack(columns, depth, at(b, p * bDown + j * bRight), bRight, bDown, PACKED_B);
      for (let i = lower ? j : 0; i < m; i += BLOCK_ROWS) {
        const rows = min(BLOCK_ROWS, m - i);
        pack(rows, depth, at(a, i * aDown + p * aRight), aDown, aRight, PACKED_A);
        addPackedProduct(rows, columns, depth, alpha, at(c, i * stride + j), stride, lower ? i - j : columns);
      }
    }
  }
}

/**
 * Interleaves `count` lines of `depth` entries, four lines to a panel. Lines lie `across` entries apart, and the
 * entries of a line `along`. The last line is repeated to fill the last panel; what it adds to a tile is never stored.
 */
function pack(count: i32, depth: i32, source: usize, across: i32, along: i32, out: usize): void {
  // Where lines run down the columns, a few rows at a time are read from end to end.
  const run = along == 1 ? depth : STRIP_HEIGHT;
  for (let p = 0; p < depth; p += run) {
    for (let i = 0; i < count; i += 4) {
      const spare = count - 1 - i;
      const second = at(0, min(1, spare) * across);
      const third = at(0, min(2, spare) * across);
      const fourth = at(0, min(3, spare) * across);
      let entry = at(source, i * across + p * along);
      let panel = at(out, i * depth + 4 * p);
      for (const end = at(panel, 4 * min(run, depth - p)); panel < end; panel += 32) {
        v128.store(panel, v128.load64_lane(entry + second, v128.load64_zero(entry), 1));
        v128.store(panel, v128.load64_lane(entry + fourth, v128.load64_zero(entry + third), 1), 16);
        entry = at(entry, along);
      }
    }
  }
}

/**
 * Adds α times the product of the packed blocks to the entries (i, j) of C with j ≤ i + `reach`.
 *
 * It is exported from the module only so that it stays a function of its own: V8 optimizes a function between calls,
 * never during one, so inlined into its caller it would run a whole first product in the slow baseline tier.
 */
export function addPackedProduct(m: i32, n: i32, depth: i32, alpha: f64, c: usize, stride: i32, reach: i32): void {
  for (let i = 0; i < m; i += 4) {
    for (let j = 0, end = min(n, i + 4 + reach); j < end; j += 4) {
      const corner = at(c, i * stride + j);
      const whole = i + 4 <= m && j + 4 <= n && j + 3 <= i + reach;
      if (!whole) fill(16, 0, EDGE_TILE);
      const tile = whole ? corner : EDGE_TILE;
      addTile(depth, alpha, at(PACKED_A, i * depth), at(PACKED_B, j * depth), tile, whole ? stride : 4);
      if (!whole) addEdge(min(4, m - i), min(4, n - j), corner, stride, i + reach - j);
    }
  }
}

/** Adds α times the product of two panels to a 4 × 4 tile. Larger tiles, or unrolling, spill registers on x86-64. */
function addTile(depth: i32, alpha: f64, a: usize, b: usize, tile: usize, stride: i32): void {
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  const end = at(a, 4 * depth);
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load64_splat(a);
    left0 = addTimes(left0, factor, left);
    right0 = addTimes(right0, factor, right);
    factor = v128.load64_splat(a, 8);
    left1 = addTimes(left1, factor, left);
    right1 = addTimes(right1, factor, right);
    factor = v128.load64_splat(a, 16);
    left2 = addTimes(left2, factor, left);
    right2 = addTimes(right2, factor, right);
    factor = v128.load64_splat(a, 24);
    left3 = addTimes(left3, factor, left);
    right3 = addTimes(right3, factor, right);
    a += 32;
    b += 32;
  } while (a < end);
  const alphas = f64x2.splat(alpha);
  addToRow(tile, alphas, left0, right0);
  addToRow(at(tile, stride), alphas, left1, right1);
  addToRow(at(tile, 2 * stride), alphas, left2, right2);
  addToRow(at(tile, 3 * stride), alphas, left3, right3);
}

function addToRow(row: usize, alphas: v128, left: v128, right: v128): void {
  v128.store(row, addTimes(v128.load(row), alphas, left));
  v128.store(row, addTimes(v128.load(row, 16), alphas, right), 16);
}

/** Adds the part of the edge tile that lies inside the result. */
function addEdge(m: i32, n: i32, c: usize, stride: i32, reach: i32): void {
  for (let i = 0; i < m; i++) {
    const row = at(c, i * stride);
    for (let j = min(n - 1, i + reach); j >= 0; j--) set(row, j, get(row, j) + get(EDGE_TILE, 4 * i + j));
  }
}

/** Where a recursive algorithm splits n > 4 rows or columns: near the middle, after a whole number of tiles. */
export function splitPoint(n: i32): i32 {
  return ((n + 7) >> 3) << 2;
}
