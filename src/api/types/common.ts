/** The public types that all solvers share. */
import type { MatrixInput } from '../input/matrix.js';
import type { Signal } from '../input/settings.js';
import type { SparsePattern } from '../input/sparse.js';
import type { VectorInput } from '../input/vector.js';

/** A starting point: an array of numbers, typed or not, or a record of named variables. */
export type Start<S> = VectorInput | { readonly [Name in keyof S]: number };

/** A point as callbacks and results give it: a record for a record start, else a `Float64Array`. */
export type Point<S> = S extends VectorInput ? Float64Array : { -readonly [Name in keyof S]: number };

/** One number per variable, as a callback may return it. An array follows the order of the start's keys. */
export type PerVariable<S> = VectorInput | Point<S>;

/** One bound for all variables, or one each. A record may leave variables out. */
export type Bound<S> = number | (S extends VectorInput ? VectorInput : { readonly [Name in keyof S]?: number });

/** A parsed formula. It can stand wherever its text can. */
export interface Formula {
  /** The text that was parsed. */
  readonly text: string;
  /** Its names in the order of their first use, but for functions and the constants `e` and `pi`. */
  readonly variables: readonly string[];
}

/** A formula, or its text. It needs a record start, which names its variables. */
export type FormulaInput<S> = S extends VectorInput ? never : string | Formula;

/** A formula for each value of a vector function. */
export type Formulas<S> = FormulaInput<S> | readonly FormulaInput<S>[];

/** What a callback may return: the value itself, or in an `Async` solver also a promise of it. */
export type Returned<Value, Async extends boolean> = Async extends true ? Value | PromiseLike<Value> : Value;

/** Why a run ended. Only `converged` is a success. */
export type Status =
  | 'converged'
  | 'stalled'
  | 'unbounded'
  | 'infeasible'
  | 'iteration-limit'
  | 'evaluation-limit'
  | 'time-limit'
  | 'stopped';

/** Calls of the user's functions. */
export interface Evaluations {
  /** Every call of the function, those for differences included. For `curveFit`, passes over the data. */
  function: number;
  /** Calls of `gradient`, of `jacobian`, or of the products with the Jacobian. */
  gradient: number;
  /** Calls of `hessian` or `hessianProduct`. */
  hessian: number;
  /** Only with `constraints`: calls of their `value`s, all added up. */
  constraint?: number;
  /** Only with `constraints`: calls of their `jacobian`s, all added up. */
  constraintJacobian?: number;
}

/** What `onIteration` sees after each accepted step. The callback may keep it. */
export interface IterationState<S> {
  /** 1 for the first step. */
  iteration: number;
  /** A copy of the point that the step has reached. */
  x: Point<S>;
  /** f for `minimize`, the sum of squares or of the loss for `leastSquares` and `curveFit`, the residual norm for `findRoot`. */
  value: number;
  /** The largest entry in size of the projected gradient of f, of the Lagrangian, or of half the sum of squares. */
  optimality: number;
  /** Only with `constraints`: the most by which one misses its limits. */
  violation?: number;
  /** The calls so far. */
  evaluations: Evaluations;
}

/** The options that every solver takes. `S` is the type of the start. */
export interface CommonOptions<S, Async extends boolean = false> {
  /** The accuracy wanted in each variable, relative to its size. Default 1e-8. */
  tolerance?: number;
  /** The most accepted steps. Default 2000 + 200 per variable. */
  maxIterations?: number;
  /** The most calls of the function, those for differences included. No limit by default. */
  maxEvaluations?: number;
  /** Ends the run with the status `time-limit` after so many milliseconds. It is checked between calls. */
  timeLimit?: number;
  /** An `AbortSignal`, which ends the run with the status `stopped`. */
  signal?: Signal;
  /** Called after each accepted step. Return `'stop'` to end the run with the status `stopped`. */
  onIteration?: (state: IterationState<S>) => Returned<unknown, Async>;
}

/** Limits on single variables. A start outside them is moved onto them. */
export interface BoundOptions<S> {
  /** No function is ever called below this bound. Equal bounds fix a variable. */
  lower?: Bound<S>;
  /** No function is ever called above this bound. */
  upper?: Bound<S>;
}

/** The options of a fit that resists outliers. */
export interface LossOptions {
  /** Minimizes Σ C²ρ(r²/C²), which limits the pull of outliers. The default, `'linear'`, is plain least squares. */
  loss?: 'linear' | 'huber' | 'softL1' | 'cauchy' | 'arctan';
  /** C: about the largest residual that is no outlier. Default 1. */
  lossScale?: number;
}

/** A vector function. It returns its values, or fills `out` and returns nothing. A single value may be a number. */
export type ResidualFunction<S, Async extends boolean = false> = (
  x: Point<S>,
  out: Float64Array,
) => Returned<VectorInput | number | void, Async>;

/** The options that `leastSquares` and `findRoot` share. */
export interface ResidualOptions<S, Async extends boolean = false> extends CommonOptions<S, Async>, BoundOptions<S> {
  /**
   * Returns the matrix with a row per residual, dense or sparse, or fills `out`: row by row, or with the entries of
   * `jacobianPattern` in its order. By default, differences.
   */
  jacobian?: (x: Point<S>, out: Float64Array) => Returned<MatrixInput | VectorInput | void, Async>;
  /** Where the Jacobian may be nonzero. Differences then take one call per group of columns that share no row. */
  jacobianPattern?: SparsePattern;
  /** J·v, with an entry per residual, for a Jacobian that is never formed. It needs `jacobianTransposeProduct`. */
  jacobianProduct?: (x: Point<S>, v: Point<S>, out: Float64Array) => Returned<VectorInput | void, Async>;
  /** Jᵀ·u, with an entry per variable. It needs `jacobianProduct`. */
  jacobianTransposeProduct?: (x: Point<S>, u: Float64Array, out: Point<S>) => Returned<PerVariable<S> | void, Async>;
  /** The length of `out`, for a function that fills it. `findRoot` assumes one equation per variable. */
  residualCount?: number;
}

/** What every solver tells of its run. Check `success` before you use any other figure. */
export interface CommonResult {
  /** Whether the optimality conditions, or the residual, were checked at the returned point and hold. */
  success: boolean;
  /** Why the run ended. */
  status: Status;
  /** A sentence that says what happened and what to do next. */
  message: string;
  /** The method that ran. A fallback is joined to the first method's name by `+`. */
  method: string;
  /** Accepted steps. */
  iterations: number;
  /** The calls of your functions. */
  evaluations: Evaluations;
}
