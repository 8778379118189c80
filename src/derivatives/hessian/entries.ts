/** What is done to the entries of a Hessian, dense or sparse, before any method sees them. */
import type { Matrix } from '../../../bindings/arrays.js';
import type { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import type { HessianContext } from '../context.js';

/** A supplied Hessian may differ from its transpose by this fraction of its largest entry, as one by differences does. */
export const MOST_ASYMMETRY = 1e-3;

/** The stored entries of a square matrix with a symmetric pattern. */
export interface Entries {
  readonly values: Float64Array;
  readonly largest: () => number;
  /** Visits the row and column of each entry, its position, and that of its mirror image. */
  forEach(visit: (i: number, j: number, k: number, mirror: number) => void): void;
}

export function denseEntries({ rows: n, values, entries }: Matrix): Entries {
  return {
    values,
    largest: () => entries.maxNorm(),
    forEach(visit) {
      for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) visit(i, j, i * n + j, j * n + i);
    },
  };
}

export function sparseEntries(matrix: CsrMatrix, mirrors: Int32Array): Entries {
  const { rows, entries } = matrix;
  const [starts, columns] = [matrix.rowPointers.values, matrix.columnIndices.values];
  return {
    values: entries.values,
    largest: () => entries.maxNorm(),
    forEach(visit) {
      for (let i = 0, k = 0; i < rows; i++) for (; k < starts[i + 1]; k++) visit(i, columns[k], k, mirrors[k]);
    },
  };
}

function isFixed({ bounds }: HessianContext, i: number): boolean {
  return bounds !== undefined && bounds.lower[i] === bounds.upper[i];
}

export function isOnBound({ bounds, current }: HessianContext, i: number): boolean {
  const x = current.x.values[i];
  return bounds !== undefined && (x === bounds.lower[i] || x === bounds.upper[i]);
}

/**
 * Zeroes what is not finite in the rows and columns of variables on a bound, where a function such as x^1.5 has no
 * second derivative. If the bound holds the variable they play no part, and if not, the trust region limits its step.
 */
export function clearSingularBounds(evaluator: HessianContext, entries: Entries): void {
  if (!evaluator.bounds || Number.isFinite(entries.largest())) return;
  const { values } = entries;
  entries.forEach((i, j, k, mirror) => {
    if (!Number.isFinite(values[k]) && (isOnBound(evaluator, i) || isOnBound(evaluator, j)))
      values[k] = values[mirror] = 0;
  });
}

/** Zeroes the rows and columns of fixed variables, along which no difference can be taken. */
export function clearFixed(evaluator: HessianContext, entries: Entries): void {
  const { bounds } = evaluator;
  if (!bounds?.lower.some((bound, i) => bound === bounds.upper[i])) return;
  entries.forEach((i, j, k) => {
    if (isFixed(evaluator, i) || isFixed(evaluator, j)) entries.values[k] = 0;
  });
}

export function requireFinite(entries: Entries): void {
  if (Number.isFinite(entries.largest())) return;
  entries.forEach((i, j, k) => {
    if (Number.isFinite(entries.values[k])) return;
    throw new RangeError(
      `hessian[${i}][${j}] is ${entries.values[k]} at the start. Start where the derivatives are finite.`,
    );
  });
}

export function requireSymmetric(entries: Entries, fraction: number): void {
  const { values } = entries;
  const allowed = fraction * entries.largest();
  entries.forEach((i, j, k, mirror) => {
    if (j >= i || !(Math.abs(values[k] - values[mirror]) > allowed)) return;
    const pair = `hessian[${i}][${j}] is ${values[k]} and hessian[${j}][${i}] is ${values[mirror]}`;
    throw new RangeError(`hessian must be symmetric and given whole, but ${pair}`);
  });
}
