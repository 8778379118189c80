/**
 * Measures the Hessian of the Lagrangian in the directions that the rows and bounds with a multiplier leave open.
 * Its eigenvectors tell the directions of sure curvature from the doubtful ones.
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { Qr } from '../../../bindings/dense/qr.js';
import { gram, multiply } from '../../../bindings/dense/product.js';
import { SymmetricEigen } from '../../../bindings/dense/symmetric-eigen.js';
import { NOISE_MARGIN } from '../../problem/noise.js';
import type { Task } from '../../run/task.js';
import { FIRST_STEP, LagrangianDifferences, SECOND_STEP } from './lagrangian-differences.js';
import type { PenaltyModel } from './model.js';
import type { ActiveSet } from './subproblem.js';

/** A multiplier below this fraction of the gradient, or of f, may be an error of the derivatives, and makes nothing active. */
const [WEAK_IN_SLOPE, WEAK_IN_VALUE] = [1e-7, 1e-9];
/** Scaled rows are dependent if they differ by less than this. */
const RANK_TOLERANCE = 1e-8;
/** Curvatures below this fraction of the largest are rounding. */
const LEAST_CURVATURE = 1e-13;
/** The fraction of the largest curvature that the model gets in the closed directions, where it hardly matters. */
const CLOSED_CURVATURE = 1e-4;

/** A curvature below this fraction of the scale of f is left to the probe. */
const DOUBTFUL = 1e-4;

export class ReducedHessian {
  /** Rows 0 to `dimension` − 1 are the eigenvectors in scaled variables, by ascending curvature. */
  readonly directions: Matrix;
  readonly curvatures: Float64Array;
  /** The size of the curvature along each scaled variable, as far as that is open and the curvature exceeds its error. */
  readonly diagonal: Float64Array;
  dimension = 0;
  /** The number of curvatures that are negative, or too small to be trusted. */
  doubtful = 0;
  /** The error to expect in a curvature. */
  error = 0;
  active: ActiveSet = [];
  readonly differences: LagrangianDifferences;
  private readonly qr: Qr;
  private readonly eigen: SymmetricEigen;
  /** An orthonormal basis: the open directions, and then the closed ones. */
  private readonly basis: Matrix;
  private readonly matrix: Matrix;
  private readonly multipliers: Vector;

  constructor(private readonly model: PenaltyModel) {
    const { n, rows } = model.problem;
    const { workspace } = model.problem.objective;
    this.directions = workspace.matrix(n, n);
    this.curvatures = new Float64Array(n);
    this.diagonal = new Float64Array(n);
    this.qr = new Qr(workspace, n, rows.count + n);
    this.eigen = new SymmetricEigen(workspace, n);
    this.basis = workspace.matrix(n, n);
    this.matrix = workspace.matrix(n, n);
    this.multipliers = workspace.vector(rows.count);
    this.differences = new LagrangianDifferences(model, this.basis, this.multipliers, this.matrix);
  }

  /** The largest curvature in size. */
  get steepest(): number {
    const { curvatures, dimension } = this;
    return dimension > 0 ? Math.max(-curvatures[0], curvatures[dimension - 1]) : 0;
  }

  /** The least curvature that the measurement can show. */
  get resolution(): number {
    return Math.max(this.error, LEAST_CURVATURE * this.largest);
  }

  /** The error of a curvature if the rounding of the slopes does not reach its direction. */
  get ownError(): number {
    return Math.max(this.error, LEAST_CURVATURE * this.steepest);
  }

  /** Whether curvature k may be no more than noise, or the truncation error of the variables' own curvatures. */
  isBlurred(k: number): boolean {
    const diagonal = this.directions.row(k).values.reduce((sum, entry, j) => sum + entry ** 2 * this.diagonal[j], 0);
    return this.curvatures[k] <= FIRST_STEP * diagonal + NOISE_MARGIN * this.resolution;
  }

  /** The largest of the curvatures and slopes of the Lagrangian's terms. */
  get largest(): number {
    const { scales, solution, penalty } = this.model;
    return Math.max(this.steepest, scales.slope, solution.pressure) || penalty;
  }

  private along(j: number): number {
    const { curvatures, dimension, directions } = this;
    let sum = 0;
    for (let k = 0; k < dimension; k++) sum += curvatures[k] * directions.values[k * directions.columns + j] ** 2;
    return Math.abs(sum) > this.error ? Math.abs(sum) : 0;
  }

  /** Whether the last solution of the subproblem keeps all that was active so, with about the same multipliers. */
  isConsistent(): boolean {
    const { scales, solution } = this.model;
    const change = solution.multipliers.values.reduce(
      (sum, lambda, i) => sum + Math.abs(lambda - this.multipliers.values[i]) * scales.rows[i],
      0,
    );
    const isSteady = change <= Math.max(solution.pressure, scales.slope);
    return isSteady && this.findActive().every((side, i) => side !== 0 || this.active[i] === 0);
  }

  /** Which rows and variables the last solution of the subproblem makes active. */
  private findActive(): ActiveSet {
    const { problem, solution, scales } = this.model;
    const { rows, current } = problem;
    const { bounds } = problem.objective;
    const weak = WEAK_IN_SLOPE * Math.max(scales.slope, solution.pressure) + WEAK_IN_VALUE * Math.abs(current.value);
    const { isMet } = this.model;
    const side = (force: number, isFixed: boolean): number => (Math.abs(force) > weak ? Math.sign(force) : +isFixed);
    const values = problem.at(current).values.values;
    // A row that only a long step reaches may be reached for want of the curvature on the way to it.
    const isFar = (lambda: number, i: number): boolean =>
      isMet && (lambda > 0 ? values[i] - rows.lower[i] : rows.upper[i] - values[i]) > SECOND_STEP * scales.rows[i];
    return [
      ...Array.from(solution.multipliers.values, (lambda, i) =>
        side(isFar(lambda, i) ? 0 : lambda * scales.rows[i], isMet && rows.lower[i] === rows.upper[i]),
      ),
      ...Array.from(solution.boundMultipliers, (mu, j) => side(mu, !!bounds && bounds.lower[j] === bounds.upper[j])),
    ];
  }

  /** Measures at the current point with the last multipliers. False if a function is not finite nearby. */
  *measure(): Task<boolean> {
    const { model, matrix, eigen } = this;
    const { n } = model.problem;
    this.active = this.findActive();
    this.multipliers.copyFrom(model.solution.multipliers);
    const k = (this.dimension = this.findBasis());
    matrix.entries.fill(0);
    this.error = k > 0 ? yield* this.differences.add(k, this.active) : 0;
    matrix.symmetrize();
    // The closed directions get a curvature above all others, so that they sort last.
    const above = 2 * matrix.entries.norm() || 1;
    for (let j = k; j < n; j++) matrix.values[j * (n + 1)] = above;
    if (!Number.isFinite(above) || !eigen.factor(matrix)) return false;
    multiply(eigen.vectors, this.basis, this.directions);
    this.curvatures.set(eigen.values.values);
    const scale = Math.max(Math.abs(model.problem.current.value), model.scales.slope, model.solution.pressure);
    this.diagonal.forEach((_, j) => (this.diagonal[j] = this.along(j)));
    const isSure = (i: number): boolean => this.curvatures[i] > DOUBTFUL * scale && !this.isBlurred(i);
    for (this.doubtful = k; this.doubtful > 0 && isSure(this.doubtful - 1);) this.doubtful--;
    return true;
  }

  /** Makes B the measured matrix, with the size of each curvature in place of a negative one. */
  replaceHessian(): void {
    const { model, matrix, directions, curvatures, dimension } = this;
    const { scales } = model;
    const { largest, resolution } = this;
    curvatures.forEach((curvature, i) => {
      const size = i < dimension ? Math.max(Math.abs(curvature), resolution) : CLOSED_CURVATURE * largest;
      matrix.row(i).setQuotients(directions.row(i), scales.variables);
      matrix.row(i).setScaled(Math.sqrt(size), matrix.row(i));
    });
    gram(matrix, model.hessian.matrix);
    model.load();
  }

  /** Gives the number of open directions. */
  private findBasis(): number {
    const { model, qr, basis, active } = this;
    const { problem, scales, isMet } = model;
    const { n, rows } = problem;
    const { jacobian } = problem.at(problem.current);
    const normals = qr.factors;
    normals.entries.fill(0);
    let first: Vector | undefined;
    for (let i = 0; i < rows.count; i++) {
      if (!active[i]) continue;
      const normal = normals.row(i);
      normal.setProducts(jacobian.row(i), scales.variables);
      normal.setScaled(active[i] / scales.rows[i], normal);
      // Rows that cannot be met need only keep their violations equal.
      if (!isMet && first) normal.addScaled(-1, first);
      first ??= normal;
    }
    if (!isMet) first?.fill(0);
    for (let j = 0; j < n; j++) if (active[rows.count + j]) normals.row(rows.count + j).values[j] = 1;
    qr.factor(true);
    let rank = 0;
    while (rank < n && Math.abs(normals.values[rank * (n + 1)]) > RANK_TOLERANCE) rank++;
    basis.entries.fill(0);
    for (let i = 0; i < n; i++) {
      basis.row(i).values[(rank + i) % n] = 1;
      qr.applyQ(basis.row(i));
    }
    return n - rank;
  }
}
