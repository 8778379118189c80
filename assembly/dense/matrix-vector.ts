// Products of a row-major m × n matrix, whose rows lie `stride` entries apart, with a vector. No workspace.
import { at, get, set } from '../memory';
import { axpy, dot, fill } from '../vector';

/** out ← Ax, with x of length n and out of length m. */
export function multiplyVector(m: i32, n: i32, a: usize, stride: i32, x: usize, out: usize): void {
  for (let i = 0; i < m; i++) set(out, i, dot(n, at(a, i * stride), x));
}

/** out ← Aᵀx, with x of length m and out of length n. */
export function multiplyTransposedVector(m: i32, n: i32, a: usize, stride: i32, x: usize, out: usize): void {
  fill(n, 0, out);
  for (let i = 0; i < m; i++) axpy(n, get(x, i), at(a, i * stride), out);
}
