/** The test of infeasibility: the violation is stationary, and the probe finds no line along which it falls. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Iterate } from '../../problem/iterate.js';
import { NOISE_MARGIN } from '../../problem/noise.js';
import type { Task } from '../../run/task.js';
import { Lines } from '../../termination/lines.js';
import { sampleNoise } from '../../termination/sample-noise.js';
import type { LagrangianModel } from './lagrangian-model.js';
import { ConstrainedMerit } from './merit.js';
import type { PenaltyModel } from './model.js';

/** The violation is stationary if the model can take no more than this fraction from it. */
const STATIONARY = 1e-6;

/** σ·v, which is all of P where the rows cannot be met. */
class ViolationMerit extends ConstrainedMerit {
  get valueScale(): number {
    return this.current.value;
  }

  noise(): number {
    return this.model.penalty * this.model.violationNoise;
  }

  /** Its outputs are the rows. */
  override *evaluate(point: Iterate): Task<Vector> {
    yield* super.evaluate(point);
    return this.problem.at(this.problem.trial).values;
  }

  protected valueAt(point: Iterate): number {
    const { model, problem } = this;
    if (point.value === Infinity) return Infinity;
    const [violation, present] = [model.violation(point), model.violation()];
    if (violation > present) return model.penalty * violation;
    // Where several rows tie for the largest violation, a line that lessens only one of them leads on too.
    const excess = (at: Iterate, i: number): number =>
      problem.rows.excess(i, problem.at(at).values.values[i]) / model.scales.rows[i];
    const tied = [...model.scales.rows.keys()].filter((i) => excess(problem.current, i) >= (1 - STATIONARY) * present);
    return (model.penalty * tied.reduce((sum, i) => sum + Math.max(excess(point, i), 0), 0)) / tied.length;
  }

  protected *visit(): Task<number> {
    yield* this.problem.evaluate(this.problem.trial);
    return this.valueAt(this.problem.trial);
  }
}

export class Infeasibility {
  private readonly merit: ViolationMerit;
  private readonly lines: Lines;

  constructor(
    private readonly model: PenaltyModel,
    lagrangian: LagrangianModel,
  ) {
    this.merit = new ViolationMerit(model);
    this.lines = new Lines(this.merit, { newton: lagrangian.newton, valleys: () => lagrangian.valleys() });
  }

  /** By Newton's step, which the model must hold. */
  get isStationary(): boolean {
    const { solution, predictedDecrease, penalty } = this.model;
    const violation = this.model.violation();
    return solution.violation > violation / 2 && predictedDecrease <= STATIONARY * penalty * violation;
  }

  /** The noise of each row, where it is at least as large as `wanted`. */
  measureRowNoise(wanted: Float64Array): Task<Float64Array> {
    this.merit.update();
    return sampleNoise(this.merit, this.lines.direction, wanted);
  }

  /** Moves to a point of less violation, if the probe finds one. */
  *escape(): Task<boolean> {
    const { model, merit, lines } = this;
    merit.update();
    const remaining = this.isStationary ? Math.abs(model.predictedDecrease) : 0;
    const margin = NOISE_MARGIN * (NOISE_MARGIN * merit.noise() + remaining);
    yield* this.leap();
    if (!(merit.best.value < merit.current.value - margin)) yield* lines.search(margin, 'valleys');
    return yield* merit.returnToBest(margin);
  }

  /**
   * Tries the step to the linearized rows when each variable may go as far as it takes to matter to one. The
   * subproblem cannot see a feasible set that is many times further away than the variables are large.
   */
  private *leap(): Task<void> {
    const { model, merit } = this;
    const { current, rowSizes, rows, n } = model.problem;
    const { values, jacobian } = model.problem.at(current);
    const { variables } = model.scales;
    const before = variables.values.slice();
    const sizes = values.values.map((c, i) => rowSizes[i] + Math.abs(rows.excess(i, c)));
    before.forEach((scale, j) => {
      const reach = sizes.reduce(
        (least, size, i) => Math.min(least, size / Math.abs(jacobian.values[i * n + j]) || least),
        Infinity,
      );
      variables.values[j] = reach < Infinity ? Math.max(scale, reach) : scale;
    });
    const restoration = yield* model.restore(current.x, values, 1);
    variables.values.set(before);
    if (!restoration || restoration.violation > (1 - STATIONARY) * model.violation()) return;
    merit.place(merit.probe, 1, restoration.step);
    yield* merit.evaluate(merit.probe);
  }
}
