/**
 * The merit by which a solution is judged: the Lagrangian on the feasible set. A point is moved back to that set, and
 * onto the active rows, before it is evaluated. The multipliers make up for what is then left of the rows' errors.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Iterate } from '../../problem/iterate.js';
import { NOISE_MARGIN } from '../../problem/noise.js';
import type { Task } from '../../run/task.js';
import { ConstrainedMerit } from './merit.js';
import type { PenaltyModel } from './model.js';
import type { ReducedHessian } from './reduced-hessian.js';

/** Each step back to the rows gains about the relative distance from the current point, whose Jacobian it uses. */
const MOST_CORRECTIONS = 12;
/** A line is lost where the way back to the feasible set leaves less than this fraction of the move. */
const LEAST_MOVE = 1e-3;
/** A scaled multiplier below this fraction of the slope of f is rounding. */
const LEAST_MULTIPLIER = 1e-13;

export class FeasibleMerit extends ConstrainedMerit {
  /** The noise of each row, where it has been measured. */
  readonly rowNoise: Float64Array;
  /** Whether a row that is not active has moved the last point. */
  isDeflected = false;
  private leastForce = 0;
  private readonly move: Vector;

  constructor(
    model: PenaltyModel,
    private readonly hessian: ReducedHessian,
  ) {
    super(model);
    this.rowNoise = new Float64Array(this.problem.rows.count);
    this.move = this.workspace.vector(this.n);
  }

  /** f may be zero at the start and at the end, and still have a slope. */
  get valueScale(): number {
    return Math.max(this.problem.valueScale, this.problem.startSlope);
  }

  noise(_?: Iterate, measured = 0): number {
    return Math.max(this.rounding(this.problem.current), measured);
  }

  /** |c| + Σ|∂c/∂xⱼ·xⱼ| for row i at a point, by the current Jacobian. */
  termSize(point: Iterate, i: number): number {
    const { problem } = this;
    return Math.abs(problem.at(point).values.values[i]) + problem.at(problem.current).termSize(i, point.x);
  }

  /** The size of the terms of row i at the current point, with those that cancel inside it if its noise shows any. */
  rowSize(i: number): number {
    const { current } = this.problem;
    const hidden = Math.min(this.rowNoise[i] / Number.EPSILON, this.problem.at(current).termSize(i, this.typical));
    return this.termSize(current, i) + hidden;
  }

  /** Whether row i holds at a point relative to its own terms, whatever the typical sizes of the variables. */
  holds(point: Iterate, i: number): boolean {
    const { problem } = this;
    return problem.rows.excess(i, problem.at(point).values.values[i]) <= this.allowance(point, i);
  }

  isFeasible(point: Iterate): boolean {
    return this.rowNoise.every((_, i) => this.holds(point, i));
  }

  /** A nonmonotone run may have left a deeper basin behind, so its best point counts too. */
  override update(): void {
    const { problem, current } = this;
    const { best, rows } = problem;
    this.leastForce = LEAST_MULTIPLIER * this.model.scales.slope;
    super.update();
    current.gradient.copyFrom(problem.current.gradient);
    for (let i = 0; i < rows.count; i++) {
      current.gradient.addScaled(-this.multiplier(problem.current, i), problem.at(problem.current).jacobian.row(i));
    }
    const value = this.isFeasible(best) ? this.valueBeside(best) : Infinity;
    if (!(value < this.best.value)) return;
    this.best.moveTo(best);
    this.best.value = value;
  }

  protected valueAt(point: Iterate): number {
    return point.value - this.sum((i) => this.correction(point, i));
  }

  protected *visit(isProbe: boolean): Task<number> {
    const { problem } = this;
    const { trial } = problem;
    if (!(yield* this.restore(isProbe))) return Infinity;
    yield* problem.evaluate(trial, true);
    return trial.value < Infinity ? this.valueBeside(trial, isProbe ? 0 : this.noise()) : Infinity;
  }

  /**
   * The merit of another point, or that of the current one if errors explain their difference. The multipliers become
   * wrong with the distance, and the rounding errors may be far larger than those by which the margins were set.
   */
  private valueBeside(point: Iterate, noise = 0): number {
    const value = this.valueAt(point);
    const stale = Math.min(this.distance(point), 1) * this.sum((i) => Math.abs(this.correction(point, i)));
    const error = noise + stale + Math.max(this.rounding(point) - 2 * this.noise(), 0);
    return Math.abs(value - this.current.value) <= NOISE_MARGIN * error ? this.current.value : value;
  }

  /** Moves the problem's trial point to the feasible set, and leaves the values of the rows there. False if it fails. */
  private *restore(isProbe: boolean): Task<boolean> {
    const { problem, model, hessian, move } = this;
    const { current, trial, rows, objective } = problem;
    this.isDeflected = false;
    if (rows.count === 0) return true;
    const { values } = problem.at(trial);
    const distance = this.distance(trial);
    this.isLineBent ||= this.isClipped();
    const errors = this.rowNoise.map((_, i) => NOISE_MARGIN * Number.EPSILON * problem.at(current).termSize(i, move));
    const miss = (c: number, i: number): number => {
      const gap = hessian.active[i] ? Math.abs(this.gap(trial, i, hessian.active[i])) : rows.excess(i, c);
      return gap <= errors[i] + this.allowance(trial, i, true) ? 0 : gap / model.scales.rows[i];
    };
    for (let count = 0, last = Infinity; ; count++) {
      yield* rows.evaluate(trial.x, values);
      const worst = values.values.reduce((most, c, i) => Math.max(most, miss(c, i)), 0);
      if (worst === 0) break;
      this.isLineBent = true;
      const isImproving = count < MOST_CORRECTIONS && worst < last / 2;
      const correction =
        isImproving && (yield* model.restore(trial.x, values, distance, isProbe ? hessian.active : undefined));
      if (!correction) {
        if (this.isFeasible(trial)) break;
        return false;
      }
      this.isDeflected ||= correction.multipliers.values.some((lambda, i) => lambda !== 0 && !hessian.active[i]);
      if (count > 0) last = worst;
      objective.shift(trial.x, 1, correction.step, trial.x);
    }
    return this.distance(trial) >= LEAST_MOVE * distance;
  }

  /** Whether a bound has stopped one of several variables in `move`, and so turned the line. */
  private isClipped(): boolean {
    const { bounds, move } = this;
    const moved = this.problem.trial.x.values.filter((_, j) => move.values[j] !== 0);
    const isStopped = (x: number, j: number): boolean =>
      move.values[j] !== 0 && (x === bounds?.lower[j] || x === bounds?.upper[j]);
    return moved.length > 1 && this.problem.trial.x.values.some(isStopped);
  }

  /** The scaled distance of a point from the current one. Their difference is left in `move`. */
  private distance(point: Iterate): number {
    const { problem, move } = this;
    move.setCombination(1, point.x, -1, problem.current.x);
    return move.values.reduce((most, d, j) => Math.max(most, Math.abs(d) / this.model.scales.variables.values[j]), 0);
  }

  /** What f owes to the error that is left in row i. */
  private correction(point: Iterate, i: number): number {
    const lambda = this.multiplier(point, i);
    return lambda && lambda * this.gap(point, i, lambda);
  }

  private sum(term: (i: number) => number): number {
    return this.rowNoise.reduce((total, _, i) => total + term(i), 0);
  }

  /** A row that the step has yet to reach has no multiplier at the point. */
  private multiplier(point: Iterate, i: number): number {
    const lambda = this.stepMultiplier(i);
    return lambda !== 0 && Math.abs(this.gap(point, i, lambda)) <= this.allowance(point, i) ? lambda : 0;
  }

  /** One that is lost beside the slope of f comes from B and the last correction of the rows, and not from f. */
  private stepMultiplier(i: number): number {
    const { solution, scales } = this.model;
    const lambda = solution.multipliers.values[i];
    return Math.abs(lambda) * scales.rows[i] > this.leastForce ? lambda : 0;
  }

  /** Row i less its lower limit if `side` is positive, and else less its upper one. */
  private gap(point: Iterate, i: number, side: number): number {
    const { rows } = this.problem;
    return this.problem.at(point).values.values[i] - (side > 0 ? rows.lower : rows.upper)[i];
  }

  private allowance(point: Iterate, i: number, isStrict = false): number {
    return this.problem.rowTolerance(isStrict) * this.termSize(point, i) + NOISE_MARGIN * this.rowNoise[i];
  }

  private rounding(point: Iterate): number {
    const terms = Math.abs(point.value) + this.problem.current.gradient.absoluteDot(point.x);
    const error = (i: number): number => Number.EPSILON * this.termSize(point, i) + this.rowNoise[i];
    return (
      Number.EPSILON * terms + this.sum((i) => this.stepMultiplier(i) && Math.abs(this.stepMultiplier(i)) * error(i))
    );
  }
}
