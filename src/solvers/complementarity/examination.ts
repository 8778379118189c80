/** The test that alone may report success. It reads x, F and the Jacobian, and nothing that a method has computed. */
import type { Vector } from '../../../bindings/arrays.js';
import { arbitrary } from '../../termination/arbitrary.js';
import type { Task } from '../../run/task.js';
import type { Complementarity } from '../../problem/complementarity/complementarity.js';
import type { Units } from '../../problem/complementarity/units.js';

/** Backward errors up to these are rounding: the first ends a run, the second is accepted from one that is stuck. */
const ROUNDING = { moving: 2 * Number.EPSILON, stuck: 1000 * Number.EPSILON };
/** Within this fraction of x, far beyond its rounding, a violation that is mere rounding grows by this factor. */
const PROBE = 1e-6;
const GROWTH = 10;

export class Examination {
  private readonly lengths: Vector;
  private readonly direction: Vector;
  private readonly terms: Vector;

  /**
   * @param units - Those of the start.
   * @param startResidual - The largest entry of the natural residual at the start, in those units.
   */
  constructor(
    private readonly evaluator: Complementarity,
    private readonly units: Units,
    private readonly startResidual: number,
  ) {
    this.lengths = evaluator.workspace.vector(evaluator.n);
    this.direction = evaluator.workspace.vector(evaluator.n);
    this.terms = evaluator.workspace.vector(evaluator.m);
  }

  /**
   * Whether each F_i at the current point either presses its variable against a bound on which that lies exactly, or
   * has a small backward error: it is negligible beside Σ_j |J_ij·x_j|, whatever its units.
   */
  *passes(isStuck: boolean): Task<boolean> {
    const { evaluator, terms } = this;
    const { current, m, tolerance } = evaluator;
    const { pairs } = evaluator.problem;
    const x = current.x.values;
    for (let i = m; i < m + pairs; i++) if (x[i] !== 0 && x[i - pairs] !== 0) return false;

    this.measureTerms();
    const violations = current.outputs.values.map((f, i) => evaluator.problem.violation(i, x[i], f));
    // An offset in x makes the terms large, so more than rounding is excused only where the residual has also fallen.
    const hasFallen = (i: number): boolean =>
      violations[i] <= tolerance * this.startResidual * this.units.ofF.values[i];
    const rounding = isStuck ? ROUNDING.stuck : ROUNDING.moving;
    // Convergence is quadratic, so the extra digits cost one more step at most.
    const allowed = Math.max(isStuck ? tolerance : tolerance ** 1.5, rounding);
    if (!violations.every((size, i) => size <= (hasFallen(i) ? allowed : rounding) * terms.values[i])) return false;
    const unfallen = Array.from(violations.keys()).filter((i) => !hasFallen(i));
    const tight = Math.max(tolerance ** 1.5, rounding);
    const loose = Array.from(violations.keys()).filter((i) => violations[i] > tight * terms.values[i]);
    if (unfallen.length + loose.length === 0) return true;

    const [ahead, behind] = [yield* this.sample(1), yield* this.sample(-1)];
    // A jump in F, a wrong Jacobian or an x too large to resolve F gives terms that would excuse any violation.
    const grows = (i: number): boolean => Math.abs(ahead[i]) + Math.abs(behind[i]) >= 2 * GROWTH * violations[i];
    // A run may be stuck in the noise around a root, or at a minimum of |F_i| that just misses zero.
    const changesSign = (i: number): boolean => Math.sign(ahead[i]) !== Math.sign(behind[i]);
    return unfallen.every(grows) && loose.every(changesSign);
  }

  private measureTerms(): void {
    const { evaluator, lengths, terms } = this;
    const { current, typical, jacobian, n } = evaluator;
    const { lower, upper } = evaluator.problem;
    const floor = Math.sqrt(evaluator.tolerance) || Number.EPSILON;
    terms.fill(0);
    for (let j = 0; j < n; j++) {
      const atZero = floor * Math.min(typical.values[j], this.units.ofX.values[j]);
      lengths.values[j] = lower[j] < upper[j] ? Math.max(Math.abs(current.x.values[j]), atZero) : 0;
      terms.addAbsolute(lengths.values[j], jacobian.row(j));
    }
  }

  /** F a short way off to one side, or where it is not finite there, at the current point. */
  private *sample(side: number): Task<Float64Array> {
    const { evaluator, lengths, direction } = this;
    const { probe, current, tolerance } = evaluator;
    direction.values.set(lengths.values.map((length, j) => arbitrary(j) * length));
    evaluator.place(probe, side * Math.max(PROBE, GROWTH * tolerance), direction);
    yield* evaluator.evaluate(probe);
    return (probe.value < Infinity ? probe : current).outputs.values.slice();
  }
}
