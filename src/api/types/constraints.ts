/** The public form of constraints. */
import type { MatrixInput } from '../input/matrix.js';
import type { VectorInput } from '../input/vector.js';
import type { Formulas, Point, ResidualFunction, Returned } from './common.js';

/** A number per variable. A record may leave out the variables whose number is zero. */
export type ConstraintRow<S> = VectorInput | (S extends VectorInput ? never : Readonly<Partial<Point<S>>>);

/** A matrix with a row per constraint, or the one row of a single constraint. */
export type ConstraintRows<S> = MatrixInput | ConstraintRow<S> | readonly ConstraintRow<S>[];

/** Each limit is one number for all rows, or one each. Give `lower`, `upper` or both, or else `equals`. */
export interface ConstraintLimits {
  /** The least value of each row. `-Infinity` leaves a row open below. */
  lower?: number | VectorInput;
  /** The largest value of each row. `Infinity` leaves a row open above. */
  upper?: number | VectorInput;
  /** The value that each row must have. */
  equals?: number | VectorInput;
}

/** lower ≤ value(x) ≤ upper. */
export interface NonlinearConstraint<S = VectorInput, Async extends boolean = false> extends ConstraintLimits {
  /** Returns a number or a vector. Where a limit is an array, it may fill `out` instead. Or else formulas. */
  value: ResidualFunction<S, Async> | Formulas<S>;
  /** Returns the derivatives of `value`, or fills `out` row by row. By default, differences. */
  jacobian?: (x: Point<S>, out: Float64Array) => Returned<ConstraintRows<S> | void, Async>;
  /** A constraint has `value` or `matrix`, never both. */
  matrix?: undefined;
}

/** lower ≤ matrix·x ≤ upper. */
export interface LinearConstraint<S = VectorInput> extends ConstraintLimits {
  /** The coefficients: a matrix with a column per variable, or a single row. */
  matrix: ConstraintRows<S>;
  /** A constraint has `value` or `matrix`, never both. */
  value?: undefined;
  /** The matrix is its own Jacobian. */
  jacobian?: undefined;
}

/** An entry of the option `constraints` of `minimize`. It stands for one row or for several. */
export type Constraint<S = VectorInput, Async extends boolean = false> =
  NonlinearConstraint<S, Async> | LinearConstraint<S>;

/** What a result of `minimize` also has where there are constraints. */
export interface ConstraintFigures {
  /** The most by which a constraint misses its limits at x, in its own units. */
  violation: number;
  /**
   * One λ per constraint row, in the order given, with ∇f = Σ λ∇c in the variables that no bound holds. So λ is the rate
   * at which the minimum changes with the row's limit: ≥ 0 at a lower limit, ≤ 0 at an upper one, and 0 in between.
   * NaN if the run was ended before the derivatives at x were known.
   */
  multipliers: Float64Array;
}
