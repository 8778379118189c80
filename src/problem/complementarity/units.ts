/** A unit for each variable and each entry of F, in which a distance from a bound can be weighed against a value of F. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Complementarity } from './complementarity.js';

/** A variable below this fraction of the move that would matter to F is next to zero, and its value is no unit. */
const LEAST_FRACTION = 1e-3;

export class Units {
  readonly ofX: Vector;
  /** |F_i| + Σ_j |J_ij|·ofX_j. */
  readonly ofF: Vector;

  /** All are 1 until they are measured. */
  constructor(private readonly evaluator: Complementarity) {
    this.ofX = evaluator.workspace.vector(evaluator.n);
    this.ofF = evaluator.workspace.vector(evaluator.m);
    this.ofX.fill(1);
    this.ofF.fill(1);
  }

  /** Takes them from the current point and its Jacobian, with those of the variables no less than in `least`. */
  measure(least?: Units): this {
    const { current } = this.evaluator;
    const { lower, upper } = this.evaluator.problem;
    const sizes = this.ofX.values;
    current.x.values.forEach((x, j) => {
      const room = Math.min(x - lower[j], upper[j] - x);
      const own = Math.min(Math.abs(x) || (room < Infinity ? Math.min(room, 1) : 0), room);
      sizes[j] = Math.max(own, least?.ofX.values[j] ?? 0);
    });
    if (!least) {
      this.sumTerms();
      sizes.forEach((own, j) => {
        const reach = this.reach(j);
        const size = own ? Math.max(own, LEAST_FRACTION * reach) : reach;
        sizes[j] = Math.min(size || this.evaluator.size(j), (upper[j] - lower[j]) / 2 || Infinity);
      });
    }
    this.sumTerms();
    this.ofF.values.forEach((size, i, all) => (all[i] = size || 1));
    return this;
  }

  private sumTerms(): void {
    const { current, jacobian } = this.evaluator;
    const { lower, upper } = this.evaluator.problem;
    this.ofF.fill(0);
    this.ofF.addAbsolute(1, current.outputs);
    this.ofX.values.forEach((size, j) => lower[j] < upper[j] && this.ofF.addAbsolute(size, jacobian.row(j)));
  }

  /** The median, over the entries of F, of the move of variable j that would match all their terms. 0 if there is none. */
  private reach(j: number): number {
    const terms = this.ofF.values;
    const moves = this.evaluator.jacobian.row(j).values.map((slope, i) => terms[i] / Math.abs(slope));
    const telling = moves.filter((move) => move > 0 && move < Infinity).sort();
    return telling[(telling.length - 1) >> 1] ?? 0;
  }
}
