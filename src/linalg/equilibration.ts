/**
 * Scaling of rows and columns by powers of two, which is exact. A scaling is kept as exponents, since a factor can lie
 * outside the range of a number while the scaled entries do not.
 */
import type { DenseMatrix } from '../api/input/matrix.js';

/** Entry (i, j) is multiplied by 2^(rows[i] + columns[j]). */
export interface Scaling {
  rows: Int32Array;
  columns: Int32Array;
}

const EXPONENT_BIAS = 1023;

/** Two powers of two up to this exponent have a product that is a normal number. */
const LARGEST_SAFE_EXPONENT = 511;

/** x·2^exponent, which overflows or underflows only if the result does. */
export function timesPowerOfTwo(x: number, exponent: number): number {
  const first = Math.max(-LARGEST_SAFE_EXPONENT, Math.min(exponent, LARGEST_SAFE_EXPONENT));
  return first === exponent ? x * 2 ** first : timesPowerOfTwo(x * 2 ** first, exponent - first);
}

/** Writes the scaled entries of `a` to `out`, which may be its own. */
export function applyScaling(a: DenseMatrix, scaling: Scaling, out: Float64Array): void {
  const { rows, columns, values } = a;
  const isSafe = (exponent: number): boolean => Math.abs(exponent) <= LARGEST_SAFE_EXPONENT;
  const columnsAreSafe = scaling.columns.every(isSafe);
  const factors = new Float64Array(scaling.columns).map((exponent) => 2 ** exponent);
  for (let i = 0, k = 0; i < rows; i++) {
    const exponent = scaling.rows[i];
    if (columnsAreSafe && isSafe(exponent)) {
      const factor = 2 ** exponent;
      for (let j = 0; j < columns; j++, k++) out[k] = values[k] * (factor * factors[j]);
    } else {
      for (let j = 0; j < columns; j++, k++) out[k] = timesPowerOfTwo(values[k], exponent + scaling.columns[j]);
    }
  }
}

/** The exponents that bring the largest entry of each row near 1. */
export function rowExponents(a: DenseMatrix): Int32Array {
  const { rows, columns } = a;
  const exponentAt = exponentReader(a);
  return new Int32Array(rows).map((_, i) => {
    let largest = -Infinity;
    for (let j = 0; j < columns; j++) largest = Math.max(largest, exponentAt(i * columns + j));
    return normalizing(largest);
  });
}

/** Completes a scaling of the rows, so that the largest entry of each column is near 1. */
export function withScaledColumns(a: DenseMatrix, rows: Int32Array): Scaling {
  const { columns } = a;
  const exponentAt = exponentReader(a);
  const largest = new Float64Array(columns).fill(-Infinity);
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < columns; j++) {
      const exponent = exponentAt(i * columns + j) + rows[i];
      if (exponent > largest[j]) largest[j] = exponent;
    }
  }
  return { rows, columns: new Int32Array(largest.map(normalizing)) };
}

/**
 * Improves the scaling of a square matrix until some permutation of its columns has entries near 1 all along the
 * diagonal, and none is larger elsewhere (Olschowka and Neumaier, "A New Pivoting Strategy for Gaussian Elimination").
 * Scaling by maxima alone can leave a sparse matrix with several rows whose only large entries share a column.
 *
 * The exponents are the dual variables of an assignment problem, solved by shortest augmenting paths in at most O(n³).
 * Returns the row that each column is matched to, or nothing if the zeros of the matrix allow no such permutation,
 * which makes it singular.
 */
export function matchScaling(a: DenseMatrix, { rows, columns }: Scaling): Int32Array | undefined {
  const n = a.rows;
  const exponentAt = exponentReader(a);
  // Column n is a stand-in, which holds the row that is being added.
  const rowOf = new Int32Array(n + 1).fill(-1);
  const cameFrom = new Int32Array(n);
  for (let added = 0; added < n; added++) {
    const slack = new Float64Array(n).fill(Infinity);
    const reached = new Uint8Array(n);
    let current = n;
    rowOf[n] = added;
    while (rowOf[current] >= 0) {
      const i = rowOf[current];
      let nearest = -1;
      for (let j = 0; j < n; j++) {
        if (reached[j]) continue;
        const shortfall = -(exponentAt(i * n + j) + rows[i] + columns[j]);
        if (shortfall < slack[j]) [slack[j], cameFrom[j]] = [shortfall, current];
        if (nearest < 0 || slack[j] < slack[nearest] || (slack[j] === slack[nearest] && rowOf[j] < 0)) nearest = j;
      }
      const gap = slack[nearest];
      if (gap === Infinity) return undefined;
      rows[added] += gap;
      for (let j = 0; j < n; j++) {
        slack[j] -= gap;
        if (!reached[j]) continue;
        rows[rowOf[j]] += gap;
        columns[j] -= gap;
      }
      current = nearest;
      reached[current] = 1;
    }
    for (; current !== n; current = cameFrom[current]) rowOf[current] = rowOf[cameFrom[current]];
  }
  return rowOf.subarray(0, n);
}

function normalizing(exponent: number): number {
  return exponent === -Infinity ? 0 : -exponent;
}

/** Gives ⌊log₂|entry k|⌋, from its bits: `Math.log2` on every entry would take as long as the factorization. */
function exponentReader({ values }: DenseMatrix): (k: number) => number {
  const quarters = new Uint16Array(values.buffer, values.byteOffset, 4 * values.length);
  return (k) => (values[k] === 0 ? -Infinity : ((quarters[4 * k + 3] >> 4) & 0x7ff) - EXPONENT_BIAS);
}
