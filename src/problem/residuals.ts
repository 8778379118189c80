/** The evaluator of a vector function r, for least squares and equations. The value is ½‖r‖², its gradient Jᵀr. */
import type { Matrix, Vector } from '../../bindings/arrays.js';
import type { CsrMatrix } from '../../bindings/sparse/matrix.js';
import { LevenbergMarquardtSolver } from '../../bindings/steps/levenberg-marquardt.js';
import { isTask, optional, type Task, type Work } from '../run/task.js';
import { type Differences, FORWARD_STEP } from '../derivatives/differences/differences.js';
import { Evaluator, type Setting } from './evaluator.js';
import type { Iterate } from './iterate.js';
import { denseDifferences, DenseJacobian } from '../derivatives/jacobian/dense.js';
import type { Jacobian, JacobianForm, JacobianSource, LinearMap } from '../derivatives/jacobian/form.js';
import type { Loss } from './loss.js';
import { SparseJacobian } from '../derivatives/jacobian/sparse.js';
import { UnstoredJacobian } from '../derivatives/jacobian/unstored.js';
import { badStart } from './start.js';

/** A Jacobian that was not given dense is expanded only if neither it nor its n × n factor exceeds 32 MB. */
const LARGEST_EXPANDED = 4e6;
/** A few times the relative error of a column of J: below that, columns cannot be told from dependent ones. */
const RANK_TOLERANCE = { exact: 1e-14, central: 1e-10, forward: 3e-8 };
/** Convergence is fast where each step is at most this fraction of the last. */
const FAST_CONTRACTION = 0.1;
/** A difference step is fine if it changes the residuals by at most this fraction of their norm. */
const FINE_DIFFERENCE = 1e-4;

export interface ResidualSource {
  readonly count: number;
  /** Writes the residuals at the feasible start to `out`, and throws if one is not finite. */
  begin(out: Vector): Task<void> | void;
  /** Calls the user's function at x, as `Monitor.request` does. */
  request(x: Vector): unknown;
  /** Writes the residuals of the call that just returned to `out`. */
  read(returned: unknown, out: Vector): void;
}

/** What the user has said about the Jacobian. */
export interface Derivatives {
  /** False if it is still to be found by differences. */
  readonly isSupplied: boolean;
  /** Whether it comes from a formula, and so needs no check. */
  readonly isExact?: boolean;
  open(evaluator: Residuals): JacobianSource;
}

/** For a method that stores no Jacobian, where the user gives none. */
export const UNSTORED_DIFFERENCES: Derivatives = {
  isSupplied: false,
  open: (evaluator) => new UnstoredJacobian(evaluator, evaluator.differences as Differences),
};

/** J is that of the last point that was differentiated. */
export class Residuals extends Evaluator implements LinearMap {
  readonly m: number;
  /** Estimates, where the user gives only products. */
  readonly columnNorms: Vector;
  /** Counts the Jacobians, so that a factorization can tell whether it is stale. */
  version = 0;
  /** False if the Jacobian is not finite, or a limit has cut its computation short. */
  hasJacobian = false;
  private readonly jacobianSource: JacobianSource;
  /** The dense copy of a Jacobian that comes in another form. */
  private expanded: DenseJacobian | undefined;
  private solver: LevenbergMarquardtSolver | undefined;
  private factored = 0;
  private readonly jacobianPoint: Vector;
  /** Σ_j |J_ij·x_j|, for the forms that are not dense. */
  private termSizes: Vector | undefined;
  private termNorm = 0;
  /** With the factors by which it has scaled the rows of J. */
  private robust: { readonly loss: Loss; readonly factors: Vector } | undefined;

  /** @param derivatives - Without them, J is a dense matrix of differences. */
  constructor(
    setting: Setting,
    private readonly source: ResidualSource,
    private readonly derivatives: Derivatives | undefined,
    /** Whether the goal is a root, whose measure is ‖r‖, rather than a least sum of squares. */
    readonly seeksRoot = false,
  ) {
    const m = source.count;
    super(setting, m, derivatives?.isSupplied ? undefined : seeksRoot ? 'root' : 'fit');
    const { workspace, n } = this;
    this.m = m;
    this.columnNorms = workspace.vector(n);
    this.jacobianPoint = workspace.vector(n);
    this.jacobianSource = derivatives?.open(this) ?? denseDifferences(this, this.differences as Differences);
    if (this.jacobianSource.jacobian && this.form !== 'dense') this.termSizes = workspace.vector(m);
  }

  /** Makes the value half the sum of a robust loss, if there is one. Call it before the run begins. */
  useLoss(loss: Loss | undefined): void {
    const { workspace, m } = this;
    if (!loss) return;
    this.robust = { loss, factors: workspace.vector(m) };
    for (const point of [this.current, this.trial, this.probe, this.best]) point.plain = workspace.vector(m);
  }

  get loss(): Loss | undefined {
    return this.robust?.loss;
  }

  /** After the run, turns a stored J back into that of the plain residuals. */
  removeLoss(): void {
    const { robust, held, probe } = this;
    if (!robust) return;
    robust.factors.values.forEach((factor, i, all) => (all[i] = 1 / factor));
    held.scaleRows(robust.factors);
    held.measure(probe, this.columnNorms);
    this.version++;
  }

  /** For `solve`: present if only the first Jacobian can tell its form, so that the method must wait for that. */
  get survey(): (() => void) | undefined {
    return this.jacobianSource.jacobian ? undefined : () => {};
  }

  /** Known by the time that a method is created. */
  get form(): JacobianForm {
    return this.held.form;
  }

  /** Jᵀ, of the dense form only: row j is the derivative by variable j. */
  get jacobian(): Matrix {
    return (this.held as DenseJacobian).columns;
  }

  /** J, if its form is sparse. The pattern is written with the first Jacobian, and may change with any other. */
  get sparse(): CsrMatrix | undefined {
    return this.sparseJacobian?.matrix;
  }

  get sparseJacobian(): SparseJacobian | undefined {
    const { held } = this;
    return held instanceof SparseJacobian ? held : undefined;
  }

  /** A pattern may lack entries. */
  override get trustsUser(): boolean {
    if (this.derivatives?.isExact) return false;
    return !this.differences || this.jacobianSource.jacobian?.form === 'sparse';
  }

  private get held(): Jacobian {
    return this.expanded ?? (this.jacobianSource.jacobian as Jacobian);
  }

  /** out ← Jv. It is a task only for products, and their differences overwrite `probe`. */
  multiply(v: Vector, out: Vector): Work<void> {
    return this.held.multiply(v, out);
  }

  /** out ← Jᵀu, likewise. */
  multiplyTransposed(u: Vector, out: Vector): Work<void> {
    return this.held.multiplyTransposed(u, out);
  }

  /** out_i ← out_i + Σ_j |J_ij|·max(|x_j|, floor·typical_j) at `current`, or an estimate from below. */
  addTermSizes(floor: number, out: Vector): void {
    this.held.addTermSizes(this.current.x, floor, out);
  }

  /** Makes the form dense, or throws if the problem is too large for that. A method calls it before it builds its parts. */
  requireDense(methodName: string, advice = 'Use levenbergMarquardt.'): void {
    const { m, n, form, sparse } = this;
    if (form === 'dense') return;
    if (Math.max(m, n) * n > LARGEST_EXPANDED) {
      throw new RangeError(
        `${methodName} needs the Jacobian as a dense matrix, and ${m} × ${n} is too large for that. ${advice}`,
      );
    }
    this.expanded = new DenseJacobian(this);
    if (sparse && this.hasJacobian) this.expanded.copySparse(sparse);
    else this.hasJacobian = false;
  }

  override raiseOrder(): boolean {
    if (!super.raiseOrder()) return false;
    this.jacobianSource.raiseOrder?.();
    return true;
  }

  override *returnToBest(): Task<boolean> {
    const hasReturned = yield* super.returnToBest();
    // A method that takes over from another may have asked for products to be expanded.
    if (this.expanded && !this.hasJacobian) yield* this.differentiate(this.current);
    return hasReturned;
  }

  override *differentiateNow(point: Iterate): Task<boolean> {
    const work = super.differentiateNow(point);
    const isFinite = typeof work === 'boolean' ? work : yield* work;
    // There is room for one Jacobian, and the run goes on from the current point.
    if (!isFinite && point !== this.current) yield* optional(super.differentiateNow(this.current));
    return isFinite;
  }

  /** Reserves the solver that {@link factorization} returns. */
  reserveFactorization(): LevenbergMarquardtSolver {
    return (this.solver ??= new LevenbergMarquardtSolver(this.workspace, this.m, this.n));
  }

  /** The QR factorization of the Jacobian with the current residuals, or with others in their place. */
  factorization(others?: Vector): LevenbergMarquardtSolver {
    const solver = this.reserveFactorization();
    if (others || this.factored !== this.version) solver.factor(this.jacobian, others ?? this.current.outputs);
    this.factored = others ? 0 : this.version;
    return solver;
  }

  get rankTolerance(): number {
    const { differences } = this;
    if (!differences) return RANK_TOLERANCE.exact;
    const usual = RANK_TOLERANCE[differences.isCentral ? 'central' : 'forward'];
    return Math.min(usual, differences.linearError + RANK_TOLERANCE.exact);
  }

  /** How far the residuals move, in norm, when each variable moves by one rounding error. */
  rounding(point: Iterate): number {
    // The sum over the columns is a bound, and √n too large where they have few rows in common.
    return Number.EPSILON * (this.form === 'dense' ? this.columnNorms.absoluteDot(point.x) : this.termNorm);
  }

  noise(point: Iterate): number {
    const rounding = this.rounding(point);
    // The m errors have random signs, so their effect on the sum of squares is 1/√m of the worst case.
    return Number.EPSILON * point.value + rounding * (Math.sqrt((2 * point.value) / this.m) + rounding);
  }

  /** What a fit reports of a point's residuals. */
  fitFigures(point: Iterate): { residuals: Float64Array; sumOfSquares: number; totalLoss?: number } {
    const { plain } = point;
    const residuals = plain.values.slice();
    const total = this.reportedValue(point);
    return this.robust
      ? { residuals, sumOfSquares: plain.dot(plain), totalLoss: total }
      : { residuals, sumOfSquares: total };
  }

  reportedValue(point: Iterate): number {
    return this.seeksRoot ? point.outputs.norm() : 2 * point.value;
  }

  /**
   * Their error moves the solution in proportion to the residuals. Its rounding part shows as steps that stop
   * shrinking. Its truncation part is the difference step times the curvature that Gauss-Newton leaves out, which is
   * small where that method converges fast.
   */
  forwardSuffices(contraction: number, predictedDecrease: number): boolean {
    const { current, differences, columnNorms } = this;
    if (!differences || !(contraction <= FAST_CONTRACTION)) return false;
    if (predictedDecrease > current.value / 2 || current.value <= this.tolerance ** 2 * this.startValue) return true;
    if (contraction * FORWARD_STEP > this.tolerance) return false;
    const most = FINE_DIFFERENCE * Math.sqrt(2 * current.value);
    return current.x.values.every((x, j) => FORWARD_STEP * differences.length(j, x) * columnNorms.values[j] <= most);
  }

  /** Always: an error in J distorts a step in proportion to its length. */
  resolves(): boolean {
    return true;
  }

  protected request(point: Iterate): unknown {
    return this.source.request(point.x);
  }

  protected receive(point: Iterate, returned: unknown): Vector {
    this.source.read(returned, point.plain);
    return this.recordResiduals(point);
  }

  protected override limitSlope(point: Iterate, j: number): void {
    if (this.form === 'dense') (this.held as DenseJacobian).limitColumn(point, j);
    this.hasJacobian = Number.isFinite(this.columnNorms.maxNorm());
  }

  private recordResiduals(point: Iterate): Vector {
    const { outputs } = point;
    this.robust?.loss.transform(point.plain.values, outputs.values);
    this.record(point, outputs.dot(outputs) / 2);
    return outputs;
  }

  protected *computeGradient(point: Iterate): Task<void> {
    const { columnNorms, jacobianSource } = this;
    this.version++;
    if (this.hasJacobianFor(point)) {
      this.multiplyTransposed(point.outputs, point.gradient);
      return;
    }
    this.hasJacobian = false;
    yield* optional(jacobianSource.compute(point));
    if (this.expanded) yield* this.expand(this.expanded);
    const { held, robust } = this;
    if (robust) {
      robust.loss.differentiate(point.plain.values, point.outputs.values, robust.factors.values);
      held.scaleRows(robust.factors);
    }
    const measuring = held.measure(point, columnNorms);
    if (isTask(measuring)) yield* measuring;
    if (held.form !== 'dense') {
      const termSizes = (this.termSizes ??= this.workspace.vector(this.m));
      termSizes.fill(0);
      held.addTermSizes(point.x, 0, termSizes);
      this.termNorm = termSizes.norm();
    }
    this.jacobianPoint.copyFrom(point.x);
    this.hasJacobian = Number.isFinite(columnNorms.maxNorm());
  }

  private *expand(dense: DenseJacobian): Task<void> {
    const given = this.jacobianSource.jacobian as Jacobian;
    if (given instanceof SparseJacobian) dense.copySparse(given.matrix);
    else yield* dense.copyProducts(given, this.columnNorms);
  }

  /**
   * Whether the point is within a few forward differences of where the last ones were taken, so that new ones would
   * be hardly more accurate. A run that is still on forward differences this near the end converges fast, which keeps
   * the effect on the solution below the tolerance.
   */
  private hasJacobianFor(point: Iterate): boolean {
    const { differences } = this;
    if (!this.hasJacobian || !differences || differences.isCentral || this.form === 'products' || this.robust)
      return false;
    const share = Math.min(this.tolerance, FORWARD_STEP) / FAST_CONTRACTION;
    const x = point.x.values;
    return this.jacobianPoint.values.every((at, j) => Math.abs(x[j] - at) <= share * differences.length(j, at));
  }

  protected *evaluateStart(): Task<void> {
    yield* optional(this.source.begin(this.current.plain));
    const outputs = this.recordResiduals(this.current);
    if (this.current.value < Infinity) return;
    throw badStart(
      this,
      `The residuals reach ${outputs.maxNorm()} at the start, so their sum of squares is Infinity. Start nearer, or rescale them.`,
    );
  }

  protected describeBadDerivative(): string {
    const bad = this.held.findBadEntry();
    if (!bad) {
      const isProduct = this.form === 'products' && !this.hasJacobian;
      return isProduct ? 'A product with the Jacobian is not finite' : 'The gradient of the sum of squares overflows';
    }
    const [i, j, value] = bad;
    if (!this.differences) return `jacobian[${i}][${j}] is ${value}`;
    return `The derivative by ${this.variables.label('start', j)}, by differences, is ${value}`;
  }
}
