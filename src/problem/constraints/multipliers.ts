/**
 * The multipliers that a point itself gives, whatever method found it: those of the right signs, on the rows and
 * bounds that are active, which leave the least of the gradient. They are the multipliers of the projection of −g on
 * the cone of feasible directions, min gᵀd + ½‖d‖², whose solution is minus the gradient of the Lagrangian.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { ActiveSetQp } from '../../../bindings/quadratic/active-set.js';
import { canAffordAfterRun, finishAfterRun } from '../../run/slices.js';
import type { Task } from '../../run/task.js';
import type { Evaluator } from '../evaluator.js';
import type { Iterate } from '../iterate.js';
import type { Linearization } from './linearization.js';
import type { Rows } from './rows.js';

/** A row or bound is active if a move by this many tolerances in every variable could reach it. */
const NEARNESS = 10;
const LEAST_TOLERANCE = 1e-8;
/** A variable near zero counts with this fraction of its typical size. */
const LEAST_SIZE = 1e-3;

/** Terms that exceed their sum by this factor leave it only a few of the digits of a difference. */
const MOST_CANCELLATION = 1e4;

interface Estimate {
  readonly optimality: number;
  readonly multipliers: Float64Array;
}

export class Multipliers {
  private readonly qp: ActiveSetQp;
  private readonly sizes: Vector;
  private readonly multipliers: Vector;
  private readonly residual: Vector;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly rows: Rows,
  ) {
    const { workspace, n } = evaluator;
    this.qp = new ActiveSetQp(workspace, n, rows.count);
    this.sizes = workspace.vector(n);
    this.multipliers = workspace.vector(rows.count);
    this.residual = workspace.vector(n);
  }

  /** For a point whose derivatives are known. */
  estimate(point: Iterate, here: Linearization): Estimate | undefined {
    const read = this.load(point, here);
    this.qp.solve(false);
    return read();
  }

  /** The same for the result of a run. It gives nothing if that would take long past the time limit or the signal. */
  *estimateAfterRun(point: Iterate, here: Linearization): Task<Estimate | undefined> {
    if (!canAffordAfterRun(this.evaluator, this.evaluator.n ** 3)) return undefined;
    const read = this.load(point, here);
    return (yield* finishAfterRun(this.evaluator, this.qp.start(false))) ? read() : undefined;
  }

  /** Sets up the projection, and gives the function that reads its solution. */
  private load(point: Iterate, here: Linearization): () => Estimate | undefined {
    const { values, jacobian } = here;
    const { evaluator, rows, qp, sizes } = this;
    const { bounds, n, typical } = evaluator;
    const near = NEARNESS * Math.max(evaluator.tolerance, LEAST_TOLERANCE);
    qp.hessian.entries.fill(0);
    point.x.values.forEach((x, j) => {
      sizes.values[j] = Math.max(Math.abs(x), LEAST_SIZE * typical.values[j]);
      qp.hessian.values[j * n + j] = 1;
      qp.lower.values[j] = bounds && x - bounds.lower[j] <= near * sizes.values[j] ? 0 : -Infinity;
      qp.upper.values[j] = bounds && bounds.upper[j] - x <= near * sizes.values[j] ? 0 : Infinity;
    });
    qp.gradient.setProducts(point.gradient, sizes);
    const unit = qp.gradient.maxNorm() || 1;
    qp.gradient.setScaled(1 / unit, qp.gradient);
    const norms = values.values.map((c, i) => {
      const row = qp.rows.row(i);
      row.setProducts(jacobian.row(i), sizes);
      const norm = row.norm() || 1;
      const reach = near * jacobian.row(i).absoluteDot(sizes);
      row.setScaled(1 / norm, row);
      const isEquality = rows.lower[i] === rows.upper[i];
      qp.rowLower.values[i] = isEquality || c - rows.lower[i] <= reach ? 0 : -Infinity;
      qp.rowUpper.values[i] = isEquality || rows.upper[i] - c <= reach ? 0 : Infinity;
      return norm;
    });
    qp.x.fill(0);
    return () => (qp.status === 'optimal' ? this.read(point, here, unit, norms) : undefined);
  }

  /** The gradient and the rows of the projection were divided by `unit` and by `norms`. */
  private read(point: Iterate, here: Linearization, unit: number, norms: Float64Array): Estimate {
    const { qp, multipliers, residual } = this;
    // Adding zero turns −0 into 0.
    multipliers.values.set(norms.map((norm, i) => (qp.rowMultipliers.values[i] * unit) / norm + 0));
    if (this.isSpurious(here, unit)) multipliers.fill(0);
    here.jacobian.multiplyTransposed(multipliers, residual);
    residual.setCombination(1, point.gradient, -1, residual);
    residual.values.forEach((slope, j) => {
      if ((slope > 0 ? qp.lower : qp.upper).values[j] === 0) residual.values[j] = 0;
    });
    return { optimality: residual.maxNorm(), multipliers: multipliers.values.slice() };
  }

  /**
   * Where the violation is least, the gradients of the violated rows vanish or cancel. Differences leave their errors, and
   * multipliers that balance the gradient of f with those mean nothing.
   */
  private isSpurious(here: Linearization, unit: number): boolean {
    const { rows, sizes } = this;
    return here.values.values.some((c, i) => {
      const size = Math.abs(c) + here.termSize(i, sizes);
      const isViolated = rows.excess(i, c) > NEARNESS * LEAST_TOLERANCE * size;
      return (
        isViolated && rows.isEstimated(i) && Math.abs(this.multipliers.values[i]) * size > MOST_CANCELLATION * unit
      );
    });
  }
}
