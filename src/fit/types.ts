/** The public types of a fit's statistics. */
import type { VectorInput } from '../api/input/vector.js';

/** A column of data. Entries that are NaN, `null` or `undefined` need the option `missing: 'drop'`. */
export type DataColumn = ArrayLike<number | null | undefined>;

/**
 * What the data say of a parameter. Only an `estimated` one has an ordinary standard error. The status is `unknown` if
 * the run was ended before the Jacobian at its best point was found.
 */
export type ParameterStatus = 'estimated' | 'fixed' | 'at-bound' | 'not-identifiable' | 'unknown';

/** One value for each parameter: a record for a record start, else an array. */
export type PerParameter<S, Value> = S extends VectorInput ? Value[] : { -readonly [Name in keyof S]: Value };

/** A confidence interval, or with arrays as its limits a band. */
export interface Interval<Limit = number> {
  /** The lower limit, in the units of the parameter or of y. */
  lower: Limit;
  /** The upper limit, likewise. */
  upper: Limit;
}

/** How well a fitted curve explains its data. */
export interface Goodness {
  /** The rows that were fitted, less the parameters, or combinations of them, that they determine. */
  degreesOfFreedom: number;
  /** `sumOfSquares` per degree of freedom. It is near 1 if the model is right and `sigma` is the true scatter. */
  reducedChiSquare: number;
  /** 1 − `sumOfSquares` over that of the best constant, both weighted by `sigma`. NaN if all y are equal. */
  rSquared: number;
  /** Akaike's criterion, −2 ln L + 2k. Of two models for the same data, the one with the lower value is preferred. */
  aic: number;
  /** The Bayesian criterion, −2 ln L + k ln m. */
  bic: number;
}
