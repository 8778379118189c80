/** Residuals of any size with few entries in each row of the Jacobian. */
import type { SparsePattern } from '../../src/api/input/sparse.js';

export interface SparseResiduals {
  readonly name: string;
  readonly start: Float64Array;
  readonly pattern: SparsePattern;
  readonly residuals: (x: Float64Array, out: Float64Array) => void;
}

/** @param placesOf - The columns of a row. Those out of range are dropped. */
export function patternOf(rows: number, columns: number, placesOf: (i: number) => number[]): SparsePattern {
  const rowPointers = new Int32Array(rows + 1);
  const places: number[] = [];
  for (let i = 0; i < rows; i++) {
    for (const j of placesOf(i)) if (j >= 0 && j < columns) places.push(j);
    rowPointers[i + 1] = places.length;
  }
  return { rows, columns, rowPointers, columnIndices: Int32Array.from(places) };
}

function chain(name: string, start: Float64Array, row: (x: number, i: number, left: number, right: number) => number) {
  const n = start.length;
  const residuals = (x: Float64Array, out: Float64Array): void => {
    for (let i = 0; i < n; i++) out[i] = row(x[i], i, i > 0 ? x[i - 1] : 0, i < n - 1 ? x[i + 1] : 0);
  };
  return { name, start, residuals, pattern: patternOf(n, n, (i) => [i - 1, i, i + 1]) };
}

/** Problem 30 of Moré, Garbow and Hillstrom. */
export function tridiagonalSystem(n: number): SparseResiduals {
  const start = new Float64Array(n).fill(-1);
  return chain('Broyden tridiagonal', start, (x, _, left, right) => (3 - 2 * x) * x - left - 2 * right + 1);
}

/** Their problem 28, u″ = ½(u + t + 1)³, whose solution is 2/(2 − t) − t − 1. The condition grows as n². */
export function boundaryValueSystem(n: number): SparseResiduals {
  const h = 1 / (n + 1);
  const start = new Float64Array(n).map((_, i) => (i + 1) * h * ((i + 1) * h - 1));
  return chain('Boundary value', start, (x, i, left, right) => {
    const base = x + (i + 1) * h + 1;
    return 2 * x - left - right + (h * h * base * base * base) / 2;
  });
}

/** A smooth signal seen through x + x³ with errors, and a penalty on its differences: 2n − 1 residuals that stay. */
export function smoothingFit(n: number): SparseResiduals {
  const observed = new Float64Array(n).map((_, i) => 2 + Math.sin(i / 50) + 0.1 * Math.sin(i * i));
  const residuals = (x: Float64Array, out: Float64Array): void => {
    for (let i = 0; i < n; i++) out[i] = x[i] + x[i] * x[i] * x[i] - observed[i];
    for (let i = 1; i < n; i++) out[n + i - 1] = 10 * (x[i] - x[i - 1]);
  };
  const pattern = patternOf(2 * n - 1, n, (i) => (i < n ? [i] : [i - n, i - n + 1]));
  return { name: 'Smoothing fit', start: new Float64Array(n).fill(0.5), residuals, pattern };
}
