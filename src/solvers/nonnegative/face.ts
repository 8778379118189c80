/** Least squares on a face of the orthant: some variables are free, with either sign, and the others are zero. */
import type { Vector } from '../../../bindings/arrays.js';
import type { ShiftedFactorization } from './interior-guess.js';
import type { NnlsProblem } from './problem.js';

/** The matrix AᵀA of the free columns, or one near it, in a form that can be solved with. */
export interface FaceFactors {
  /**
   * Gets ready to factor a face, and tells what that will cost, in steps of conjugate gradients. Infinite if it cannot
   * be done.
   * @param free - 1 for a free variable, and 0 for any other.
   */
  plan?(free: Vector): number;
  factor(free: Vector): void;
  /** out ← the solution for a right side that is zero in the other variables, as `out` will be. */
  solve(right: Vector, out: Vector): void;
  /** Gets ready to factor all of AᵀA with shifts. It gives nothing if that cannot be done. */
  planWhole?(): ShiftedFactorization | undefined;
}

/** Conjugate gradients end within n steps but for rounding, which delays them. */
const STEPS_PER_VARIABLE = 4;
const SPARE_STEPS = 50;
/** A factorization that costs fewer steps than this is not worth avoiding. */
const CHEAP = 100;
/** The success test allows for a few roundings of terms as large as the final ones. */
const TOLERABLE_DRIFT = 2;
/** A face is solved this much more closely than the slope that frees a variable, so that none is freed by its error. */
const MARGIN = 0.25;

/**
 * Conjugate gradients on A itself, preconditioned by the factors: Björck, "Numerical Methods for Least Squares
 * Problems", section 7.4. With good factors that is iterative refinement, which wins back what AᵀA lost.
 */
export class FaceSolver {
  /**
   * Az − b as the last solve updated it. The rounding error of its start acts as a change in b, so its slopes are
   * accurate relative to its own size, which those of a residual that is found anew are not.
   */
  readonly residuals: Vector;
  private readonly image: Vector;
  private readonly gradient: Vector;
  private readonly preconditioned: Vector;
  private readonly direction: Vector;
  /** Whether a face has been too hard to solve without factors. */
  private needsFactors = false;

  constructor(
    private readonly problem: NnlsProblem,
    private readonly factors: FaceFactors,
  ) {
    const { workspace, m, n } = problem;
    [this.residuals, this.image] = [m, m].map((length) => workspace.vector(length));
    [this.gradient, this.preconditioned, this.direction] = [n, n, n].map((length) => workspace.vector(length));
  }

  /** Moves z, which is zero outside the face, to a minimum on it. */
  solve(free: Vector, z: Vector): void {
    const { problem, factors } = this;
    const startSize = this.findResiduals(z);
    const most = STEPS_PER_VARIABLE * problem.n + SPARE_STEPS;
    const cost = factors.plan?.(free) ?? 0;
    if (cost === Infinity || (cost > CHEAP && !this.needsFactors)) {
      if (this.iterate(free, z, Math.min(cost, most)) || cost === Infinity) return;
      this.needsFactors = true;
    }
    factors.factor(free);
    this.iterate(free, z, most, factors);
    // A start with large terms that cancel leaves its rounding error in the residuals.
    if (startSize <= TOLERABLE_DRIFT * (problem.b.norm() + z.absoluteDot(problem.norms))) return;
    this.findResiduals(z);
    this.iterate(free, z, most, factors);
  }

  /** Returns the size of their terms, to which their rounding error is proportional. */
  private findResiduals(z: Vector): number {
    const { a, b, norms } = this.problem;
    a.multiply(z, this.residuals);
    this.residuals.addScaled(-1, b);
    return z.absoluteDot(norms);
  }

  /** Returns whether it reached the limit of precision within the given number of steps. */
  private iterate(free: Vector, z: Vector, steps: number, factors?: FaceFactors): boolean {
    const { problem, residuals, image, gradient, direction } = this;
    const { a, b, monitor } = problem;
    const preconditioned = factors ? this.preconditioned : gradient;
    direction.fill(0);
    const rounding = Number.EPSILON * b.norm();
    for (let step = 0, previous = Infinity; step < steps; step++) {
      monitor.checkLimits('gradient');
      const size = residuals.norm();
      const flat = MARGIN * problem.leastCosine * size;
      a.multiplyTransposed(residuals, gradient);
      gradient.setProducts(gradient, free);
      if (size <= rounding || gradient.maxNorm() <= flat) return true;
      factors?.solve(gradient, preconditioned);
      const product = gradient.dot(preconditioned);
      direction.setCombination(-1, preconditioned, product / previous, direction);
      previous = product;
      const slope = -gradient.dot(direction);
      // A slope this small is rounding error, and with dependent columns z would diverge along it.
      if (!(slope > MARGIN * flat * direction.norm())) return true;
      a.multiply(direction, image);
      const length = slope / image.dot(image);
      if (!(length < Infinity)) return true;
      z.addScaled(length, direction);
      residuals.addScaled(length, image);
    }
    return false;
  }
}
