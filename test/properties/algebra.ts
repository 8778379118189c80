/** Small dense algebra on plain arrays, so that no check rests on the library's own. */

export function list(length, entry) {
  const entries = [];
  for (let i = 0; i < length; i++) entries.push(entry(i));
  return entries;
}

export function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

const ZEROS = [];

/** Copies an array that the engine stores as doubles, so that the loops over vectors all see one kind of array. */
export function zeros(length) {
  ZEROS[length] ??= list(length, () => 0.5).fill(0);
  return ZEROS[length].slice();
}

/** Adds factor·b to `total`, in place. */
export function addTo(total, factor, b) {
  for (let i = 0; i < total.length; i++) total[i] += factor * b[i];
}

export function times(factor, a) {
  const result = zeros(a.length);
  for (let i = 0; i < a.length; i++) result[i] = factor * a[i];
  return result;
}

export function plus(a, factor, b) {
  const result = zeros(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] + factor * b[i];
  return result;
}

export const norm = (a) => Math.hypot(...a);
export const largest = (a) => a.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
/** The product of two vectors, entry by entry. */
export const weighted = (weights, a) => a.map((entry, i) => weights[i] * entry);
export const unit = (n, j) => list(n, (i) => Number(i === j));
export const transpose = (A) => A[0].map((_, j) => A.map((row) => row[j]));

export function multiply(A, x) {
  const result = zeros(A.length);
  for (let i = 0; i < A.length; i++) result[i] = dot(A[i], x);
  return result;
}

/** What is left of v outside the span of an orthonormal basis. The second pass removes the rounding of the first. */
export const outside = (basis, v) => [...basis, ...basis].reduce((rest, q) => plus(rest, -dot(q, rest), q), v);

/** Extends an orthonormal basis by those of the vectors that are independent of it. */
export function orthonormalize(vectors, known = []) {
  const basis = [...known];
  for (const v of vectors) {
    const rest = outside(basis, v);
    if (norm(rest) > 1e-9 * norm(v)) basis.push(times(1 / norm(rest), rest));
  }
  return basis;
}

/** The pairs `{ value, vector }` of a symmetric matrix, by Jacobi's rotations. */
export function eigenpairs(matrix) {
  const n = matrix.length;
  const A = matrix.map((row) => [...row]);
  const vectors = list(n, (j) => unit(n, j));
  for (let sweep = 0, isDone = false; sweep < 50 && !isDone; sweep++) {
    isDone = true;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        if (!(Math.abs(A[p][q]) > 1e-17 * (Math.abs(A[p][p]) + Math.abs(A[q][q])))) continue;
        isDone = false;
        const angle = Math.atan((2 * A[p][q]) / (A[p][p] - A[q][q])) / 2;
        const [c, s] = [Math.cos(angle), Math.sin(angle)];
        for (const row of A) [row[p], row[q]] = [c * row[p] + s * row[q], c * row[q] - s * row[p]];
        for (const M of [A, vectors]) [M[p], M[q]] = [plus(times(c, M[p]), s, M[q]), plus(times(c, M[q]), -s, M[p])];
        A[p][q] = A[q][p] = 0;
      }
    }
  }
  return vectors.map((vector, j) => ({ value: A[j][j], vector }));
}

/** In descending order: the upper eigenvalues of [0 A; Aᵀ 0]. */
export function singularValues(A) {
  const [m, n] = [A.length, A[0].length];
  const joined = list(m + n, (i) => list(m + n, (k) => (i < m === k < m ? 0 : A[Math.min(i, k)][Math.max(i, k) - m])));
  const values = eigenpairs(joined).map(({ value }) => value);
  return values
    .sort((a, b) => b - a)
    .slice(0, Math.min(m, n))
    .map(Math.abs);
}

/** Σ x_j·basis[j]. */
export const combine = (basis, x) =>
  basis[0].map((row, i) => row.map((_, k) => basis.reduce((sum, A, j) => sum + x[j] * A[i][k], 0)));
