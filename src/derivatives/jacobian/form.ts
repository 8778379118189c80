/** The forms in which the evaluator of residuals holds their Jacobian J. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Work } from '../../run/task.js';
import type { JacobianContext, Point, Sample } from '../context.js';

export type JacobianForm = 'dense' | 'sparse' | 'products';

/** A matrix that is known by its products. Operand and result are different vectors. */
export interface LinearMap {
  multiply(v: Vector, out: Vector): Work<void>;
  multiplyTransposed(u: Vector, out: Vector): Work<void>;
}

/** J at the last point that was differentiated. */
export interface Jacobian extends LinearMap {
  readonly form: JacobianForm;
  /** Multiplies row i by factors_i, until J is next computed. The factors must stay as they are for that long. */
  scaleRows(factors: Vector): void;
  /** Writes the norms of the columns, and Jᵀr to the point's gradient. */
  measure(point: Point, columnNorms: Vector): Work<void>;
  /** out_i ← out_i + Σ_j |J_ij|·max(|x_j|, floor·typical_j), or an estimate from below. */
  addTermSizes(x: Vector, floor: number, out: Vector): void;
  /** The row, the column and the value of an entry that is not finite, if one is known. */
  findBadEntry(): [number, number, number] | undefined;
}

/** Where J comes from: the user's functions, or differences. */
export interface JacobianSource {
  /** Absent until the first `compute`, if only that can tell the form. */
  readonly jacobian: Jacobian | undefined;
  compute(point: Sample): Work<void>;
  /** Makes the next differences the best that can be had, where the evaluator's own do not see to that. */
  raiseOrder?(): void;
}

/** What a problem says about its Jacobian. */
export interface Derivatives {
  /** False if it is still to be found by differences. */
  readonly isSupplied: boolean;
  open(evaluator: JacobianContext): JacobianSource;
}
