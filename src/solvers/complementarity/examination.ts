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
   * Whether the current point is a solution. A variable on its way to zero has no size of its own, so the first test
   * lends it one. That would also pass a tiny answer that has not been found, so such variables must then be zero, or
   * be lost in the noise of F.
   */
  *passes(isStuck: boolean): Task<boolean> {
    const { evaluator } = this;
    const floor = Math.sqrt(evaluator.tolerance) || Number.EPSILON;
    if (!(yield* this.holds(isStuck, floor))) return false;
    const { current, trial, typical } = evaluator;
    const { lower, upper } = evaluator.problem;
    const isTiny = (j: number): boolean => Math.abs(current.x.values[j]) < this.lengths.values[j];
    if (!current.x.values.some((_, j) => isTiny(j)) || (yield* this.holds(isStuck, 0))) return true;

    current.x.values.forEach((x, j) => {
      trial.x.values[j] =
        lower[j] <= 0 && upper[j] >= 0 && Math.abs(x) <= evaluator.tolerance * typical.values[j] ? 0 : x;
    });
    if (trial.x.values.every((x, j) => x === current.x.values[j])) return isStuck;
    yield* evaluator.evaluate(trial);
    if (!(trial.value < Infinity)) return isStuck;
    const isResolved = current.outputs.values.some((f, i) => {
      const ratio = Math.abs(trial.outputs.values[i] / f);
      return f !== 0 && (ratio < 1 / GROWTH || ratio > GROWTH);
    });
    // The Jacobian at the point that is left still serves.
    evaluator.acceptTrial();
    if (yield* this.holds(isStuck, 0)) return true;
    evaluator.acceptTrial();
    return isStuck && !isResolved;
  }

  /**
   * Whether each F_i at the current point either presses its variable against a bound on which that lies exactly, or
   * has a small backward error: it is negligible beside Σ_j |J_ij·x_j|, whatever its units.
   * @param floor - No |x_j| counts as less than this fraction of its typical size.
   */
  private *holds(isStuck: boolean, floor: number): Task<boolean> {
    const { evaluator, terms } = this;
    const { current, m, tolerance } = evaluator;
    const { pairs } = evaluator.problem;
    const x = current.x.values;
    for (let i = m; i < m + pairs; i++) if (x[i] !== 0 && x[i - pairs] !== 0) return false;

    this.measureTerms(floor);
    const violations = current.outputs.values.map((f, i) => evaluator.problem.violation(i, x[i], f));
    // An offset in x makes the terms large, so more than rounding is excused only where the residual has also fallen.
    const hasFallen = (i: number): boolean =>
      violations[i] <= tolerance * this.startResidual * this.units.ofF.values[i];
    const rounding = isStuck ? ROUNDING.stuck : ROUNDING.moving;
    // Convergence is quadratic, so the extra digits cost one more step at most.
    const allowed = Math.max(isStuck ? tolerance : tolerance ** 1.5, rounding);
    if (!violations.every((size, i) => size <= (hasFallen(i) ? allowed : rounding) * terms.values[i])) return false;
    // Differences in a tiny variable may be far too long, and so make the terms too large.
    const unfallen = Array.from(violations.keys()).filter((i) => !hasFallen(i) || (floor === 0 && violations[i] > 0));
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

  private measureTerms(floor: number): void {
    const { evaluator, lengths, terms } = this;
    const { current, typical, jacobian, n } = evaluator;
    const { lower, upper } = evaluator.problem;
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
