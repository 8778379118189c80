// The reduction of `reduceRows` for many rows and few columns, where passes over the rows are all that it costs.
//
// Reflector j acts on row j of the triangle and on a block of rows, and is left unscaled: its vector is column j of
// the block. So one pass over a column both applies a reflector and takes the product that the next one needs. The
// triangle starts as zeros, which makes the first block modified Gram-Schmidt, and as stable for R and c as
// Householder's method (Björck and Paige, "Loss and recapture of orthogonality in the modified Gram-Schmidt
// algorithm").
import { at, get, getPair, set, setPair, sumLanes } from '../memory';
import { dot, fill, maxNorm } from '../vector';

/** With the columns of the result within these sizes, nothing that matters has overflowed or underflowed. */
const SMALLEST_COLUMN: f64 = 1e-100;
const LARGEST_COLUMN: f64 = 1e100;
/** A part of a column whose square is below this is lost beside the smallest one. */
const NEGLIGIBLE_SQUARE: f64 = 1e-280;

/** The arguments are those of `reduceRows`. Returns false if the entries are too large or small for this kernel. */
export function reduceNarrow(
  m: i32,
  n: i32,
  jacobian: usize,
  residuals: usize,
  triangle: usize,
  reduced: usize,
  height: i32,
  work: usize,
): bool {
  // An even stride keeps the pairs aligned. The buffer has one row to spare.
  const stride = (height + 1) & ~1;
  const products = at(work, n * stride);
  fill(n * n, 0, triangle);
  fill(n, 0, reduced);
  for (let start = 0; start < m; start += stride) {
    const rows = min(stride, m - start);
    let vector = at(jacobian, start);
    for (let k = 0; k <= n; k++) set(products, k, dot(rows, vector, at(column(k, n, m, jacobian, residuals), start)));

    for (let j = 0; j < n; j++) {
      const diagonal = get(triangle, j * n + j);
      const square = diagonal * diagonal + get(products, j);
      const isNegligible = square < NEGLIGIBLE_SQUARE;
      const beta = -copysign(sqrt(square), diagonal);
      const head = diagonal - beta;
      const factor = isNegligible ? 0 : 1 / (beta * head);
      if (!isNegligible) set(triangle, j * n + j, beta);
      // Column k of the block lies at place k − 1 of the buffer, once the first reflector has brought it there.
      const next = at(work, j * stride);
      for (let k = j + 1; k <= n; k++) {
        const top = at(column(k, n, n, triangle, reduced), j);
        const multiple = factor * (head * get(top, 0) + get(products, k));
        set(top, 0, get(top, 0) + multiple * head);
        if (j + 1 == n) break;
        const to = at(work, (k - 1) * stride);
        const from = j == 0 ? at(column(k, n, m, jacobian, residuals), start) : to;
        set(products, k, addAndMultiply(rows, from, multiple, vector, to, next));
      }
      vector = next;
    }
  }

  for (let k = 0; k <= n; k++) {
    const size = maxNorm(n, column(k, n, n, triangle, reduced));
    if (!(size > SMALLEST_COLUMN && size < LARGEST_COLUMN)) return false;
  }
  return true;
}

/** Column k of a matrix of n columns with one more beside it. */
function column(k: i32, n: i32, rows: i32, matrix: usize, last: usize): usize {
  return k < n ? at(matrix, k * rows) : last;
}

/** out ← x + αv, and returns outᵀw. `out` may be x, and w may be `out`. */
function addAndMultiply(n: i32, x: usize, alpha: f64, v: usize, out: usize, w: usize): f64 {
  const a = f64x2.splat(alpha);
  let even = f64x2.splat(0);
  let odd = even;
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    const first = f64x2.add(getPair(x, i), f64x2.mul(a, getPair(v, i)));
    const second = f64x2.add(v128.load(at(x, i), 16), f64x2.mul(a, v128.load(at(v, i), 16)));
    setPair(out, i, first);
    v128.store(at(out, i), second, 16);
    even = f64x2.add(even, f64x2.mul(first, getPair(w, i)));
    odd = f64x2.add(odd, f64x2.mul(second, v128.load(at(w, i), 16)));
  }
  let sum = sumLanes(f64x2.add(even, odd));
  for (; i < n; i++) {
    set(out, i, get(x, i) + alpha * get(v, i));
    sum += get(out, i) * get(w, i);
  }
  return sum;
}
