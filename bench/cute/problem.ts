// The functions and exact derivatives of the problem in an .nl file.
import { hessianOf, jacobianOf, type Sparse } from './derivatives.js';
import { type Limits, parseNl } from './nl.js';
import { Tape } from './tape.js';

/** lower ≤ values(x) ≤ upper. */
export interface Rows extends Limits {
  readonly count: number;
  readonly values: (x: Float64Array) => Float64Array;
  readonly jacobian: (x: Float64Array) => Sparse;
}

/** Minimize objective(x) with lower ≤ x ≤ upper, and with the rows within their limits. */
export interface Problem extends Limits {
  readonly start: Float64Array;
  readonly objective: (x: Float64Array) => number;
  readonly gradient: (x: Float64Array) => Float64Array;
  /** The Hessian of f − Σ multipliers[i]·cᵢ, where the nonlinear rows come first. */
  readonly hessian: (x: Float64Array, multipliers?: ArrayLike<number>) => Sparse;
  readonly nonlinear: Rows;
  readonly linear: Rows;
}

export function readProblem(bytes: Buffer): Problem {
  const { graph, start, bounds, rowLimits, objective, rows, nonlinearRows } = parseNl(bytes);
  const f = new Tape(graph, [objective]);
  const curvedRows = rows.slice(0, nonlinearRows);
  let hessian: ReturnType<typeof hessianOf> | undefined;

  function rowsOf(from: number, to: number): Rows {
    const tape = new Tape(graph, rows.slice(from, to));
    return {
      count: to - from,
      lower: rowLimits.lower.slice(from, to),
      upper: rowLimits.upper.slice(from, to),
      values: (x) => tape.values(x),
      jacobian: jacobianOf(tape),
    };
  }

  return {
    start,
    ...bounds,
    objective: (x) => f.values(x)[0],
    gradient: (x) => f.gradient(x, [1]),
    hessian(x, multipliers) {
      hessian ??= hessianOf(new Tape(graph, [objective, ...curvedRows]));
      return hessian(x, [1, ...curvedRows.map((_, i) => -(multipliers?.[i] ?? 0))]);
    },
    nonlinear: rowsOf(0, nonlinearRows),
    linear: rowsOf(nonlinearRows, rows.length),
  };
}
