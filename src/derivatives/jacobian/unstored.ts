/**
 * A Jacobian by differences in memory for a few vectors. Jv takes one call of the function. Jᵀu takes one per
 * variable, since each column is computed, used and dropped.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { optional, type Task, type Work } from '../../run/task.js';
import { after } from '../../run/stages.js';
import { CENTRAL_STEP, type Differences, FORWARD_STEP } from '../differences/differences.js';
import type { Derivatives, Jacobian, JacobianSource } from './form.js';
import { TermSizes } from './term-sizes.js';
import type { JacobianContext, Point, Sample } from '../context.js';

/** For a method that stores no Jacobian, where the user gives none. */
export const UNSTORED_DIFFERENCES: Derivatives = {
  isSupplied: false,
  open: (evaluator) => new UnstoredJacobian(evaluator, evaluator.differences as Differences),
};

class UnstoredJacobian implements Jacobian, JacobianSource {
  readonly form = 'products';
  readonly jacobian = this;
  private readonly x: Vector;
  private readonly base: Vector;
  private readonly column: Vector;
  private readonly terms: TermSizes;
  private rowFactors: Vector | undefined;

  constructor(
    private readonly evaluator: JacobianContext,
    private readonly differences: Differences,
  ) {
    const { workspace, m, n } = evaluator;
    this.x = workspace.vector(n);
    this.base = workspace.vector(m);
    this.column = workspace.vector(m);
    this.terms = new TermSizes(evaluator);
  }

  compute(point: Sample): void {
    this.x.copyFrom(point.x);
    this.base.copyFrom(point.plain);
    this.rowFactors = undefined;
  }

  *multiply(v: Vector, out: Vector): Task<void> {
    const { isCentral } = this.differences;
    const t = (isCentral ? CENTRAL_STEP : FORWARD_STEP) / this.relativeSize(v);
    out.fill(0);
    if (t === Infinity) return;
    const offsets = [t, -t].filter((offset) => this.isFeasible(offset, v));
    if (offsets.length >= (isCentral ? 2 : 1)) {
      if (!isCentral) offsets.length = 1;
      for (const offset of offsets) yield* optional(this.addDifference(offset, v, 1 / offsets.length, out));
      if (this.rowFactors) out.setProducts(out, this.rowFactors);
      if (Number.isFinite(out.maxNorm())) return;
      out.fill(0);
    }
    // A bound or the edge of the domain is in the way, so each variable must find a side of its own.
    yield* this.visitColumns((j) => out.addScaled(v.values[j], this.column));
  }

  multiplyTransposed(u: Vector, out: Vector): Task<void> {
    return this.visitColumns((j) => (out.values[j] = this.column.dot(u)));
  }

  scaleRows(factors: Vector): void {
    this.rowFactors = factors;
  }

  measure(point: Point, columnNorms: Vector): Task<void> {
    const { column, terms } = this;
    terms.clear();
    return this.visitColumns((j) => {
      columnNorms.values[j] = column.norm();
      point.gradient.values[j] = column.dot(point.outputs);
      terms.addColumn(j, this.x, column);
    });
  }

  addTermSizes(_: Vector, floor: number, out: Vector): void {
    this.terms.addTo(floor, out);
  }

  findBadEntry(): undefined {
    return undefined;
  }

  private visitColumns(visit: (j: number) => void): Task<void> {
    const { column, rowFactors } = this;
    return this.differences.differentiate(this.x, this.base, column, (j) => {
      if (rowFactors) column.setProducts(column, rowFactors);
      visit(j);
    });
  }

  private relativeSize({ values: v }: Vector): number {
    return this.x.values.reduce((most, x, j) => Math.max(most, Math.abs(v[j]) / this.differences.length(j, x)), 0);
  }

  private isFeasible(t: number, { values: v }: Vector): boolean {
    const { bounds } = this.evaluator;
    if (!(Math.abs(t) > 0)) return false;
    return !bounds || this.x.values.every((x, j) => x + t * v[j] >= bounds.lower[j] && x + t * v[j] <= bounds.upper[j]);
  }

  private addDifference(t: number, v: Vector, weight: number, out: Vector): Work<void> {
    const { sampler } = this.differences;
    this.evaluator.shift(this.x, t, v, sampler.x);
    return after(sampler.evaluate(), (outputs) => {
      this.column.setCombination(1, outputs, -1, this.base);
      out.addScaled(weight / t, this.column);
    });
  }
}
