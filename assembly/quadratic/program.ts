// The quadratic program min gᵀx + ½xᵀHx with low ≤ (x, Ax) ≤ high, and the state of its solver. Constraint c < n is
// the bound of variable c, and constraint n + i is row i.
import { at, EPSILON, get } from '../memory';

/** Sums are trusted to this fraction of the magnitudes of their terms. */
export const ROUNDING: f64 = 32 * EPSILON;

/** A quantity must exceed this fraction of its terms before a decision may rest on it. */
export const SIGNIFICANT: f64 = 16 * ROUNDING;

/** A result whose conditions are off by more than this fraction, about √ε, is a failure. */
export const TOLERATED: f64 = 1e-8;

const HEADER_ENTRIES = 32;

/** bindings/quadratic/active-set.ts has the same numbers. */
export enum Status {
  Optimal = 0,
  Unbounded = 1,
  Failed = 2,
}

/** What the solver does next. No stage takes more than O(n² + mn) work, and the solver can pause after each. */
export enum Stage {
  /** Adds the next row of the working set to its factors. */
  FactorRow,
  /** Adds the next vector of Z to the factor of the reduced Hessian. */
  FactorCurvature,
  /** Takes a step toward a working set that the point does not lie on. */
  Approach,
  /** Chooses a direction, or releases a constraint. */
  Choose,
  /** Moves along the direction. */
  Move,
  /** Acts on the status with which a descent has ended. */
  Conclude,
  Finished,
}

/** Takes 32 + 4n² + mn + 11n + 11(n + m) entries: these fields, then the arrays. All but the input is scaled. */
@unmanaged
export class Program {
  /** These two come first, where the binding reads them. */
  iterations: f64;
  status: f64;
  /** The objective and the violation at the start. */
  startValue: f64;
  startViolation: f64;
  n: i32;
  m: i32;
  /** The number of rows in the working set. */
  activeRows: i32;
  /** The number of vectors in Z, and of the first among them that R covers. */
  nullity: i32;
  curved: i32;
  private next: usize;

  stage: Stage;
  /** The stage that follows the factorization of the working set, and the next row or vector of that factorization. */
  afterFactoring: Stage;
  cursor: i32;
  passesLeft: i32;
  /** The Newton steps that were taken on the present working set. */
  newtonSteps: i32;
  /** The constraint that was released since the last move, if any. */
  released: i32;
  isWarm: bool;
  /** Whether this is the second descent, which follows `preferBounds`. */
  prefersBounds: bool;
  /** Whether the direction has no curvature, so that only a constraint can end the step. */
  isRay: bool;
  /** Whether the directions without curvature were found to have no slope either. */
  isFlatLevel: bool;
  /** Whether the final correction onto the active rows has been made. */
  isPolished: bool;

  // Of n + m entries.
  /** −1 or 1 for a constraint that is active at its lower or upper limit, else 0. Kept between calls. */
  side: usize;
  /** The unit of each variable and row, a power of two. */
  unit: usize;
  low: usize;
  high: usize;
  /** (x, Ax), and (p, Ap) for the direction p. */
  value: usize;
  rate: usize;
  multipliers: usize;
  /** The steps at which the constraints are reached. */
  reach: usize;
  /** How far the steps of no length have moved each constraint in the perturbed problem. */
  drift: usize;
  /** 1 for a constraint that is known to depend on the working set. */
  isDependent: usize;
  /** 1 for a constraint whose release gained nothing at this point. */
  isSettled: usize;

  // Of n entries.
  linear: usize;
  /** √H_jj. */
  roots: usize;
  /** The largest |x_j| so far, which sets the size of its rounding error. */
  extent: usize;
  /**
   * The part of a vector outside the span of the active rows, the sizes of its terms, and the coefficients of the rows.
   */
  residual: usize;
  magnitude: usize;
  coefficients: usize;
  /** The residual in the basis Z. */
  reduced: usize;
  /** The constraints of the active rows, as integers. */
  order: usize;
  column: usize;
  work: usize;
  product: usize;

  // With rows of n entries.
  hessian: usize;
  rows: usize;
  /** Z from the first row on, and Y from the last row back. */
  basis: usize;
  /** The upper triangles U and R. */
  triangle: usize;
  factor: usize;

  layOut(n: i32, m: i32): void {
    this.n = n;
    this.m = m;
    this.next = at(changetype<usize>(this), HEADER_ENTRIES);
    this.side = this.take(n + m);
    this.unit = this.take(n + m);
    this.low = this.take(n + m);
    this.high = this.take(n + m);
    this.value = this.take(n + m);
    this.rate = this.take(n + m);
    this.multipliers = this.take(n + m);
    this.reach = this.take(n + m);
    this.drift = this.take(n + m);
    this.isDependent = this.take(n + m);
    this.isSettled = this.take(n + m);
    this.linear = this.take(n);
    this.roots = this.take(n);
    this.extent = this.take(n);
    this.residual = this.take(n);
    this.magnitude = this.take(n);
    this.coefficients = this.take(n);
    this.reduced = this.take(n);
    this.order = this.take(n);
    this.column = this.take(n);
    this.work = this.take(n);
    this.product = this.take(n);
    this.hessian = this.take(n * n);
    this.rows = this.take(m * n);
    this.basis = this.take(n * n);
    this.triangle = this.take(n * n);
    this.factor = this.take(n * n);
  }

  /** The row of constraint c ≥ n. */
  normal(c: i32): usize {
    return at(this.rows, (c - this.n) * this.n);
  }

  z(k: i32): usize {
    return at(this.basis, k * this.n);
  }

  y(k: i32): usize {
    return this.z(this.n - 1 - k);
  }

  limit(c: i32, side: f64): f64 {
    return get(side < 0 ? this.low : this.high, c);
  }

  isEquality(c: i32): bool {
    return get(this.low, c) == get(this.high, c);
  }

  private take(entries: i32): usize {
    const first = this.next;
    this.next = at(first, entries);
    return first;
  }
}
