// Products of a row-major m × n matrix, whose rows lie `stride` entries apart, with a vector. No workspace.
// Rows go four at a time, so that each load or store of the vector serves four of them.
import { at, get, getPair, set, setPair, sumLanes } from '../memory';
import { axpy, dot, fill } from '../vector';

/** out ← Ax, with x of length n and out of length m. */
export function multiplyVector(m: i32, n: i32, a: usize, stride: i32, x: usize, out: usize): void {
  let i = 0;
  for (; i + 4 <= m; i += 4) {
    const row0 = at(a, i * stride);
    const row1 = at(row0, stride);
    const row2 = at(row1, stride);
    const row3 = at(row2, stride);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let j = 0;
    for (; j + 2 <= n; j += 2) {
      const pair = getPair(x, j);
      sum0 = addTimes(sum0, pair, getPair(row0, j));
      sum1 = addTimes(sum1, pair, getPair(row1, j));
      sum2 = addTimes(sum2, pair, getPair(row2, j));
      sum3 = addTimes(sum3, pair, getPair(row3, j));
    }
    if (j < n) {
      const last = getLow(x, j);
      sum0 = addTimes(sum0, last, getLow(row0, j));
      sum1 = addTimes(sum1, last, getLow(row1, j));
      sum2 = addTimes(sum2, last, getLow(row2, j));
      sum3 = addTimes(sum3, last, getLow(row3, j));
    }
    set(out, i, sumLanes(sum0));
    set(out, i + 1, sumLanes(sum1));
    set(out, i + 2, sumLanes(sum2));
    set(out, i + 3, sumLanes(sum3));
  }
  for (; i < m; i++) set(out, i, dot(n, at(a, i * stride), x));
}

/** out ← Aᵀx, with x of length m and out of length n. */
export function multiplyTransposedVector(m: i32, n: i32, a: usize, stride: i32, x: usize, out: usize): void {
  fill(n, 0, out);
  addRows(m, n, 1, a, stride, x, 1, out);
}

/** out ← out + αAᵀx, where the m entries of x lie `step` entries apart. */
export function addRows(m: i32, n: i32, alpha: f64, a: usize, stride: i32, x: usize, step: i32, out: usize): void {
  let i = 0;
  for (; i + 4 <= m; i += 4) {
    const row0 = at(a, i * stride);
    const row1 = at(row0, stride);
    const row2 = at(row1, stride);
    const row3 = at(row2, stride);
    const x0 = f64x2.splat(alpha * get(x, i * step));
    const x1 = f64x2.splat(alpha * get(x, (i + 1) * step));
    const x2 = f64x2.splat(alpha * get(x, (i + 2) * step));
    const x3 = f64x2.splat(alpha * get(x, (i + 3) * step));
    let j = 0;
    for (; j + 2 <= n; j += 2) {
      const half = addTimes(addTimes(getPair(out, j), x0, getPair(row0, j)), x1, getPair(row1, j));
      setPair(out, j, addTimes(addTimes(half, x2, getPair(row2, j)), x3, getPair(row3, j)));
    }
    if (j < n) {
      const half = addTimes(addTimes(getLow(out, j), x0, getLow(row0, j)), x1, getLow(row1, j));
      set(out, j, f64x2.extract_lane(addTimes(addTimes(half, x2, getLow(row2, j)), x3, getLow(row3, j)), 0));
    }
  }
  for (; i < m; i++) axpy(n, alpha * get(x, i * step), at(a, i * stride), out);
}

/** sum + x·y in each lane. */
export function addTimes(sum: v128, x: v128, y: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, y));
}

/** Entry i in the low lane, and zero in the high one. */
function getLow(x: usize, i: i32): v128 {
  return v128.load64_zero(at(x, i));
}
