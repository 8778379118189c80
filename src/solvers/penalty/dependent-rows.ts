/**
 * Finds the active rows that depend on the others within the errors of their gradients, and makes them depend exactly.
 *
 * Rows such as xy = 1 and y = 1/x are dependent on the feasible set. Beside it, or by differences, their gradients
 * differ a little. The linearized rows then seem to fix the point, with huge multipliers that cancel any gradient of f.
 * A pivoted QR factorization of the gradients, each divided by its error, reveals the rank that they really have.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { Qr } from '../../../bindings/dense/qr.js';
import type { Constrained } from '../../problem/constraints/constrained.js';
import type { Scales } from './scales.js';

/** A row and the limit at which it is active. */
interface Active {
  readonly row: number;
  readonly limit: number;
}

/** The distance of a row from its limit is this combination of those of the independent rows. */
interface Relation extends Active {
  readonly weights: Float64Array;
}

/** The errors to expect in a row at the current point, in its scaled units. */
export interface RowErrors {
  readonly slope: number;
  readonly value: number;
}

export class DependentRows {
  private independent: Active[] = [];
  private relations: Relation[] = [];
  /** 1 for the rows that were factored since the last `clear`. */
  private readonly tested: Uint8Array;
  private readonly qr: Qr;
  private readonly scratch: Vector;
  private readonly consistent: Vector;

  constructor(
    private readonly problem: Constrained,
    private readonly scales: Scales,
  ) {
    const { workspace, n } = problem.objective;
    this.tested = new Uint8Array(problem.rows.count);
    this.qr = new Qr(workspace, n, problem.rows.count);
    this.scratch = workspace.vector(n);
    this.consistent = workspace.vector(problem.rows.count);
  }

  clear(): void {
    this.relations = [];
    this.tested.fill(0);
  }

  /** The values of the rows, with that of each dependent row replaced by what the others imply. */
  substitute(values: Vector): Vector {
    if (this.relations.length === 0) return values;
    this.consistent.copyFrom(values);
    for (const relation of this.relations) this.consistent.values[relation.row] = this.implied(relation, values);
    return this.consistent;
  }

  /**
   * Tests the equalities and the rows with a multiplier, in the variables that are not on an active bound. Gives whether
   * any depend on the others. Their rows of the current Jacobian are then replaced by their projections.
   */
  reduce(multipliers: Float64Array, isFree: (j: number) => boolean, errorsOf: (row: number) => RowErrors): boolean {
    const { problem, scales, qr, scratch, tested } = this;
    const { rows, n } = problem;
    const active = [...multipliers.keys()]
      .filter((row) => multipliers[row] !== 0 || rows.lower[row] === rows.upper[row])
      .map((row) => ({ row, limit: (multipliers[row] > 0 ? rows.lower : rows.upper)[row] }));
    if (this.relations.length > 0 || active.every(({ row }) => tested[row])) return false;

    const { values, jacobian } = problem.at(problem.current);
    const errors = active.map(({ row }) => errorsOf(row));
    const divisors = active.map(({ row }, k) => scales.rows[row] * errors[k].slope);
    scratch.values.set(scales.variables.values.map((scale, j) => (isFree(j) ? scale : 0)));
    qr.factors.entries.fill(0);
    active.forEach(({ row }, k) => {
      tested[row] = 1;
      qr.factors.row(k).setProducts(jacobian.row(row), scratch);
      qr.factors.row(k).setScaled(1 / divisors[k], qr.factors.row(k));
    });
    qr.factor(true);
    const order = Array.from(qr.permutation.values);
    let rank = 0;
    while (rank < Math.min(n, active.length) && Math.abs(qr.factors.values[rank * (n + 1)]) > 1) rank++;
    this.independent = order.slice(0, rank).map((k) => active[k]);

    order.forEach((k, position) => {
      if (position < rank || k >= active.length) return;
      scratch.copyFrom(qr.factors.row(position));
      qr.solveR(rank, scratch);
      const weights = scratch.values.slice(0, rank).map((weight, i) => (weight * divisors[k]) / divisors[order[i]]);
      const relation = { ...active[k], weights };
      // Rows with the same gradient and different values contradict each other, which must not be hidden.
      const mismatch = Math.abs(values.values[relation.row] - this.implied(relation, values));
      if (mismatch <= errors[k].value * scales.rows[relation.row]) this.relations.push(relation);
    });
    for (const { row, weights } of this.relations) {
      scratch.fill(0);
      this.independent.forEach((other, i) => scratch.addScaled(weights[i], jacobian.row(other.row)));
      scratch.values.forEach((slope, j) => {
        if (isFree(j)) jacobian.values[row * n + j] = slope;
      });
    }
    return this.relations.length > 0;
  }

  private implied({ limit, weights }: Relation, { values }: Vector): number {
    return limit + this.independent.reduce((sum, other, i) => sum + weights[i] * (values[other.row] - other.limit), 0);
  }
}
