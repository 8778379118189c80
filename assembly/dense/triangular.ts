// Substitution with an n × n row-major triangle, whose rows lie `stride` entries apart. Each solve works in place,
// reads only its triangle, and needs no workspace. A zero on the diagonal gives infinities or NaN.
import { at, get, set } from '../memory';
import { axpy, dot, fill } from '../vector';
import { addRows } from './matrix-vector';
import { addProduct, splitPoint } from './product';

/** Up to this order, many right sides are solved row by row and not through the matrix product. */
const LARGEST_UNSPLIT = 16;

/** x ← L⁻¹x. */
export function solveLower(n: i32, l: usize, stride: i32, x: usize): void {
  for (let i = 0; i < n; i++) {
    const row = at(l, i * stride);
    set(x, i, (get(x, i) - dot(i, row, x)) / get(row, i));
  }
}

/** x ← L⁻ᵀx. */
export function solveLowerTransposed(n: i32, l: usize, stride: i32, x: usize): void {
  for (let i = n - 1; i >= 0; i--) {
    const row = at(l, i * stride);
    set(x, i, get(x, i) / get(row, i));
    axpy(i, -get(x, i), row, x);
  }
}

/** x ← U⁻¹x. */
export function solveUpper(n: i32, u: usize, stride: i32, x: usize): void {
  for (let i = n - 1; i >= 0; i--) {
    const diagonal = at(u, i * stride + i);
    set(x, i, (get(x, i) - dot(n - i - 1, at(diagonal, 1), at(x, i + 1))) / get(diagonal, 0));
  }
}

/** x ← U⁻ᵀx. */
export function solveUpperTransposed(n: i32, u: usize, stride: i32, x: usize): void {
  for (let i = 0; i < n; i++) {
    const diagonal = at(u, i * stride + i);
    set(x, i, get(x, i) / get(diagonal, 0));
    axpy(n - i - 1, -get(x, i), at(diagonal, 1), at(x, i + 1));
  }
}

/** out ← L⁻¹·diag(scales), the inverse of L with its rows divided by the scales. Neither matrix has gaps. */
export function invertLower(n: i32, l: usize, scales: usize, out: usize): void {
  fill(n * n, 0, out);
  for (let i = 0; i < n; i++) {
    const row = at(out, i * n);
    const pivot = get(l, i * n + i);
    for (let k = 0; k < i; k++) axpy(k + 1, -get(l, i * n + k) / pivot, at(out, k * n), row);
    set(row, i, get(scales, i) / pivot);
  }
}

/**
 * B ← L⁻¹B, for B row-major n × count. Entry (i, j) of L is l[i·down + j·right]; with `unit` its diagonal is taken to
 * be 1. An upper triangle is a lower one read from its last entry backwards, with the rows of B read backwards too.
 */
export function solveLowerMany(
  n: i32,
  l: usize,
  down: i32,
  right: i32,
  unit: bool,
  count: i32,
  b: usize,
  bStride: i32,
): void {
  if (n > LARGEST_UNSPLIT) {
    const half = splitPoint(n);
    const rest = at(b, half * bStride);
    solveLowerMany(half, l, down, right, unit, count, b, bStride);
    addProduct(n - half, count, half, -1, at(l, half * down), down, right, b, bStride, 1, rest, bStride, false);
    solveLowerMany(n - half, at(l, half * (down + right)), down, right, unit, count, rest, bStride);
    return;
  }
  for (let i = 0; i < n; i++) {
    const row = at(b, i * bStride);
    addRows(i, count, -1, b, bStride, at(l, i * down), right, row);
    if (unit) continue;
    const pivot = get(l, i * (down + right));
    for (let j = 0; j < count; j++) set(row, j, get(row, j) / pivot);
  }
}
