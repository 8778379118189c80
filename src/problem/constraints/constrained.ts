/**
 * A problem with constraints. It wraps the evaluator of f and works on that one's points, for which it keeps the values
 * and derivatives of the rows. A point counts as evaluated once f and the rows are known there. The best point is the
 * feasible one with the lowest f or, while there is none, the one of least violation.
 */
import type { ConstraintFigures } from '../../api/types/constraints.js';
import type { Task } from '../../run/task.js';
import { Iterate } from '../iterate.js';
import type { Reformulation } from '../method.js';
import type { Objective } from '../objective.js';
import { badStart } from '../start.js';
import type { Block } from './blocks.js';
import { Linearization } from './linearization.js';
import { Multipliers } from './multipliers.js';
import { Rows } from './rows.js';

/** A row holds if its excess is within the tolerance of its terms. That tolerance is kept between these two. */
const [FINEST, COARSEST] = [1e-12, 1e-4];
/** The target violation, as a fraction of the feasibility tolerance. It costs one more step at most. */
const TARGET = 0.01;
/** A row whose terms all vanish has no size of its own, and counts with this fraction of its usual size. */
const LEAST_SIZE = 1e-4;

export class Constrained implements Reformulation {
  readonly n: number;
  readonly rows: Rows;
  readonly best: Iterate;
  /** The size of the terms of each row, |c| + Σ|∂c/∂x_j·x_j|, at the last point that was differentiated. */
  readonly rowSizes: Float64Array;
  /** Whether f has had any value but the one at the start. */
  hasVaried = false;
  /** The change of f at the start over the typical sizes of the variables. */
  startSlope = NaN;
  private readonly linearizations = new Map<Iterate, Linearization>();
  private readonly multipliers: Multipliers | undefined;
  /** The sizes that the rows would have with variables of their typical sizes: now, and at most as at the start. */
  private readonly usualSizes: Float64Array;
  private readonly firstSizes: Float64Array;

  constructor(
    readonly objective: Objective,
    blocks: readonly Block[],
  ) {
    const { workspace, n } = objective;
    this.n = n;
    this.rows = new Rows(objective, blocks);
    const m = this.rows.count;
    this.best = m > 0 ? new Iterate(workspace, n, 1) : objective.best;
    this.rowSizes = new Float64Array(m);
    this.usualSizes = new Float64Array(m);
    this.firstSizes = new Float64Array(m);
    for (const point of [this.current, this.trial, this.probe, this.best]) {
      this.linearizations.set(point, new Linearization(workspace, m, n));
    }
    if (m > 0) this.multipliers = new Multipliers(objective, this.rows);
  }

  get current(): Iterate {
    return this.objective.current;
  }

  get trial(): Iterate {
    return this.objective.trial;
  }

  get probe(): Iterate {
    return this.objective.probe;
  }

  /** Whether any first derivative comes from differences. */
  get estimates(): boolean {
    return Boolean(this.objective.differences ?? this.rows.differences);
  }

  /** The size of f against which a decrease is measured. f may have had to rise to meet the constraints. */
  get valueScale(): number {
    return Math.max(Math.abs(this.current.value), Math.abs(this.objective.startValue - this.current.value));
  }

  at(point: Iterate): Linearization {
    return this.linearizations.get(point) as Linearization;
  }

  /** The distance over which f or a constraint changes markedly with variable j, as far as differences have shown. */
  length(j: number): number {
    const { objective, rows, current } = this;
    if (!this.estimates) return objective.size(j);
    const x = current.x.values[j];
    return Math.min(objective.differences?.length(j, x) ?? Infinity, rows.differences?.length(j, x) ?? Infinity);
  }

  /** The fraction of its size by which a row may be missed or, if `isStrict`, that a run aims for. */
  rowTolerance(isStrict: boolean): number {
    return (isStrict ? TARGET : 1) * Math.min(Math.max(this.objective.tolerance, FINEST), COARSEST);
  }

  /** Whether every row holds to the tolerance or, if `isStrict`, to the target violation. */
  isFeasible(point: Iterate, isStrict = false): boolean {
    const fraction = this.rowTolerance(isStrict);
    return this.at(point).values.values.every((c, i) => this.rows.excess(i, c) <= fraction * this.rowSize(i));
  }

  /** What is reported of a point besides f. */
  *figures(point: Iterate): Task<{ optimality: number } & Partial<ConstraintFigures>> {
    const { rows, multipliers } = this;
    if (!multipliers) return { optimality: point.optimality };
    const here = this.at(point);
    const violation = Number.isNaN(point.value) ? NaN : rows.violation(here.values);
    const estimate =
      here.differentiated === point.serial ? yield* multipliers.estimateAfterRun(point, here) : undefined;
    return { optimality: NaN, violation, multipliers: new Float64Array(rows.count).fill(NaN), ...estimate };
  }

  /** Evaluates and differentiates the start. The rows were called there already, when their blocks were opened. */
  *begin(): Task<void> {
    const { objective, rows, current } = this;
    const here = this.at(current);
    if (rows.haltAtStart) throw rows.haltAtStart;
    try {
      yield* objective.begin();
    } finally {
      // A limit may end the run while the gradient is being found, and the start is then its result.
      if (rows.count > 0 && !Number.isNaN(objective.startValue)) {
        rows.begin(current.x, here.values);
        this.copy(current, this.best);
      }
    }
    this.startSlope = current.gradient.absoluteDot(objective.typical);
    if (yield* this.differentiateRows(current)) return;
    const fault = rows.describeBadDerivative(here.jacobian);
    throw badStart(objective, `${fault} at the start. Start where the derivatives are finite.`);
  }

  /** Evaluates f alone. */
  *evaluateObjective(point: Iterate): Task<void> {
    yield* this.objective.evaluate(point);
    this.hasVaried ||= point.value !== this.objective.startValue;
  }

  /** Evaluates f, and the rows unless they are known. The point's value is infinite if any of them is not finite. */
  *evaluate(point: Iterate, areRowsKnown = false): Task<void> {
    yield* this.evaluateObjective(point);
    if (point.value === Infinity || this.rows.count === 0) return;
    const { values } = this.at(point);
    if (!areRowsKnown) yield* this.rows.evaluate(point.x, values);
    if (!Number.isFinite(values.maxNorm())) point.value = Infinity;
    else if (this.isBetter(point, this.best)) this.copy(point, this.best);
  }

  /** Sets the gradient and the Jacobian of an evaluated point. False if they are not finite. */
  *differentiate(point: Iterate): Task<boolean> {
    this.at(point).differentiated = -1;
    return (yield* this.objective.differentiate(point)) && (yield* this.differentiateRows(point));
  }

  /** The same for a point off the run's path, which must not set the sizes of the rows. */
  *differentiateAside(point: Iterate): Task<boolean> {
    return (yield* this.objective.differentiate(point)) && (yield* this.findJacobian(point));
  }

  /** Takes the sizes of the rows from a differentiated point, and from the typical sizes of the variables. */
  measureRows(point: Iterate): void {
    const { rowSizes, usualSizes, firstSizes } = this;
    const here = this.at(point);
    here.values.values.forEach((c, i) => {
      const usual = here.termSize(i, this.objective.typical);
      rowSizes[i] = Math.abs(c) + here.termSize(i, point.x);
      usualSizes[i] = Math.min(usual, (firstSizes[i] ||= usual));
    });
  }

  /** Makes the next derivatives at `current` the best that can be had. False if they already are. */
  raiseOrder(): boolean {
    this.rows.differences?.raiseOrder();
    return this.objective.raiseOrder() || this.rows.differences !== undefined;
  }

  /** Makes the trial point current. False, with nothing changed, if its derivatives are not finite. */
  *moveToTrial(): Task<boolean> {
    const isFinite = yield* this.differentiate(this.trial);
    if (isFinite) this.objective.acceptTrial();
    return isFinite;
  }

  *returnToBest(): Task<boolean> {
    if (this.rows.count === 0) return yield* this.objective.returnToBest();
    if (this.best.serial === this.current.serial) return true;
    this.copy(this.best, this.trial);
    return yield* this.moveToTrial();
  }

  solution(): Iterate {
    return this.rows.count === 0 ? this.objective.solution() : this.current;
  }

  /** Counts an accepted step, and shows it to the user. */
  completeIteration(): Task<void> | void {
    return this.objective.completeIteration(() => {
      const { current, multipliers } = this;
      if (!multipliers) return { optimality: current.optimality };
      const here = this.at(current);
      const estimate = here.differentiated === current.serial ? multipliers.estimate(current, here) : undefined;
      return { optimality: estimate?.optimality ?? NaN, violation: this.rows.violation(here.values) };
    });
  }

  /** Makes `to` the same point as `from`, with all that is known there. */
  copy(from: Iterate, to: Iterate): void {
    to.moveTo(from);
    this.at(to).copyFrom(this.at(from), from.serial);
    if (this.at(from).differentiated === from.serial) to.optimality = from.optimality;
  }

  private *differentiateRows(point: Iterate): Task<boolean> {
    const { rows, best } = this;
    if (rows.count === 0) return true;
    const here = this.at(point);
    if (!(yield* this.findJacobian(point))) return false;
    here.differentiated = point.serial;
    this.measureRows(point);
    // The new sizes may have changed which of the two is feasible.
    if (point.serial === best.serial || this.isBetter(point, best)) this.copy(point, best);
    return true;
  }

  private *findJacobian(point: Iterate): Task<boolean> {
    const here = this.at(point);
    const sizes = this.rowSizes.map((_, i) => this.rowSize(i));
    yield* this.rows.differentiate(point.x, here.values, sizes, here.jacobian);
    return here.isJacobianFinite;
  }

  private rowSize(i: number): number {
    return Math.max(this.rowSizes[i], LEAST_SIZE * this.usualSizes[i]);
  }

  private isBetter(point: Iterate, other: Iterate): boolean {
    const [holds, otherHolds] = [this.isFeasible(point), this.isFeasible(other)];
    if (holds || otherHolds) return holds && (!otherHolds || point.value < other.value);
    return this.rows.violation(this.at(point).values) < this.rows.violation(this.at(other).values);
  }
}
