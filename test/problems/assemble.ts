// Turns one pass over a function's terms into its value, gradient, Hessian and Hessian product.
import type { Point } from './problem.js';

type Vector = number[] | Float64Array;

export interface Objective {
  readonly value: (x: Point) => number;
  readonly gradient: (x: Point) => Vector;
  readonly hessian: (x: Point) => number[][];
  readonly hessianProduct: (x: Point, v: Point) => Vector;
}

/** A function to minimize, with its standard start. */
export interface Minimization extends Objective {
  readonly name: string;
  readonly start: number[];
  /** The known minimum values, the global one first. Empty where there is no published figure or closed form. */
  readonly minima: number[];
}

/** A function whose gradient can be had without allocating. */
export interface InPlaceMinimization extends Minimization {
  readonly fillGradient: (x: Point, out: Float64Array) => void;
}

/** Collects the terms of a symmetric matrix. */
export interface Curvature {
  /** Adds to the entries (i, j) and (j, i), so to a diagonal entry once. */
  add(i: number, j: number, value: number): void;
  /** Adds weight · uuᵀ, where u holds `entries` at `indices`, or everywhere. An index may repeat. */
  addOuter(weight: number, entries: Point, indices?: Point): void;
}

/** Returns f(x), and adds its derivatives to the gradient `g` and to the Hessian `H` where they are asked for. */
export type Terms = (x: Point, g?: Float64Array, H?: Curvature) => number;

class DenseCurvature implements Curvature {
  readonly rows: number[][];

  constructor(n: number) {
    this.rows = Array.from({ length: n }, () => new Array<number>(n).fill(0));
  }

  add(i: number, j: number, value: number): void {
    this.rows[i][j] += value;
    if (i !== j) this.rows[j][i] += value;
  }

  addOuter(weight: number, entries: Point, indices?: Point): void {
    for (let a = 0; a < entries.length; a++) {
      if (entries[a] === 0) continue;
      const row = this.rows[indices?.[a] ?? a];
      // The entries are multiplied first, so that the matrix is symmetric to the last bit.
      for (let b = 0; b < entries.length; b++) row[indices?.[b] ?? b] += weight * (entries[a] * entries[b]);
    }
  }
}

class CurvatureProduct implements Curvature {
  readonly product: Float64Array;

  constructor(private readonly v: Point) {
    this.product = new Float64Array(v.length);
  }

  add(i: number, j: number, value: number): void {
    this.product[i] += value * this.v[j];
    if (i !== j) this.product[j] += value * this.v[i];
  }

  addOuter(weight: number, entries: Point, indices?: Point): void {
    let along = 0;
    for (let a = 0; a < entries.length; a++) along += entries[a] * this.v[indices?.[a] ?? a];
    for (let a = 0; a < entries.length; a++) this.product[indices?.[a] ?? a] += weight * along * entries[a];
  }
}

/** The Hessian and its product, of a function that reports the Hessian's terms. */
export function secondOrder(report: (x: Point, H: Curvature) => void): Pick<Objective, 'hessian' | 'hessianProduct'> {
  return {
    hessian(x) {
      const H = new DenseCurvature(x.length);
      report(x, H);
      return H.rows;
    },
    hessianProduct(x, v) {
      const H = new CurvatureProduct(v);
      report(x, H);
      return H.product;
    },
  };
}

export function firstOrder(terms: Terms): Pick<Objective, 'value' | 'gradient'> {
  return {
    value: (x) => terms(x),
    gradient(x) {
      const g = new Float64Array(x.length);
      terms(x, g);
      return g;
    },
  };
}

export function assemble(name: string, start: number[], minima: number[], terms: Terms): InPlaceMinimization {
  return {
    name,
    start,
    minima,
    ...firstOrder(terms),
    fillGradient: (x, out) => void terms(x, out.fill(0)),
    ...secondOrder((x, H) => terms(x, undefined, H)),
  };
}

/** A problem of any size, named with its size. */
export function sized(name: string, start: number[], minima: number[], terms: Terms): InPlaceMinimization {
  return assemble(`${name} (n = ${start.length})`, start, minima, terms);
}

/** A start of n entries that repeats a block. */
export function repeated(n: number, ...block: number[]): number[] {
  if (n % block.length !== 0) throw new RangeError(`n must be a multiple of ${block.length}, but is ${n}.`);
  return Array.from({ length: n }, (_, i) => block[i % block.length]);
}

/** Adds a term's two first derivatives, by the variables i and j. */
export function addSlopes(g: Float64Array, i: number, j: number, byI: number, byJ: number): void {
  g[i] += byI;
  g[j] += byJ;
}

/** Adds a term's three second derivatives, by two different variables i and j. */
export function addBlock(H: Curvature, i: number, j: number, ii: number, ij: number, jj: number): void {
  H.add(i, i, ii);
  H.add(i, j, ij);
  H.add(j, j, jj);
}
