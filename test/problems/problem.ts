export type Point = ArrayLike<number>;

/** A sum of squares Σ r_i(x)², with its standard start. */
export interface Problem {
  readonly name: string;
  readonly start: number[];
  readonly residuals: (x: Point) => number[];
  /** The analytic derivatives, one row per residual. */
  readonly jacobian: (x: Point) => number[][];
  /** The known minimum values of Σr², the global one first. Empty for a size with no published figure. */
  readonly minima: number[];
}

export interface Objective {
  readonly value: (x: Point) => number;
  readonly gradient: (x: Point) => number[];
}

/** The published minima have six digits. */
const RELATIVE_TOLERANCE = 1e-5;
const ZERO_TOLERANCE = 1e-14;

/** The problem as one of minimization: Σr² and its gradient 2Jᵀr. */
export function objectiveOf({ residuals, jacobian }: Problem): Objective {
  return {
    value: (x) => sum(residuals(x).map((r) => r * r)),
    gradient(x) {
      const r = residuals(x);
      const rows = jacobian(x);
      return tabulate(x.length, (j) => 2 * sum(rows.map((row, i) => row[j] * r[i])));
    },
  };
}

export function reachesKnownMinimum({ minima }: Problem, sumOfSquares: number): boolean {
  return minima.some(
    (minimum) => Math.abs(sumOfSquares - minimum) <= (minimum === 0 ? ZERO_TOLERANCE : RELATIVE_TOLERANCE * minimum),
  );
}

/** [entry(0), …, entry(length − 1)]. */
export function tabulate<Entry>(length: number, entry: (i: number) => Entry): Entry[] {
  return Array.from({ length }, (_, i) => entry(i));
}

export function tabulateMatrix(rows: number, columns: number, entry: (i: number, j: number) => number): number[][] {
  return tabulate(rows, (i) => tabulate(columns, (j) => entry(i, j)));
}

export function sum(terms: number[]): number {
  return terms.reduce((total, term) => total + term, 0);
}

/** Kronecker's δ. */
export function delta(i: number, j: number): number {
  return i === j ? 1 : 0;
}
