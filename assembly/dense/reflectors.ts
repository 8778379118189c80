// Householder reflectors H = I − τvvᵀ and their products Q = H₀H₁⋯, stored as in LAPACK. Reflector j is column j of a
// matrix stored by columns (m contiguous entries at a + j·stride): v is zero before entry j, and one at entry j, where
// the matrix holds something else. No caller provides workspace.
import { at, get, set } from '../memory';
import { axpy, copy, dot, fill, norm, scale } from '../vector';
import { addRows } from './matrix-vector';
import { addProduct } from './product';
import { normalize } from './scaling';

/** The number of reflectors that are applied together through the matrix product. */
export const BLOCK_SIZE = 32;

/** Blocks pay only from this many vectors, of this length. */
const FEWEST_BLOCKED_VECTORS = 16;
const SHORTEST_BLOCKED_VECTOR = 96;

/** The number of vectors that a block is applied to at a time. */
const BATCH_SIZE = 256;

/** Between these, the square of a norm neither overflows nor loses digits to underflow. */
const SMALLEST_SAFE_NORM: f64 = 1e-140;
const LARGEST_SAFE_NORM: f64 = 1e140;

const SAVED_TRIANGLE = memory.data(8 * BLOCK_SIZE * BLOCK_SIZE, 16);
const OVERLAPS = memory.data(8 * BLOCK_SIZE * BLOCK_SIZE, 16);
const COEFFICIENTS = memory.data(8 * BLOCK_SIZE * BATCH_SIZE, 16);

/** Finds the reflector that maps x to (β, 0, …, 0). Overwrites x with β and the rest of v, and returns τ. */
export function makeReflector(n: i32, x: usize): f64 {
  const tail = at(x, 1);
  let tailNorm = norm(n - 1, tail);
  if (tailNorm == 0) return 0;
  let unit: f64 = 1;
  const size = max(tailNorm, abs(get(x, 0)));
  if (size < SMALLEST_SAFE_NORM || size > LARGEST_SAFE_NORM) {
    unit = normalize(n, x);
    tailNorm = norm(n - 1, tail);
  }
  const head = get(x, 0);
  const beta = -copysign(sqrt(head * head + tailNorm * tailNorm), head);
  scale(n - 1, 1 / (head - beta), tail, tail);
  set(x, 0, beta * unit);
  return (beta - head) / beta;
}

/** x ← Hx for `count` vectors of n entries, `stride` apart. The first entry of v is taken to be 1. */
export function reflect(n: i32, v: usize, tau: f64, count: i32, x: usize, stride: i32): void {
  if (tau == 0) return;
  for (let i = 0; i < count; i++) {
    const head = at(x, i * stride);
    const coefficient = tau * (get(head, 0) + dot(n - 1, at(v, 1), at(head, 1)));
    set(head, 0, get(head, 0) - coefficient);
    axpy(n - 1, -coefficient, at(v, 1), at(head, 1));
  }
}

/** x ← Qᵀx, for the first k reflectors and x of length m. */
export function applyQTransposed(m: i32, k: i32, a: usize, stride: i32, tau: usize, x: usize): void {
  reflectMany(m, k, a, stride, tau, true, 1, x, 0);
}

/** x ← Qx, for the first k reflectors and x of length m. */
export function applyQ(m: i32, k: i32, a: usize, stride: i32, tau: usize, x: usize): void {
  reflectMany(m, k, a, stride, tau, false, 1, x, 0);
}

/** Writes the first k columns of the product of k reflectors, as k vectors of length m that lie `qStride` apart. */
export function expandQ(m: i32, k: i32, a: usize, stride: i32, tau: usize, q: usize, qStride: i32): void {
  for (let j = 0; j < k; j++) {
    fill(m, 0, at(q, j * qStride));
    set(q, j * qStride + j, 1);
  }
  // Going backwards, the columns before j are still unit vectors that reflectors from j on leave alone.
  for (let j = (k - 1) & -BLOCK_SIZE; j >= 0; j -= BLOCK_SIZE) {
    const v = at(a, j * stride + j);
    reflectMany(m - j, min(BLOCK_SIZE, k - j), v, stride, at(tau, j), false, k - j, at(q, j * qStride + j), qStride);
  }
}

/** As `expandQ`, for the n × n product of n − 1 reflectors that each start one entry later. Nothing has gaps. */
export function expandBorderedQ(n: i32, a: usize, tau: usize, q: usize): void {
  fill(n * n, 0, q);
  set(q, 0, 1);
  expandQ(n - 1, n - 1, at(a, 1), n, tau, at(q, n + 1), n);
}

/** x ← Qx, or Qᵀx if `transposed`, for k reflectors and `count` vectors of length m that lie `xStride` apart. */
export function reflectMany(
  m: i32,
  k: i32,
  a: usize,
  stride: i32,
  tau: usize,
  transposed: bool,
  count: i32,
  x: usize,
  xStride: i32,
): void {
  const size = count >= FEWEST_BLOCKED_VECTORS && m >= SHORTEST_BLOCKED_VECTOR ? BLOCK_SIZE : 1;
  for (let done = 0; done < k; done += size) {
    const width = min(size, k - done);
    const j = transposed ? done : k - done - width;
    const v = at(a, j * stride + j);
    if (width == 1) {
      reflect(m - j, v, get(tau, j), count, at(x, j), xStride);
      continue;
    }
    // The product needs the zeros and ones of V written out.
    for (let i = 0; i < width; i++) {
      copy(i + 1, at(v, i * stride), at(SAVED_TRIANGLE, i * width));
      fill(i, 0, at(v, i * stride));
      set(v, i * stride + i, 1);
    }
    reflectByBlock(m - j, width, v, stride, at(tau, j), transposed, count, at(x, j), xStride);
    for (let i = 0; i < width; i++) copy(i + 1, at(SAVED_TRIANGLE, i * width), at(v, i * stride));
  }
}

/**
 * The compact WY form, with its triangular factor applied by substitution (Joffrain et al., "Accumulating Householder
 * Transformations, Revisited"). The result is x − Σ cᵢvᵢ, where cᵢ = τᵢ(vᵢᵀx − Σ cₚ·vᵢᵀvₚ) and p runs over the
 * reflectors that act before reflector i.
 */
function reflectByBlock(
  m: i32,
  k: i32,
  v: usize,
  stride: i32,
  tau: usize,
  transposed: bool,
  count: i32,
  x: usize,
  xStride: i32,
): void {
  fill(k * k, 0, OVERLAPS);
  addProduct(k, k, m, 1, v, stride, 1, v, 1, stride, OVERLAPS, k, true);
  for (let done = 0; done < count; done += BATCH_SIZE) {
    const size = min(BATCH_SIZE, count - done);
    const batch = at(x, done * xStride);
    fill(k * size, 0, COEFFICIENTS);
    addProduct(k, size, m, 1, v, stride, 1, batch, 1, xStride, COEFFICIENTS, size, false);
    for (let before = 0; before < k; before++) {
      const i = transposed ? before : k - 1 - before;
      const row = at(COEFFICIENTS, i * size);
      if (transposed) addRows(before, size, -1, COEFFICIENTS, size, at(OVERLAPS, i * k), 1, row);
      else addRows(before, size, -1, at(row, size), size, at(OVERLAPS, (i + 1) * k + i), k, row);
      scale(size, get(tau, i), row, row);
    }
    addProduct(size, m, k, -1, COEFFICIENTS, 1, size, v, stride, 1, batch, xStride, false);
  }
}
