/**
 * Minimizes ‖Js + r‖² + λ‖Ds‖² over some of the variables, by LSMR.
 *
 * The variables are first scaled by C so that the columns of A = [J; √λ·D]·C have unit length.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { Lsmr } from '../../../bindings/sparse/lsmr.js';
import type { Residuals } from '../../gateway/residuals.js';
import { optional, type Task } from '../../run/task.js';

/** In exact arithmetic LSMR ends after as many iterations as J has rank. Rounding can take a few times that. */
const ITERATIONS_PER_RANK = 4;
const SPARE_ITERATIONS = 40;

export class DampedSystem {
  /** Whether the last solve reached its tolerance. */
  isSolved = true;
  /** Whether J may have dependent columns, as far as the last undamped solve could tell. */
  mayBeSingular = true;
  private readonly lsmr: Lsmr;
  /** The diagonals of C and of √λ·DC. */
  private readonly scale: Vector;
  private readonly damping: Vector;
  private readonly rightSide: Vector;
  private readonly work: Vector;

  constructor(
    private readonly gateway: Residuals,
    private readonly weights: Vector,
  ) {
    const { workspace, m, n } = gateway;
    this.lsmr = new Lsmr(workspace, m + n, n);
    this.scale = workspace.vector(n);
    this.damping = workspace.vector(n);
    this.rightSide = workspace.vector(m + n);
    this.work = workspace.vector(n);
  }

  /** @param free - 0 for each variable whose step is to be 0. */
  *solve(lambda: number, free: Vector, residuals: Vector, tolerance: number, step: Vector): Task<void> {
    const { gateway, lsmr, scale, damping, work } = this;
    const { m, n } = gateway;
    this.setScales(lambda, free);
    this.rightSide.part(0, m).setScaled(-1, residuals);
    const maxIterations = ITERATIONS_PER_RANK * Math.min(m, n) + SPARE_ITERATIONS;
    const settings = { tolerance, maxIterations, scale, cutoff: gateway.rankTolerance };
    for (let wanted = lsmr.start(this.rightSide, settings, step); wanted; wanted = lsmr.advance()) {
      const { direction, product } = lsmr;
      if (lsmr.isTransposed) {
        yield* optional(gateway.multiplyTransposed(direction.part(0, m), product));
        work.setProducts(direction.part(m, n), damping);
        product.addScaled(1, work);
      } else {
        yield* optional(gateway.multiply(direction, product.part(0, m)));
        product.part(m, n).setProducts(direction, damping);
      }
    }
    this.isSolved = lsmr.gradientRatio <= tolerance;
  }

  private setScales(lambda: number, { values: free }: Vector): void {
    const norms = this.gateway.columnNorms.values;
    const [scale, damping] = [this.scale.values, this.damping.values];
    this.damping.setScaled(Math.sqrt(lambda), this.weights);
    for (let j = 0; j < scale.length; j++) {
      const inverse = 1 / Math.max(norms[j], damping[j]);
      scale[j] = free[j] !== 0 && inverse < Infinity ? inverse : 0;
    }
  }
}
