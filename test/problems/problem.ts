import { type Minimization, secondOrder } from './assemble.js';

export type Point = ArrayLike<number>;

/** ∂²r_i / ∂x_j ∂x_k. A mixed derivative is listed in one order only, and repeated entries add up. */
export type SecondDerivative = [i: number, j: number, k: number, value: number];

/** A sum of squares Σ r_i(x)², with its standard start. */
export interface Problem {
  readonly name: string;
  readonly start: number[];
  readonly residuals: (x: Point) => number[];
  /** The analytic derivatives, one row per residual. */
  readonly jacobian: (x: Point) => number[][];
  /** The analytic second derivatives that are not always zero. */
  readonly secondDerivatives: (x: Point) => SecondDerivative[];
  /** The known minimum values of Σr², the global one first. Empty for a size with no published figure. */
  readonly minima: number[];
}

/** The published minima have six digits. */
const RELATIVE_TOLERANCE = 1e-5;
const ZERO_TOLERANCE = 1e-14;

/** The problem as one of minimization: Σr², its gradient 2Jᵀr and its Hessian 2JᵀJ + 2Σ r_i ∇²r_i. */
export function objectiveOf({ name, start, minima, residuals, jacobian, secondDerivatives }: Problem): Minimization {
  return {
    name,
    start,
    minima,
    value: (x) => sum(residuals(x).map((r) => r * r)),
    gradient(x) {
      const r = residuals(x);
      const rows = jacobian(x);
      return tabulate(x.length, (j) => 2 * sum(rows.map((row, i) => row[j] * r[i])));
    },
    ...secondOrder((x, H) => {
      const r = residuals(x);
      for (const row of jacobian(x)) H.addOuter(2, row);
      for (const [i, j, k, value] of secondDerivatives(x)) H.add(j, k, 2 * r[i] * value);
    }),
  };
}

export function reachesKnownMinimum({ minima }: Pick<Problem, 'minima'>, value: number): boolean {
  return minima.some(
    (minimum) => Math.abs(value - minimum) <= (minimum === 0 ? ZERO_TOLERANCE : RELATIVE_TOLERANCE * Math.abs(minimum)),
  );
}

/** [entry(0), …, entry(length − 1)]. */
export function tabulate<Entry>(length: number, entry: (i: number) => Entry): Entry[] {
  // A loop is many times quicker than Array.from, and the benchmark spends most of its time here.
  const entries: Entry[] = [];
  for (let i = 0; i < length; i++) entries.push(entry(i));
  return entries;
}

export function tabulateMatrix(rows: number, columns: number, entry: (i: number, j: number) => number): number[][] {
  return tabulate(rows, (i) => tabulate(columns, (j) => entry(i, j)));
}

/** The second derivatives of residual i by every pair of the first n variables, with k ≤ j. */
export function allPairs(i: number, n: number, entry: (j: number, k: number) => number): SecondDerivative[] {
  return tabulate(n, (j) => tabulate<SecondDerivative>(j + 1, (k) => [i, j, k, entry(j, k)])).flat();
}

/** The second derivatives of m residuals in which no two of the n variables meet in one term. */
export function unmixed(m: number, n: number, entry: (i: number, j: number) => number): SecondDerivative[] {
  return tabulate(m, (i) => tabulate<SecondDerivative>(n, (j) => [i, j, j, entry(i, j)])).flat();
}

export function sum(terms: number[]): number {
  return terms.reduce((total, term) => total + term, 0);
}

/** Kronecker's δ. */
export function delta(i: number, j: number): number {
  return i === j ? 1 : 0;
}
