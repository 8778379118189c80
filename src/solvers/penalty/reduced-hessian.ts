/**
 * Measures the Hessian of the Lagrangian in the directions that the rows and bounds with a multiplier leave open.
 * The functions with a supplied derivative give their part by differences of that, the others by second differences.
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { Qr } from '../../../bindings/dense/qr.js';
import { gram, multiply } from '../../../bindings/dense/product.js';
import { SymmetricEigen } from '../../../bindings/dense/symmetric-eigen.js';
import type { Task } from '../../run/task.js';
import type { PenaltyModel } from './model.js';
import type { Held } from './subproblem.js';

/** A multiplier below this fraction of the gradient, or of f, may be an error of the derivatives, and holds nothing. */
const [WEAK_IN_SLOPE, WEAK_IN_VALUE] = [1e-7, 1e-9];
/** Scaled rows are dependent if they differ by less than this. */
const RANK_TOLERANCE = 1e-8;
/** Steps in scaled variables: ε^¼ for second differences, or more where f is mostly an offset, and for first ones ∛ε. */
const [SECOND_STEP, LONGEST_STEP, FIRST_STEP] = [1e-4, 1e-2, 6e-6];
/** Curvatures below this fraction of the largest are rounding. */
const LEAST_CURVATURE = 1e-13;
/** The fraction of the largest curvature that the model gets in the closed directions, where it hardly matters. */
const CLOSED_CURVATURE = 1e-4;

export class ReducedHessian {
  /** Rows 0 to `dimension` − 1 are the eigenvectors in scaled variables, by ascending curvature. */
  readonly directions: Matrix;
  readonly curvatures: Float64Array;
  dimension = 0;
  /** The error to expect in a curvature. */
  error = 0;
  held: Held = [];
  private readonly qr: Qr;
  private readonly eigen: SymmetricEigen;
  /** An orthonormal basis: the open directions, and then the closed ones. */
  private readonly basis: Matrix;
  private readonly matrix: Matrix;
  private readonly centre: Vector;
  private readonly multipliers: Vector;
  private readonly slopes: [Vector, Vector];

  constructor(private readonly model: PenaltyModel) {
    const { n, rows } = model.evaluator;
    const { workspace } = model.evaluator.objective;
    this.directions = workspace.matrix(n, n);
    this.curvatures = new Float64Array(n);
    this.qr = new Qr(workspace, n, rows.count + n);
    this.eigen = new SymmetricEigen(workspace, n);
    this.basis = workspace.matrix(n, n);
    this.matrix = workspace.matrix(n, n);
    this.centre = workspace.vector(n);
    this.multipliers = workspace.vector(rows.count);
    this.slopes = [workspace.vector(n), workspace.vector(n)];
  }

  /** The largest curvature in size. */
  get steepest(): number {
    const { curvatures, dimension } = this;
    return dimension > 0 ? Math.max(-curvatures[0], curvatures[dimension - 1]) : 0;
  }

  /** Whether the last solution of the subproblem still holds all that was held, with about the same multipliers. */
  isConsistent(): boolean {
    const { scales, solution } = this.model;
    const change = solution.multipliers.values.reduce(
      (sum, lambda, i) => sum + Math.abs(lambda - this.multipliers.values[i]) * scales.rows[i],
      0,
    );
    const isSteady = change <= Math.max(solution.pressure, scales.slope);
    return isSteady && this.findHeld().every((side, i) => side !== 0 || this.held[i] === 0);
  }

  /** Which rows and variables the last solution of the subproblem holds. */
  private findHeld(): Held {
    const { evaluator, solution, scales } = this.model;
    const { rows, current } = evaluator;
    const { bounds } = evaluator.objective;
    const weak = WEAK_IN_SLOPE * Math.max(scales.slope, solution.pressure) + WEAK_IN_VALUE * Math.abs(current.value);
    const { isMet } = this.model;
    const side = (force: number, isFixed: boolean): number => (Math.abs(force) > weak ? Math.sign(force) : +isFixed);
    return [
      ...Array.from(solution.multipliers.values, (lambda, i) =>
        side(lambda * scales.rows[i], isMet && rows.lower[i] === rows.upper[i]),
      ),
      ...Array.from(solution.boundMultipliers, (mu, j) => side(mu, !!bounds && bounds.lower[j] === bounds.upper[j])),
    ];
  }

  /** Measures at the current point with the last multipliers. False if a function is not finite nearby. */
  *measure(): Task<boolean> {
    const { model, matrix, eigen } = this;
    const { n } = model.evaluator;
    this.held = this.findHeld();
    this.multipliers.copyFrom(model.solution.multipliers);
    const k = (this.dimension = this.findBasis());
    matrix.entries.fill(0);
    this.error = 0;
    if (k > 0) {
      yield* this.addSecondDifferences();
      yield* this.addSlopeDifferences();
    }
    matrix.symmetrize();
    // The closed directions get a curvature above all others, so that they sort last.
    const above = 2 * matrix.entries.norm() || 1;
    for (let j = k; j < n; j++) matrix.values[j * (n + 1)] = above;
    if (!Number.isFinite(above) || !eigen.factor(matrix)) return false;
    multiply(eigen.vectors, this.basis, this.directions);
    this.curvatures.set(eigen.values.values);
    return true;
  }

  /** Makes B the measured matrix, with the size of each curvature in place of a negative one. */
  replaceHessian(): void {
    const { model, matrix, directions, curvatures, dimension } = this;
    const { scales, solution } = model;
    const largest = Math.max(this.steepest, scales.slope, solution.pressure) || model.penalty;
    curvatures.forEach((curvature, i) => {
      const size =
        i < dimension
          ? Math.max(Math.abs(curvature), this.error, LEAST_CURVATURE * largest)
          : CLOSED_CURVATURE * largest;
      matrix.row(i).setQuotients(directions.row(i), scales.variables);
      matrix.row(i).setScaled(Math.sqrt(size), matrix.row(i));
    });
    gram(matrix, model.hessian.matrix);
    model.load();
  }

  /** Gives the number of open directions. */
  private findBasis(): number {
    const { model, qr, basis, held } = this;
    const { evaluator, scales, isMet } = model;
    const { n, rows } = evaluator;
    const { jacobian } = evaluator.at(evaluator.current);
    const normals = qr.factors;
    normals.entries.fill(0);
    let first: Vector | undefined;
    for (let i = 0; i < rows.count; i++) {
      if (!held[i]) continue;
      const normal = normals.row(i);
      normal.setProducts(jacobian.row(i), scales.variables);
      normal.setScaled(held[i] / scales.rows[i], normal);
      // Rows that cannot be met need only keep their violations equal.
      if (!isMet && first) normal.addScaled(-1, first);
      first ??= normal;
    }
    if (!isMet) first?.fill(0);
    for (let j = 0; j < n; j++) if (held[rows.count + j]) normals.row(rows.count + j).values[j] = 1;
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

  private *addSecondDifferences(): Task<void> {
    const { model, matrix, dimension } = this;
    const { evaluator, scales } = model;
    const { n, rows, current } = evaluator;
    const { differences, startValue } = evaluator.objective;
    const estimated = rows.estimated.filter(({ offset, count }) => this.multipliers.part(offset, count).maxNorm() > 0);
    if (!differences && estimated.length === 0) return;
    const noise = evaluator.objective.noise(current) + model.solution.pressure * model.violationNoise;
    const variation = Math.max(scales.slope, Math.abs(startValue - current.value), model.solution.pressure);
    const h = Math.min(Math.max((noise / variation) ** 0.25 || 0, SECOND_STEP), LONGEST_STEP);
    this.error = (4 * noise) / h ** 2;
    this.placeCentre(2 * h);

    const { probe } = evaluator;
    const { values } = evaluator.at(probe);
    const sample = function* (this: ReducedHessian, t: number, i: number, j?: number): Task<number> {
      this.placeProbe(t, i, j);
      if (differences) yield* evaluator.evaluateObjective(probe);
      yield* rows.evaluate(probe.x, values, estimated);
      return (differences ? probe.value : 0) - values.dot(this.multipliers);
    }.bind(this);
    const middle = yield* sample(0, 0);
    const bends: number[] = [];
    for (let i = 0; i < dimension; i++) {
      for (let j = i; j >= 0; j--) {
        const other = j < i ? j : undefined;
        const bend = ((yield* sample(h, i, other)) - middle + ((yield* sample(-h, i, other)) - middle)) / h ** 2;
        if (j === i) bends.push(bend);
        matrix.values[i * n + j] = matrix.values[j * n + i] = j === i ? bend : (bend - bends[i] - bends[j]) / 2;
      }
    }
  }

  private *addSlopeDifferences(): Task<void> {
    const { model, matrix, basis, dimension, slopes } = this;
    const { evaluator, scales } = model;
    const { rows, n, probe } = evaluator;
    const { differences } = evaluator.objective;
    if (differences && rows.supplied.size === 0) return;
    const { jacobian } = evaluator.at(probe);
    const [base, slope] = slopes;
    this.placeCentre(FIRST_STEP);
    for (let i = -1; i < dimension; i++) {
      const out = i < 0 ? base : slope;
      this.placeProbe(i < 0 ? 0 : FIRST_STEP, Math.max(i, 0));
      yield* rows.differentiateSupplied(probe.x, jacobian);
      jacobian.multiplyTransposed(this.multipliers, out);
      out.setScaled(-1, out);
      if (!differences) out.addScaled(1, yield* evaluator.objective.probeGradient());
      if (i < 0) continue;
      slope.addScaled(-1, base);
      slope.setProducts(slope, scales.variables);
      for (let j = 0; j < dimension; j++) matrix.values[i * n + j] += basis.row(j).dot(slope) / FIRST_STEP;
    }
  }

  /** The current point, moved as far from the bounds that do not hold it as the samples need. */
  private placeCentre(room: number): void {
    const { model, centre, held } = this;
    const { current, rows } = model.evaluator;
    const { bounds } = model.evaluator.objective;
    centre.copyFrom(current.x);
    if (!bounds) return;
    model.scales.variables.values.forEach((scale, j) => {
      if (held[rows.count + j]) return;
      centre.values[j] = Math.min(
        Math.max(centre.values[j], bounds.lower[j] + room * scale),
        bounds.upper[j] - room * scale,
      );
    });
  }

  /** probe ← centre + t·(direction i + direction j). */
  private placeProbe(t: number, i: number, j?: number): void {
    const { model, basis, centre } = this;
    const { probe } = model.evaluator;
    probe.x.setCombination(1, basis.row(i), j === undefined ? 0 : 1, basis.row(j ?? i));
    probe.x.setProducts(probe.x, model.scales.variables);
    model.evaluator.objective.shift(centre, t, probe.x, probe.x);
  }
}
