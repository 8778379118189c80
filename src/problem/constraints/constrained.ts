/**
 * The evaluator of f and its constraints. A point counts as evaluated once both are known there, and the best one is the
 * lowest that is feasible or, while there is none, the one of least violation.
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import type { Setting } from '../evaluator.js';
import type { Iterate } from '../iterate.js';
import { Objective, type ObjectiveFunctions } from '../objective.js';
import type { Task } from '../../run/task.js';
import type { Block } from './blocks.js';
import { Multipliers } from './multipliers.js';
import { Rows } from './rows.js';
import type { ConstraintFigures } from '../../api/types/constraints.js';

/** A row holds if its excess is within the tolerance of its terms. That tolerance is kept between these two. */
const [FINEST, COARSEST] = [1e-12, 1e-4];
/** A run aims for this fraction of that, which costs it one step at most. */
const AIM = 0.01;
/** A row whose terms all vanish has no size of its own, and counts with this fraction of its size at the start. */
const LEAST_SIZE = 1e-4;

/** The constraints at a point. */
export interface Linearization {
  readonly values: Vector;
  readonly jacobian: Matrix;
  /** The serial number of the point that the Jacobian and the point's gradient belong to. */
  differentiated: number;
}

export class Constrained extends Objective {
  readonly rows: Rows;
  /** The size of the terms of each row, |c| + Σ|∂c/∂x_j·x_j|, at the last point that was differentiated. */
  readonly rowSizes: Float64Array;
  /** Whether f has had any value but the one at the start. */
  hasVaried = false;
  private readonly linearizations = new Map<Iterate, Linearization>();
  private readonly multipliers: Multipliers | undefined;
  /** The sizes that the rows would have with variables as large as at the start: now, and at most as at first. */
  private readonly usualSizes: Float64Array;
  private readonly firstSizes: Float64Array;

  constructor(setting: Setting, functions: ObjectiveFunctions, blocks: readonly Block[]) {
    super(setting, functions);
    const { workspace, n } = this;
    this.rows = new Rows(this, blocks);
    const m = this.rows.count;
    this.rowSizes = new Float64Array(m);
    this.usualSizes = new Float64Array(m);
    this.firstSizes = new Float64Array(m);
    for (const point of [this.current, this.trial, this.probe, this.best]) {
      this.linearizations.set(point, {
        values: workspace.vector(m),
        jacobian: workspace.matrix(m, n),
        differentiated: -1,
      });
    }
    if (m > 0) this.multipliers = new Multipliers(this);
  }

  at(point: Iterate): Linearization {
    return this.linearizations.get(point) as Linearization;
  }

  /** Whether any first derivative comes from differences. */
  get estimates(): boolean {
    return Boolean(this.differences ?? this.rows.differences);
  }

  /** The distance over which f or a constraint changes markedly with variable j, as far as differences have shown. */
  length(j: number): number {
    const x = this.current.x.values[j];
    const lengths = [this.differences, this.rows.differences].map((source) => source?.length(j, x) ?? Infinity);
    return this.estimates ? Math.min(...lengths) : this.size(j);
  }

  /** Whether every row holds to the tolerance or, if `isStrict`, as closely as a run aims for. */
  isFeasible(point: Iterate, isStrict = false): boolean {
    const share = (isStrict ? AIM : 1) * Math.min(Math.max(this.tolerance, FINEST), COARSEST);
    return this.at(point).values.values.every((c, i) => this.rows.excess(i, c) <= share * this.rowSize(i));
  }

  /** What is reported of a point besides f. */
  figures(point: Iterate): { optimality: number } & Partial<ConstraintFigures> {
    const { rows, multipliers } = this;
    if (!multipliers) return { optimality: point.optimality };
    const { values, differentiated } = this.at(point);
    const violation = Number.isNaN(point.value) ? NaN : rows.violation(values);
    const estimate = differentiated === point.serial ? multipliers.estimate(point) : undefined;
    return { optimality: NaN, violation, multipliers: new Float64Array(rows.count).fill(NaN), ...estimate };
  }

  /** Evaluates f alone. */
  evaluateObjective(point: Iterate): Task<Vector> {
    return super.evaluate(point);
  }

  override *evaluate(point: Iterate): Task<Vector> {
    const outputs = yield* super.evaluate(point);
    if (point.value < Infinity && this.rows.count > 0) {
      const { values } = this.at(point);
      if (this.best.serial === 0) this.rows.begin(point.x, values);
      else yield* this.rows.evaluate(point.x, values);
      if (!Number.isFinite(values.maxNorm())) point.value = Infinity;
      else if (this.best.serial === 0 || this.isBetter(point, this.best)) this.copy(point, this.best);
    }
    return outputs;
  }

  override *differentiate(point: Iterate): Task<boolean> {
    const { rows, rowSizes, usualSizes, firstSizes, best } = this;
    const here = this.at(point);
    here.differentiated = -1;
    if (!(yield* super.differentiate(point))) return false;
    if (rows.count === 0) return true;
    yield* rows.differentiate(
      point.x,
      here.values,
      rowSizes.map((_, i) => this.rowSize(i)),
      here.jacobian,
    );
    if (!Number.isFinite(here.jacobian.entries.maxNorm())) return false;
    here.differentiated = point.serial;

    here.values.values.forEach((c, i) => {
      const gradient = here.jacobian.row(i);
      const usual = gradient.absoluteDot(this.typical);
      rowSizes[i] = Math.abs(c) + gradient.absoluteDot(point.x);
      usualSizes[i] = Math.min(usual, (firstSizes[i] ||= usual));
    });
    // The new sizes may have changed which of the two is feasible.
    if (point.serial === best.serial || this.isBetter(point, best)) this.copy(point, best);
    return true;
  }

  override turnCentral(): boolean {
    const { differences } = this.rows;
    const wasForward = differences?.isCentral === false;
    if (differences) differences.isCentral = true;
    return super.turnCentral() || wasForward;
  }

  override raiseOrder(): boolean {
    this.rows.differences?.raiseOrder();
    return super.raiseOrder() || this.rows.differences !== undefined;
  }

  /** f may have had to rise to meet the constraints. */
  override get valueScale(): number {
    return Math.max(Math.abs(this.current.value), Math.abs(this.startValue - this.current.value));
  }

  override *returnToBest(): Task<boolean> {
    if (this.rows.count === 0) return yield* super.returnToBest();
    if (this.best.serial === this.current.serial) return true;
    this.copy(this.best, this.trial);
    if (!(yield* this.differentiate(this.trial))) return false;
    this.acceptTrial();
    return true;
  }

  override solution(): Iterate {
    return this.rows.count === 0 ? super.solution() : this.current;
  }

  protected override observed(): { optimality: number; violation?: number } {
    const { optimality, violation } = this.figures(this.current);
    return violation === undefined ? { optimality } : { optimality, violation };
  }

  /** A value of f alone says nothing about a point with constraints. */
  protected override isBest(point: Iterate): boolean {
    this.hasVaried ||= Math.abs(point.value - this.startValue) > 0;
    return this.rows.count === 0 && super.isBest(point);
  }

  protected override describeBadDerivative(): string {
    return this.rows.describeBadDerivative(this.at(this.current).jacobian) ?? super.describeBadDerivative();
  }

  private rowSize(i: number): number {
    return Math.max(this.rowSizes[i], LEAST_SIZE * this.usualSizes[i]);
  }

  private isBetter(point: Iterate, other: Iterate): boolean {
    const [holds, otherHolds] = [this.isFeasible(point), this.isFeasible(other)];
    if (holds || otherHolds) return holds && (!otherHolds || point.value < other.value);
    return this.rows.violation(this.at(point).values) < this.rows.violation(this.at(other).values);
  }

  /** Makes `to` the same point as `from`, with all that is known there. */
  copy(from: Iterate, to: Iterate): void {
    const [source, target] = [this.at(from), this.at(to)];
    to.moveTo(from);
    target.values.copyFrom(source.values);
    target.differentiated = source.differentiated;
    if (source.differentiated !== from.serial) return;
    target.jacobian.entries.copyFrom(source.jacobian.entries);
    to.optimality = from.optimality;
  }
}
