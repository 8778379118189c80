/** The Gauss-Newton model on a random set S of coordinates (SRFD, section 2.1), and its dogleg step (14)-(20). */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { Dogleg } from '../../../bindings/steps/dogleg.js';
import { LevenbergMarquardtSolver } from '../../../bindings/steps/levenberg-marquardt.js';
import type { StepReport } from '../../../bindings/steps/report.js';
import type { Differences } from '../../derivatives/differences/differences.js';
import type { Residuals } from '../../problem/residuals.js';
import { allIndices, type Random } from '../../run/random.js';
import { optional, type Task } from '../../run/task.js';

/** γ_s of section 3.2. */
const PUBLISHED_STEP = Math.sqrt(Number.EPSILON);

/** Its vectors are in the variables Dp, in which the region is a ball. A short last set is padded with zeros. */
export class Subspace {
  /** S. */
  private members: Int32Array = new Int32Array(0);
  /** The coordinates that this sweep has used come first. */
  private readonly order: Int32Array;
  private used = 0;
  /** Row k is the column of J for member k. */
  private readonly columns: Matrix;
  private readonly solver: LevenbergMarquardtSolver;
  private readonly dogleg: Dogleg;
  private readonly weights: Vector;
  private readonly gradient: Vector;
  private readonly newton: Vector;
  private readonly step: Vector;
  private readonly image: Vector;
  private curvature = NaN;
  /** The Gauss-Newton steps of this sweep's sets side by side, and the sum of their predicted decreases. */
  readonly sweepStep: Vector;
  sweepDecrease = 0;

  constructor(
    private readonly evaluator: Residuals,
    private readonly size: number,
    private readonly random: Random,
    private readonly scaled: boolean,
  ) {
    const { workspace, m, n } = evaluator;
    this.order = allIndices(n);
    this.columns = workspace.matrix(size, m);
    this.solver = new LevenbergMarquardtSolver(workspace, m, size);
    this.dogleg = new Dogleg(workspace, size);
    [this.weights, this.gradient, this.newton, this.step] = [0, 1, 2, 3].map(() => workspace.vector(size));
    this.image = workspace.vector(m);
    this.sweepStep = workspace.vector(n);
  }

  get endsSweep(): boolean {
    return this.used === this.evaluator.n;
  }

  /** Whether the columns come from a whole Jacobian, which the evaluator must have at the current point. */
  get needsJacobian(): boolean {
    const { differences, form, n } = this.evaluator;
    return !differences || form === 'sparse' || (this.scaled && this.size === n);
  }

  /** Draws the next set, and builds its model at the current point. */
  *draw(): Task<void> {
    const { evaluator, columns } = this;
    const { differences } = evaluator;
    if (this.endsSweep) this.used = this.sweepDecrease = 0;
    const start = this.used;
    this.used = Math.min(start + this.size, evaluator.n);
    this.members = this.random.choose(this.order, start, this.used);

    columns.entries.fill(0);
    if (this.needsJacobian) yield* this.copyColumns();
    else if (this.scaled && differences) yield* this.takeDifferences(differences);
    else yield* this.takePublishedDifferences();
    this.weigh();
    this.factor();
  }

  /** Sets the evaluator's trial point to the dogleg point. */
  propose(radius: number): StepReport {
    const { step, members } = this;
    const { trial, current } = this.evaluator;
    const report = this.dogleg.solve(this.gradient, this.newton, this.curvature, radius, step);
    step.setQuotients(step, this.weights);
    trial.x.copyFrom(current.x);
    members.forEach((j, k) => (trial.x.values[j] += step.values[k]));
    return report;
  }

  private *copyColumns(): Task<void> {
    const { evaluator, members } = this;
    const unit = evaluator.trial.x;
    unit.fill(0);
    for (let k = 0; k < members.length; k++) {
      unit.values[members[k]] = 1;
      yield* optional(evaluator.multiply(unit, this.columns.row(k)));
      unit.values[members[k]] = 0;
    }
  }

  private *takeDifferences(differences: Differences): Task<void> {
    const { columns, members, image: factors } = this;
    const { current, loss } = this.evaluator;
    yield* differences.differentiate(current.x, current.plain, columns.entries, undefined, members);
    if (!loss) return;
    loss.differentiate(current.plain.values, current.outputs.values, factors.values);
    for (let k = 0; k < members.length; k++) columns.row(k).setProducts(columns.row(k), factors);
  }

  private *takePublishedDifferences(): Task<void> {
    const { evaluator, members } = this;
    const { current, probe, n } = evaluator;
    const mean = current.x.values.reduce((sum, x) => sum + Math.abs(x), 0) / n;
    probe.x.copyFrom(current.x);
    for (let k = 0; k < members.length; k++) {
      const x = current.x.values[members[k]];
      const h = PUBLISHED_STEP * (x === 0 ? 1 : Math.sign(x) * Math.max(Math.abs(x), mean));
      probe.x.values[members[k]] = x + h;
      const column = this.columns.row(k);
      column.setCombination(1, yield* evaluator.evaluate(probe), -1, current.outputs);
      column.setScaled(1 / h, column);
      probe.x.values[members[k]] = x;
    }
  }

  /** D is that of `levenbergMarquardt`, without its memory. A variable whose column is not finite stays where it is. */
  private weigh(): void {
    const { evaluator, columns, weights } = this;
    // A set answers for its fraction of the residuals.
    const residualNorm = evaluator.current.outputs.norm() * Math.sqrt(this.size / evaluator.n);
    weights.fill(1);
    this.members.forEach((j, k) => {
      if (!Number.isFinite(columns.row(k).norm())) columns.row(k).fill(0);
      const norm = (evaluator.columnNorms.values[j] = columns.row(k).norm());
      if (this.scaled) weights.values[k] = Math.max(norm, residualNorm / evaluator.size(j)) || 1;
    });
  }

  private factor(): void {
    const { evaluator, columns, solver, weights, gradient, newton, step, image } = this;
    solver.factor(columns, evaluator.current.outputs);
    const { predictedDecrease } = solver.solve(
      weights,
      Infinity,
      evaluator.rankTolerance,
      undefined,
      undefined,
      newton,
    );
    this.sweepDecrease += predictedDecrease;
    this.members.forEach((j, k) => (this.sweepStep.values[j] = newton.values[k]));
    newton.setProducts(newton, weights);

    columns.multiply(evaluator.current.outputs, gradient);
    gradient.setQuotients(gradient, weights);
    step.setScaled(1 / (gradient.norm() || 1), gradient);
    step.setQuotients(step, weights);
    columns.multiplyTransposed(step, image);
    this.curvature = image.dot(image);
  }
}
