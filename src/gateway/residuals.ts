/** The gateway to a vector function r, for least squares and equations. The value is ½‖r‖², its gradient Jᵀr. */
import type { Matrix, Vector } from '../../bindings/arrays.js';
import { transpose } from '../../bindings/dense/product.js';
import { LevenbergMarquardtSolver } from '../../bindings/steps/levenberg-marquardt.js';
import type { Callback } from '../run/monitor.js';
import { optional, type Task } from '../run/task.js';
import { matrixOf, UserDerivative } from './derivative.js';
import { FORWARD_STEP } from './differences.js';
import { Gateway, type Setting } from './gateway.js';
import type { Iterate } from './iterate.js';

/** A few times the relative error of a column of J: below that, columns cannot be told from dependent ones. */
const RANK_TOLERANCE = { exact: 1e-14, central: 1e-10, forward: 3e-8 };
/** Convergence is fast where each step is at most this share of the last. */
const FAST_CONTRACTION = 0.1;
/** A difference step is fine if it changes the residuals by at most this share of their norm. */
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

export class Residuals extends Gateway {
  readonly m: number;
  /** Jᵀ at the last point that was differentiated: row j is the derivative by variable j. */
  readonly jacobian: Matrix;
  readonly columnNorms: Vector;
  /** Counts the Jacobians, so that a factorization can tell whether it is stale. */
  version = 0;
  private readonly supplied: { derivative: UserDerivative; rows: Matrix } | undefined;
  private solver: LevenbergMarquardtSolver | undefined;
  private factored = 0;
  private readonly jacobianPoint: Vector;
  /** False if the Jacobian is not finite, or a limit has cut its computation short. */
  hasJacobian = false;

  constructor(
    setting: Setting,
    private readonly source: ResidualSource,
    jacobian: Callback | undefined,
    /** Whether the goal is a root, whose measure is ‖r‖, rather than a least sum of squares. */
    readonly seeksRoot = false,
  ) {
    const m = source.count;
    super(setting, m, jacobian ? undefined : 'jacobian');
    const { workspace, monitor, variables, n } = this;
    this.m = m;
    this.jacobian = workspace.matrix(n, m);
    this.columnNorms = workspace.vector(n);
    this.jacobianPoint = workspace.vector(n);
    if (jacobian) {
      const user = { name: 'jacobian', counts: 'gradient', callback: jacobian } as const;
      const derivative = new UserDerivative(monitor, variables, user, matrixOf(m, n));
      this.supplied = { derivative, rows: workspace.matrix(m, n) };
    }
  }

  override *differentiate(point: Iterate): Task<boolean> {
    const isFinite = yield* super.differentiate(point);
    // There is room for one Jacobian, and the run goes on from the current point.
    if (!isFinite && point !== this.current) yield* super.differentiate(this.current);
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
    return RANK_TOLERANCE[differences ? (differences.isCentral ? 'central' : 'forward') : 'exact'];
  }

  /** How far the residuals move, in norm, when each variable moves by one rounding error. */
  rounding(point: Iterate): number {
    return Number.EPSILON * this.columnNorms.absoluteDot(point.x);
  }

  noise(point: Iterate): number {
    const rounding = this.rounding(point);
    // The m errors have random signs, so their effect on the sum of squares is 1/√m of the worst case.
    return Number.EPSILON * point.value + rounding * (Math.sqrt((2 * point.value) / this.m) + rounding);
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
    const { outputs } = point;
    this.source.read(returned, outputs);
    this.record(point, outputs.dot(outputs) / 2);
    return outputs;
  }

  protected *computeGradient(point: Iterate): Task<void> {
    const { jacobian, supplied } = this;
    this.version++;
    if (!this.hasJacobianFor(point)) {
      this.hasJacobian = false;
      if (supplied) {
        yield* supplied.derivative.evaluate(point.x, supplied.rows.entries);
        transpose(supplied.rows, jacobian);
      } else if (this.differences) {
        yield* this.differences.differentiate(point.x, point.outputs, jacobian.entries);
      }
      for (let j = 0; j < this.n; j++) this.columnNorms.values[j] = jacobian.row(j).norm();
      this.jacobianPoint.copyFrom(point.x);
      this.hasJacobian = Number.isFinite(this.columnNorms.maxNorm());
    }
    jacobian.multiply(point.outputs, point.gradient);
  }

  /**
   * Whether the point is within a few forward differences of where the last ones were taken, so that new ones would
   * be hardly more accurate. A run that is still on forward differences this near the end converges fast, which keeps
   * the effect on the solution below the tolerance.
   */
  private hasJacobianFor(point: Iterate): boolean {
    const { differences } = this;
    if (!this.hasJacobian || !differences || differences.isCentral) return false;
    const share = Math.min(this.tolerance, FORWARD_STEP) / FAST_CONTRACTION;
    const x = point.x.values;
    return this.jacobianPoint.values.every((at, j) => Math.abs(x[j] - at) <= share * differences.length(j, at));
  }

  protected *evaluateStart(): Task<void> {
    const { outputs } = this.current;
    yield* optional(this.source.begin(outputs));
    this.record(this.current, outputs.dot(outputs) / 2);
    if (this.current.value < Infinity) return;
    throw new RangeError(
      `The residuals reach ${outputs.maxNorm()} at the start, so their sum of squares is Infinity. Start nearer, or rescale them.`,
    );
  }

  protected describeBadDerivative(): string {
    const { values } = this.jacobian;
    const k = values.findIndex((entry) => !Number.isFinite(entry));
    if (k < 0) return 'The gradient of the sum of squares overflows';
    const j = Math.floor(k / this.m);
    if (this.supplied) return `jacobian[${k % this.m}][${j}] is ${values[k]}`;
    return `The derivative by ${this.variables.label('start', j)}, by differences, is ${values[k]}`;
  }
}
