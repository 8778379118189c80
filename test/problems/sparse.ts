// Problems with bounds and a sparse Hessian, on typed arrays so that they can have a million variables.
import type { Point } from './problem.js';

export interface SparsePattern {
  readonly rows: number;
  readonly columns: number;
  readonly rowPointers: Int32Array;
  readonly columnIndices: Int32Array;
}

export interface SparseHessian extends SparsePattern {
  readonly values: Float64Array;
}

export interface SparseObjective {
  readonly value: (x: Point) => number;
  readonly gradient: (x: Point) => Float64Array;
  readonly fillGradient: (x: Point, out: Float64Array) => void;
  /** A quadratic gives the same object every time. */
  readonly hessian: (x: Point) => SparseHessian;
  readonly pattern: SparsePattern;
}

export interface SparseMinimization extends SparseObjective {
  readonly name: string;
  /** Within the bounds. */
  readonly start: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Returns f(x), and adds its gradient to `g` if that is given. */
export type FirstOrderTerms = (x: Point, g?: Float64Array) => number;

/** Lists the terms of a symmetric matrix, in both triangles. Terms in one place add up. */
export type Entries = (add: (i: number, j: number, value: number) => void) => void;

export function patternOf(n: number, entries: Entries): SparsePattern {
  const ends = new Int32Array(n + 1);
  entries((i) => ends[i + 1]++);
  for (let i = 0; i < n; i++) ends[i + 1] += ends[i];
  const listed = new Int32Array(ends[n]);
  entries((i, j) => (listed[ends[i]++] = j));

  const rowPointers = new Int32Array(n + 1);
  let count = 0;
  for (let i = 0; i < n; i++) {
    for (const j of listed.subarray(i > 0 ? ends[i - 1] : 0, ends[i]).sort()) {
      if (count === rowPointers[i] || j !== listed[count - 1]) listed[count++] = j;
    }
    rowPointers[i + 1] = count;
  }
  return { rows: n, columns: n, rowPointers, columnIndices: listed.slice(0, count) };
}

export function matrixOn(pattern: SparsePattern, entries: Entries): SparseHessian {
  const { rowPointers, columnIndices } = pattern;
  const values = new Float64Array(columnIndices.length);
  entries((i, j, value) => (values[columnIndices.indexOf(j, rowPointers[i])] += value));
  return { ...pattern, values };
}

/** The Hessian's terms must lie in the same places at every x. */
export function sparseObjective(n: number, terms: FirstOrderTerms, curvature: (x: Point) => Entries): SparseObjective {
  const pattern = patternOf(n, curvature(new Float64Array(n)));
  return {
    value: (x) => terms(x),
    gradient(x) {
      const g = new Float64Array(n);
      terms(x, g);
      return g;
    },
    fillGradient: (x, out) => void terms(x, out.fill(0)),
    hessian: (x) => matrixOn(pattern, curvature(x)),
    pattern,
  };
}

export function sparseQuadratic(n: number, terms: FirstOrderTerms, entries: Entries): SparseObjective {
  const objective = sparseObjective(n, terms, () => entries);
  const hessian = matrixOn(objective.pattern, entries);
  return { ...objective, hessian: () => hessian };
}

/** Clips the start to the bounds. */
export function withinBounds(
  name: string,
  objective: SparseObjective,
  { start, lower, upper }: Pick<SparseMinimization, 'start' | 'lower' | 'upper'>,
): SparseMinimization {
  return { name, ...objective, lower, upper, start: start.map((x, i) => Math.min(Math.max(x, lower[i]), upper[i])) };
}

/** CVXBQP1 of CUTE. With `convexShare` ¼, ½ or ¾ the other terms are negated, which gives NCVXBQP1, 2 or 3. */
export function cvxbqp(n: number, convexShare = 1): SparseMinimization {
  const weightOf = (i: number): number => (i + 1 > convexShare * n ? -(i + 1) : i + 1);
  const variablesOf = (i: number): number[] => [i, (2 * i + 1) % n, (3 * i + 2) % n];
  const terms: FirstOrderTerms = (x, g) => {
    let f = 0;
    for (let i = 0; i < n; i++) {
      const variables = variablesOf(i);
      const sum = x[variables[0]] + x[variables[1]] + x[variables[2]];
      f += 0.5 * weightOf(i) * sum * sum;
      if (g) for (const j of variables) g[j] += weightOf(i) * sum;
    }
    return f;
  };
  const objective = sparseQuadratic(n, terms, (add) => {
    for (let i = 0; i < n; i++) for (const j of variablesOf(i)) for (const k of variablesOf(i)) add(j, k, weightOf(i));
  });
  const [start, lower, upper] = [0.5, 0.1, 10].map((value) => new Float64Array(n).fill(value));
  const name = convexShare === 1 ? 'CVXBQP1' : `NCVXBQP${4 * convexShare}`;
  return withinBounds(`${name} (n = ${n})`, objective, { start, lower, upper });
}
