/**
 * The problem min ‖Ax − b‖ over x ≥ 0 as a method sees it: in units in which b and the columns of A have lengths near
 * 1, with the limits of the run and the one test that may report success.
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import type { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import type { Workspace } from '../../../bindings/workspace.js';
import { isPromise } from '../../api/input/checks.js';
import type { MatrixShape } from '../../api/input/matrix.js';
import type { Settings } from '../../api/input/settings.js';
import { loadVector } from '../../linalg/operands.js';
import { Halt, Monitor } from '../../run/monitor.js';
import { STOPPED_BY_CALLBACK } from '../../run/outcome.js';
import { columnNorms, loadCoefficients, normalizingFactor, scaleColumns } from './input.js';

/** The rounding error of a residual, as a fraction of the size of its terms. A few roundings are allowed for. */
const ROUNDING = 4 * Number.EPSILON;
/**
 * The allowance for rounding is at most this fraction of ‖b‖, or any point would pass whose terms are large and cancel.
 */
const LARGEST_ALLOWANCE = Math.sqrt(Number.EPSILON);

/** The cosine that rounding can give a column and r that are orthogonal, over √m, with a margin. */
const ORTHOGONAL_COSINE = 32 * Number.EPSILON;

export class NnlsProblem {
  readonly m: number;
  readonly n: number;
  /** No method may change `a` or `b`. */
  readonly a: Matrix | CsrMatrix;
  readonly b: Vector;
  /** The lengths of the columns of `a`. */
  readonly norms: Vector;
  /**
   * The method's point, at first zero. It is returned after any end, so it must be feasible whenever a limit is
   * checked.
   */
  readonly x: Vector;
  /** Ax − b and Aᵀ(Ax − b), as of the last {@link evaluate}. */
  readonly residuals: Vector;
  readonly gradient: Vector;
  readonly monitor: Monitor;
  readonly tolerance: number;
  /** The powers of two by which the user's columns and b were multiplied. */
  private readonly columnFactors: Vector;
  private readonly factor: number = 1;

  constructor(
    readonly workspace: Workspace,
    input: { readonly A: unknown; readonly b: unknown; readonly shape: MatrixShape },
    private readonly settings: Settings,
    keepsUnits = false,
  ) {
    const { rows: m, columns: n } = input.shape;
    [this.m, this.n] = [m, n];
    this.monitor = new Monitor(settings);
    this.tolerance = settings.tolerance;
    [this.b, this.residuals] = [m, m].map((length) => workspace.vector(length));
    [this.x, this.gradient, this.norms, this.columnFactors] = [n, n, n, n].map((length) => workspace.vector(length));
    this.a = loadCoefficients(workspace, input.A, input.shape);
    loadVector('b', input.b, this.b);

    const { a, b, norms, columnFactors } = this;
    columnNorms(a, norms, this.gradient);
    columnFactors.fill(1);
    if (keepsUnits) return;
    columnFactors.values.set(norms.values.map(normalizingFactor));
    scaleColumns(a, columnFactors, this.residuals);
    if (norms.maxNorm() < Infinity) norms.setProducts(norms, columnFactors);
    else columnNorms(a, norms, this.gradient);
    this.factor = normalizingFactor(b.norm());
    b.setScaled(this.factor, b);
  }

  /** A term ‖a_j‖x_j, or a change of r, that is no larger is lost in the rounding of b. */
  get negligible(): number {
    return ROUNDING * this.b.norm();
  }

  /** A column whose angle with r has no larger a cosine counts as orthogonal to it, as a dependent one is. */
  get leastCosine(): number {
    return ORTHOGONAL_COSINE * Math.sqrt(this.m);
  }

  /** Finds the residuals and the gradient at x. It counts as an evaluation, and ends the run at a limit. */
  evaluate(): void {
    this.countEvaluation();
    this.measure();
  }

  /** For a method that finds the gradient in a way of its own. It ends the run at a limit. */
  countEvaluation(): void {
    const { monitor } = this;
    monitor.checkLimits('function');
    monitor.evaluations.function++;
    monitor.evaluations.gradient++;
  }

  /** To be called before a step is worked out. It ends the run at a limit. */
  beginIteration(): void {
    this.monitor.checkIterations();
    this.monitor.checkLimits('gradient');
  }

  /**
   * To be called when x has moved. The user sees it, and may end the run. It may refresh the residuals and the
   * gradient.
   */
  endIteration(): void {
    const { monitor } = this;
    const { onIteration } = this.settings;
    monitor.iterations++;
    if (!onIteration) return;
    const { x, residualNorm: value, optimality } = this.report();
    const evaluations = { ...monitor.evaluations };
    const answer = onIteration({ iteration: monitor.iterations, x, value, optimality, evaluations });
    if (isPromise(answer)) {
      answer.then(undefined, () => {}); // The error below says it all; an unhandled rejection would end the process.
      throw new TypeError('onIteration returned a promise, which nnls cannot wait for');
    }
    if (answer === 'stop') throw new Halt(STOPPED_BY_CALLBACK);
  }

  /**
   * Whether x meets the KKT conditions, by residuals that are found anew from A and b. With every column at unit
   * length, each |min(x_j, g_j)| must be within the tolerance of ‖r‖, or within the rounding error of r. A fit that is
   * exact to the tolerance passes too. Either way x solves a problem whose data differ by about the tolerance.
   */
  isOptimal(): boolean {
    this.measure();
    const { b, tolerance } = this;
    const [x, g, norms] = [this.x.values, this.gradient.values, this.norms.values];
    if (!x.every((entry) => entry >= 0 && entry < Infinity)) return false;
    const size = this.residuals.norm();
    const noise = Math.min(this.roundingError(), LARGEST_ALLOWANCE * b.norm());
    if (size + noise <= tolerance * b.norm()) return true;
    const allowed = tolerance * size + noise;
    return norms.every((norm, j) => norm === 0 || Math.abs(Math.min(x[j] * norm, g[j] / norm)) <= allowed);
  }

  /** An interior method starts away from zero, and its first points may fit worse than zero does. */
  resetIfWorseThanZero(): void {
    this.measure();
    if (!(this.residuals.norm() <= this.b.norm())) this.x.fill(0);
  }

  /** A bound on the norm of the rounding error of the residuals at x. */
  roundingError(): number {
    return ROUNDING * (this.b.norm() + this.x.absoluteDot(this.norms));
  }

  /** x and its figures in the user's units, found anew. */
  report(): { x: Float64Array; residuals: Float64Array; residualNorm: number; optimality: number } {
    this.measure();
    const { factor } = this;
    const [g, factors] = [this.gradient.values, this.columnFactors.values];
    const x = this.x.values.map((entry, j) => (entry === 0 ? 0 : entry * (factors[j] / factor)));
    let optimality = 0;
    for (let j = 0; j < this.n; j++) {
      optimality = Math.max(optimality, Math.abs(Math.min(x[j], g[j] / factors[j] / factor)));
    }
    const residuals = this.residuals.values.map((entry) => entry / factor);
    return { x, residuals, residualNorm: this.residuals.norm() / factor, optimality };
  }

  /** Whether x survives the way back to the user's units, with neither overflow nor underflow. */
  isRepresentable(reported: Float64Array): boolean {
    return this.x.values.every((entry, j) => reported[j] < Infinity && (reported[j] > 0 || entry < Number.EPSILON));
  }

  private measure(): void {
    const { a, residuals } = this;
    a.multiply(this.x, residuals);
    residuals.addScaled(-1, this.b);
    a.multiplyTransposed(residuals, this.gradient);
  }
}
