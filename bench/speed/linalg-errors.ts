// The relative errors of products and factorizations of square matrices, in arithmetic that neither contender supplies.
// Only the triangle that a factor should have is read, so a factor of the wrong shape shows as an error.
// The reference product rounds too: a contender that adds in the same order matches it exactly.
import type { CholeskyResult, DenseMatrix, LuResult, QrResult, SvdResult, SymmetricEigenResult } from 'dogleg/linalg';
import { entryOf, identity, largest, lowerTriangle, mapEntries, times, transposed } from '../../test/matrices.js';

export function productError({ product }: { product: DenseMatrix }, a: DenseMatrix, b: DenseMatrix): number {
  return distance(product, times(a, b));
}

export function choleskyError({ L }: CholeskyResult, a: DenseMatrix): number {
  return distance(times(lowerTriangle(L), transposed(L)), a);
}

export function luError({ L, U, permutation }: LuResult, a: DenseMatrix): number {
  const permuted = mapEntries(a, (_: number, i: number, j: number) => entryOf(a, permutation[i], j));
  return distance(times(lowerTriangle(L), upperTriangle(U)), permuted);
}

export function qrError({ Q, R }: Pick<QrResult, 'Q' | 'R'>, a: DenseMatrix): number {
  return Math.max(distance(times(Q, upperTriangle(R)), a), orthogonalityError(Q));
}

export function svdError({ U, singularValues, V }: SvdResult, a: DenseMatrix): number {
  return Math.max(distance(compose(U, singularValues, V), a), orthogonalityError(U), orthogonalityError(V));
}

export function eigenError({ values, vectors }: SymmetricEigenResult, a: DenseMatrix): number {
  return Math.max(distance(compose(vectors, values, vectors), a), orthogonalityError(vectors));
}

/** left·diag(diagonal)·rightᵀ. */
function compose(left: DenseMatrix, diagonal: Float64Array, right: DenseMatrix): DenseMatrix {
  const scaled = mapEntries(left, (value: number, _: number, j: number) => value * diagonal[j]);
  return times(scaled, transposed(right));
}

function upperTriangle(a: DenseMatrix): DenseMatrix {
  return transposed(lowerTriangle(transposed(a)));
}

function orthogonalityError(q: DenseMatrix): number {
  return distance(times(transposed(q), q), identity(q.columns));
}

/** The largest difference of two entries, relative to the largest exact entry. */
function distance(computed: DenseMatrix, exact: DenseMatrix): number {
  const difference = mapEntries(exact, (value: number, i: number, j: number) => entryOf(computed, i, j) - value);
  return largest(difference) / largest(exact);
}
