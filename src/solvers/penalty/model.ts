/**
 * The exact penalty P = f + σ·v (2.1) and its model φ (2.4) at the current point. v is the largest violation of a
 * scaled row, and B stands for the Hessian of the Lagrangian f − λᵀc, in the user's units.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { Bfgs } from '../../../bindings/steps/bfgs.js';
import { NOISE_MARGIN } from '../../problem/noise.js';
import { CENTRAL_STEP } from '../../derivatives/differences/differences.js';
import type { Iterate } from '../../problem/iterate.js';
import type { Constrained } from '../../problem/constraints/constrained.js';
import { DependentRows } from './dependent-rows.js';
import { Scales } from './scales.js';
import { type ActiveSet, Subproblem } from './subproblem.js';
import type { Task } from '../../run/task.js';

/** The least fraction of sᵀBs that an update leaves along s (5.3). */
const DAMPING = 0.1;
/** A few times the error of forward differences, in a scaled row. */
const FORWARD_ERROR = 1e-7;
/** A price of violation at which no shortness of the step makes up for any. */
const PROHIBITIVE = 1e6;

/** Multipliers that sum to this many times the slope of f may be cancelling each other. */
const CANCELLING = 10;
/** Gradients that differ by more than this are independent. Nor is the rank tested further from the feasible set. */
const MOST_SLOPE_ERROR = 1e-2;

export class PenaltyModel {
  readonly scales: Scales;
  readonly hessian: Bfgs;
  /** The last solution of the subproblem. */
  readonly solution: Subproblem;
  /** σ. */
  penalty = NaN;
  /** φ(0) − φ(s). NaN if the subproblem could not be solved. */
  predictedDecrease = NaN;
  /** gᵀs + ½sᵀBs, the part of the model's change that is not that of the violation. */
  predictedChange = NaN;
  /** Finds the shortest steps that meet the linearized rows. */
  private readonly restoration: Subproblem;
  private readonly dependent: DependentRows;
  private readonly product: Vector;
  private readonly change: Vector;
  private readonly move: Vector;
  private isFresh = true;

  constructor(
    readonly problem: Constrained,
    scaled: boolean,
  ) {
    const { workspace, n } = problem.objective;
    this.scales = new Scales(problem, scaled);
    this.hessian = new Bfgs(workspace, n);
    this.dependent = new DependentRows(problem, this.scales);
    this.solution = new Subproblem(problem, this.scales, this.dependent);
    this.restoration = new Subproblem(problem, this.scales, this.dependent);
    this.product = workspace.vector(n);
    this.change = workspace.vector(n);
    this.move = workspace.vector(n);
  }

  violation(point: Iterate = this.problem.current): number {
    return this.problem.rows.violation(this.problem.at(point).values, this.scales.rows);
  }

  merit(point: Iterate = this.problem.current): number {
    return point.value < Infinity ? point.value + this.penalty * this.violation(point) : Infinity;
  }

  /** The rounding error to expect in v. */
  get violationNoise(): number {
    const { problem, scales } = this;
    return problem.at(problem.current).values.values.reduce((most, c, i) => {
      const error = Number.EPSILON * (problem.rowSizes[i] + Math.max(problem.rows.excess(i, c), 0));
      const matters = this.solution.multipliers.values[i] !== 0 || problem.rows.excess(i, c) > -error;
      return matters ? Math.max(most, error / scales.rows[i]) : most;
    }, 0);
  }

  /**
   * The violation that a step of this length may leave for no other reason than errors in the linearization. They make
   * dependent rows seem independent, and a σ that insisted on meeting those would forbid steps that are feasible.
   */
  negligibleViolation(length: number): number {
    const { differences } = this.problem.rows;
    const noise = NOISE_MARGIN * this.violationNoise;
    if (!differences) return noise + NOISE_MARGIN * Number.EPSILON * length;
    return noise + length * (differences.isCentral ? Math.min(noise / CENTRAL_STEP, MOST_SLOPE_ERROR) : FORWARD_ERROR);
  }

  /** Whether the last step meets the linearized rows. */
  get isMet(): boolean {
    return this.solution.violation <= this.negligibleViolation(1);
  }

  /** The rounding error to expect in P. */
  get noise(): number {
    return this.problem.objective.noise(this.problem.current) + this.penalty * this.violationNoise;
  }

  /** Chooses the units afresh. */
  rescale(): void {
    this.scales.reset(this.hessian.matrix, this.penalty * this.violation() || 0);
  }

  /** B ← curvature·I in the scaled variables. */
  resetHessian(curvature: number): void {
    const { n } = this.problem;
    this.hessian.reset(0);
    this.scales.variables.values.forEach(
      (scale, j) => (this.hessian.matrix.values[j * (n + 1)] = curvature / scale ** 2),
    );
    this.isFresh = this.scales.isAutomatic;
  }

  /** Must follow any change of the point, its derivatives, the scales or B. */
  load(): void {
    this.dependent.clear();
    this.solution.load(this.hessian.matrix);
  }

  /** Solves the subproblem, for the true values of the rows or for others in their place. */
  *solve(radius: number, values = this.problem.at(this.problem.current).values): Task<boolean> {
    const { problem, solution, product, penalty } = this;
    const { current } = problem;
    this.predictedDecrease = NaN;
    if (!(yield* solution.solve(current.x, values, radius, penalty))) return false;
    if (this.reduceRows()) {
      solution.load(this.hessian.matrix);
      if (!(yield* solution.solve(current.x, values, radius, penalty))) return false;
    }
    this.hessian.multiply(solution.step, product);
    this.predictedChange = current.gradient.dot(solution.step) + product.dot(solution.step) / 2;
    this.predictedDecrease = penalty * (this.violation() - solution.violation) - this.predictedChange;
    return true;
  }

  /** The shortest step from x within the radius that makes the violation least, by the current Jacobian. */
  *restore(x: Vector, values: Vector, radius: number, active?: ActiveSet): Task<Subproblem | undefined> {
    const { restoration } = this;
    restoration.loadShortest(values, active);
    return (yield* restoration.solve(x, values, radius, PROHIBITIVE * radius)) ? restoration : undefined;
  }

  /** Looks for dependent rows where the last solution has large multipliers. Gives whether the Jacobian changed. */
  private reduceRows(): boolean {
    const { problem, scales, solution } = this;
    if (!scales.isAutomatic || (solution.violation === 0 && solution.pressure <= CANCELLING * scales.slope))
      return false;
    const distance = this.violation() + this.violationNoise;
    if (distance > MOST_SLOPE_ERROR) return false;
    const rounding = NOISE_MARGIN * Number.EPSILON;
    const isFree = (j: number): boolean => solution.boundMultipliers[j] === 0 || solution.step.values[j] !== 0;
    return this.dependent.reduce(solution.multipliers.values, isFree, (row) => {
      // A gradient differs from that on the feasible set by the row's curvature times the distance.
      const drift = (NOISE_MARGIN * distance * scales.curvatures[row]) / scales.rows[row];
      const own = problem.rows.isEstimated(row) ? this.negligibleViolation(1) + rounding / CENTRAL_STEP : rounding;
      const slope = Math.min(own + drift, MOST_SLOPE_ERROR);
      return { slope, value: slope * distance + this.negligibleViolation(0) };
    });
  }

  /** out ← g − Aᵀλ at a differentiated point. */
  lagrangianGradient(point: Iterate, out: Vector): void {
    this.problem.at(point).jacobian.multiplyTransposed(this.solution.multipliers, out);
    out.setCombination(1, point.gradient, -1, out);
  }

  /** The damped BFGS update (5.2)-(5.3). The paper prints the change of Aᵀλ with the wrong sign. */
  update(from: Iterate, to: Iterate): void {
    const { hessian, move, change, product } = this;
    this.scales.observeStep(from, to, this.solution.length);
    move.setCombination(1, to.x, -1, from.x);
    this.lagrangianGradient(to, change);
    this.lagrangianGradient(from, product);
    change.addScaled(-1, product);
    hessian.multiply(move, product);
    const observed = move.dot(change);
    let modelled = move.dot(product);
    // The first B is a guess, and the first step shows the size that it should have had.
    if (this.isFresh && observed > 0 && modelled > 0) {
      const factor = Math.max(observed / modelled, DAMPING ** 2);
      hessian.scale(factor);
      product.setScaled(factor, product);
      modelled *= factor;
    }
    this.isFresh = false;
    if (observed < DAMPING * modelled) {
      const weight = ((1 - DAMPING) * modelled) / (modelled - observed);
      change.setCombination(weight, change, 1 - weight, product);
    }
    if (modelled > 0) hessian.update(move, change);
  }
}
