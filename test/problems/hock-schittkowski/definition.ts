// What a problem of Hock and Schittkowski, "Test Examples for Nonlinear Programming Codes", consists of.
// Variables are numbered from 1 as in the book, where a formula names them.
import { sum } from '../problem.js';

export type Variables = number[] | Float64Array;

/** One number for all entries, or one for each. */
export type Limit = number | number[];

export interface Limits {
  readonly lower?: Limit;
  readonly upper?: Limit;
  readonly equals?: Limit;
}

type Values = (x: Variables) => number | number[];

/** In the form that `minimize` takes. */
export type Constraint = Limits & ({ readonly value: Values } | { readonly matrix: number[][] });

export interface Statement {
  /** As in the book, so it may lie outside the bounds. */
  readonly start: number[];
  readonly value: (x: Variables) => number;
  readonly lower?: Limit;
  readonly upper?: Limit;
}

export interface Definition extends Statement {
  readonly constraints?: Constraint[];
  /** Of the problems that have only bounds. */
  readonly gradient?: (x: Variables) => Variables;
  /** The book's minimum and minimizer. */
  readonly published: [value: number, x: number[]];
}

/** By their numbers in the book. */
export type Definitions = Record<number, Definition>;

export interface ConstrainedProblem extends Statement {
  readonly name: string;
  readonly constraints: Constraint[];
  /** The known local minimum values, the global one first. */
  readonly minima: number[];
  /** A global minimizer. */
  readonly solution: number[];
}

export const zero = (value: Values): Constraint => ({ value, equals: 0 });

export const nonnegative = (value: Values): Constraint => ({ value, lower: 0 });

export const dot = (a: Variables, b: Variables): number => sum(Array.from(a, (entry, j) => entry * b[j]));

export const product = (x: Variables): number => Array.from(x).reduce((total, entry) => total * entry, 1);
