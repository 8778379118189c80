/** The evaluator of a vector function r, for least squares and equations. The value is ½‖r‖², its gradient Jᵀr. */
import type { Matrix, Vector } from '../../bindings/arrays.js';
import type { CsrMatrix } from '../../bindings/sparse/matrix.js';
import { LevenbergMarquardtSolver } from '../../bindings/steps/levenberg-marquardt.js';
import { after } from '../run/stages.js';
import { optional, type Task, type Work } from '../run/task.js';
import { FORWARD_STEP } from '../derivatives/differences/differences.js';
import { Evaluator } from './evaluator.js';
import type { Setting } from './setting.js';
import type { Iterate } from './iterate.js';
import { DenseJacobian } from '../derivatives/jacobian/dense.js';
import type { Jacobian, JacobianForm, JacobianSource, LinearMap } from '../derivatives/jacobian/form.js';
import type { Loss } from './loss.js';
import { SparseJacobian } from '../derivatives/jacobian/sparse.js';
import type { VectorProblem } from './problem.js';
import { badStart } from './start.js';

/** A Jacobian that was not given dense is expanded only if neither it nor its n × n factor exceeds 32 MB. */
const LARGEST_EXPANDED = 4e6;
/** A few times the relative error of a column of J: below that, columns cannot be told from dependent ones. */
const RANK_TOLERANCE = { exact: 1e-14, central: 1e-10, forward: 3e-8 };
/** Convergence is fast where each step is at most this fraction of the last. */
const FAST_CONTRACTION = 0.1;
/** A difference step is fine if it changes the residuals by at most this fraction of their norm. */
const FINE_DIFFERENCE = 1e-4;

/** J is that of the last point that was differentiated. */
export class Residuals<P extends VectorProblem = VectorProblem> extends Evaluator<P> implements LinearMap {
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

  constructor(
    setting: Setting,
    problem: P,
    /** Whether the goal is a root, whose measure is ‖r‖, rather than a least sum of squares. */
    readonly seeksRoot = false,
  ) {
    const { count: m, derivatives } = problem;
    super(setting, problem, derivatives.isSupplied ? undefined : seeksRoot ? 'root' : 'fit');
    const { workspace, n } = this;
    this.m = m;
    this.columnNorms = workspace.vector(n);
    this.jacobianPoint = workspace.vector(n);
    this.jacobianSource = derivatives.open(this);
    if (this.jacobianSource.jacobian && this.form !== 'dense') this.termSizes = workspace.vector(m);
  }

  get loss(): Loss | undefined {
    return this.problem.loss;
  }

  /** For `solve`: present if only the first Jacobian can tell its form, so that the method must wait for that. */
  get survey(): (() => void) | undefined {
    return this.jacobianSource.jacobian ? undefined : () => {};
  }

  /** Known by the time that a method is created. */
  get form(): JacobianForm {
    return this.stored.form;
  }

  /** Jᵀ, of the dense form only: row j is the derivative by variable j. */
  get jacobian(): Matrix {
    return (this.stored as DenseJacobian).columns;
  }

  /** J, if its form is sparse. The pattern is written with the first Jacobian, and may change with any other. */
  get sparse(): CsrMatrix | undefined {
    return this.sparseJacobian?.matrix;
  }

  get sparseJacobian(): SparseJacobian | undefined {
    const { stored } = this;
    return stored instanceof SparseJacobian ? stored : undefined;
  }

  /** A pattern may lack entries. */
  override get trustsUser(): boolean {
    if (this.problem.isExact) return false;
    return !this.differences || this.jacobianSource.jacobian?.form === 'sparse';
  }

  private get stored(): Jacobian {
    return this.expanded ?? (this.jacobianSource.jacobian as Jacobian);
  }

  /** out ← Jv. It is a task only for products, and their differences overwrite `probe`. */
  multiply(v: Vector, out: Vector): Work<void> {
    return this.stored.multiply(v, out);
  }

  /** out ← Jᵀu, likewise. */
  multiplyTransposed(u: Vector, out: Vector): Work<void> {
    return this.stored.multiplyTransposed(u, out);
  }

  /** out_i ← out_i + Σ_j |J_ij|·max(|x_j|, floor·typical_j) at `current`, or an estimate from below. */
  addTermSizes(floor: number, out: Vector): void {
    this.stored.addTermSizes(this.current.x, floor, out);
  }

  /** Multiplies row i of a stored J by factors_i, for the statistics that follow a run. It overwrites `probe`. */
  scaleRows(factors: Vector): void {
    this.stored.scaleRows(factors);
    this.stored.measure(this.probe, this.columnNorms);
    this.version++;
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

  override differentiateNow(point: Iterate): Work<boolean> {
    const work = super.differentiateNow(point);
    if (work === true || point === this.current) return work;
    // There is room for one Jacobian, and the run goes on from the current point.
    return after(work, (isFinite) => isFinite || after(super.differentiateNow(this.current), () => false));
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
    if (!differences) return this.problem.rankTolerance ?? RANK_TOLERANCE.exact;
    const usual = RANK_TOLERANCE[differences.isCentral ? 'central' : 'forward'];
    return Math.min(usual, differences.linearError + RANK_TOLERANCE.exact);
  }

  /** How far the residuals move, in norm, when each variable moves by one rounding error. */
  rounding(point: Iterate): number {
    // The sum over the columns is a bound, and √n too large where they have few rows in common.
    return Number.EPSILON * (this.form === 'dense' ? this.columnNorms.absoluteDot(point.x) : this.termNorm);
  }

  get isSumOfSquares(): boolean {
    return true;
  }

  noise(point: Iterate, measured = 0): number {
    const rounding = Math.max(this.rounding(point), measured);
    // The m errors have random signs, so their effect on the sum of squares is 1/√m of the worst case.
    return Number.EPSILON * point.value + rounding * (Math.sqrt((2 * point.value) / this.m) + rounding);
  }

  /** What a fit reports of a point's residuals. */
  fitFigures(point: Iterate): { residuals: Float64Array; sumOfSquares: number; totalLoss?: number } {
    const { plain } = point;
    const residuals = plain.values.slice();
    const total = this.reportedValue(point);
    return this.loss
      ? { residuals, sumOfSquares: plain.dot(plain), totalLoss: total }
      : { residuals, sumOfSquares: total };
  }

  reportedValue(point: Iterate): number {
    return this.problem.figures?.value(point) ?? (this.seeksRoot ? point.outputs.norm() : 2 * point.value);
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

  protected computeValue(point: Iterate): number {
    return this.problem.merit?.(point) ?? point.outputs.dot(point.outputs) / 2;
  }

  protected override limitSlope(point: Iterate, j: number): void {
    if (this.form === 'dense') (this.stored as DenseJacobian).limitColumn(point, j);
    this.hasJacobian = Number.isFinite(this.columnNorms.maxNorm());
  }

  protected computeGradient(point: Iterate): Work<void> {
    this.version++;
    if (this.hasJacobianFor(point)) return this.multiplyTransposed(point.outputs, point.gradient);
    this.hasJacobian = false;
    const computing = after(this.jacobianSource.compute(point), () => this.expanded && this.expand(this.expanded));
    const measuring = after(computing, () => this.stored.measure(point, this.columnNorms));
    return after(measuring, () => this.recordJacobian(point));
  }

  private recordJacobian(point: Iterate): void {
    const { stored, columnNorms } = this;
    if (stored.form !== 'dense') {
      const termSizes = (this.termSizes ??= this.workspace.vector(this.m));
      termSizes.fill(0);
      stored.addTermSizes(point.x, 0, termSizes);
      this.termNorm = termSizes.norm();
    }
    this.jacobianPoint.copyFrom(point.x);
    this.hasJacobian = Number.isFinite(columnNorms.maxNorm());
  }

  private expand(dense: DenseJacobian): Work<void> {
    const given = this.jacobianSource.jacobian as Jacobian;
    return given instanceof SparseJacobian
      ? dense.copySparse(given.matrix)
      : dense.copyProducts(given, this.columnNorms);
  }

  /**
   * Whether the point is within a few forward differences of where the last ones were taken, so that new ones would
   * be hardly more accurate. A run that is still on forward differences this near the end converges fast, which keeps
   * the effect on the solution below the tolerance.
   */
  private hasJacobianFor(point: Iterate): boolean {
    const { differences } = this;
    if (!this.hasJacobian || !differences || differences.isCentral || this.form === 'products' || this.loss)
      return false;
    const fraction = Math.min(this.tolerance, FORWARD_STEP) / FAST_CONTRACTION;
    const x = point.x.values;
    const length = (j: number, at: number): number => Math.min(differences.length(j, at), Math.abs(at));
    return this.jacobianPoint.values.every((at, j) => Math.abs(x[j] - at) <= fraction * length(j, at));
  }

  protected *evaluateStart(): Task<void> {
    const { problem, current } = this;
    if (!problem.begin) return void (yield* this.evaluate(current));
    yield* optional(problem.begin(current));
    this.record(current);
    if (current.value < Infinity) return;
    throw badStart(
      this,
      `The residuals reach ${current.outputs.maxNorm()} at the start, so their sum of squares is Infinity. Start nearer, or rescale them.`,
    );
  }

  protected describeBadDerivative(): string {
    const bad = this.stored.findBadEntry();
    if (!bad) {
      const isProduct = this.form === 'products' && !this.hasJacobian;
      return isProduct ? 'A product with the Jacobian is not finite' : 'The gradient of the sum of squares overflows';
    }
    const [i, j, value] = bad;
    if (!this.differences) return `jacobian[${i}][${j}] is ${value}`;
    return `The derivative by ${this.variables.label('start', j)}, by differences, is ${value}`;
  }
}
