/**
 * The test that alone may call a point a solution, or the constraints infeasible. It puts the measured Hessian of the
 * Lagrangian in the place of B and solves the subproblem in a wide region. That gives Newton's step for the optimality
 * conditions, with multipliers of the right signs. The point passes if it is feasible, the step is negligible, and its
 * surroundings raise no objection. Otherwise the run goes on with that step.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { hasGrown, RUN_OFF } from '../../termination/divergence.js';
import { drownsInNoise, isExcusable, NOISE_MARGIN } from '../../termination/noise.js';
import { isAtPole } from '../../termination/pole.js';
import { lacksDigits } from '../../termination/settled.js';
import { CENTRAL_STEP } from '../../derivatives/differences/differences.js';
import {
  CONSTANT_OBJECTIVE,
  CONVERGED,
  CONVERGED_TO_NOISE,
  DIVERGED,
  FLAT,
  INFEASIBLE,
  NO_PROGRESS,
  type Outcome,
  UNBOUNDED,
} from '../../run/outcome.js';
import type { Evaluator } from '../../problem/evaluator.js';
import type { Iterate } from '../../problem/iterate.js';
import type { Task } from '../../run/task.js';
import type { PenaltyModel } from './model.js';
import { Neighbourhood } from './neighbourhood.js';
import type { PenaltyRule } from './penalty-rule.js';
import { ReducedHessian } from './reduced-hessian.js';

/** In scaled variables. */
const WIDE_RADIUS = 1;
/** A measurement serves within this scaled distance, while each Newton step is below this fraction of the last. */
const [NEARBY, RAPID] = [1e-4, 0.1];
/** The multipliers may change with B, and B with them, so often. */
const MOST_MEASUREMENTS = 3;
/** A variable near zero is resolved to the tolerance of this fraction of its scale. */
const LEAST_SIZE = 1e-3;
/** The violation is stationary if the model can take no more than this share from it. */
const STATIONARY = 1e-6;
/** Where the rows cannot be met, σ and σ·v are made this many times the slope of f, so that P is all violation. */
const DOMINANCE = 1e8;
/** A run has got further if P has fallen by this fraction of what the model still promises. */
const LEAST_RATIO = 1e-3;
/** f may be at a pole if its slope over the sizes of the variables is this many times its whole change. */
const STEEP = 1e3;
/** A curvature below this fraction of the largest is within the error of its measurement. */
const SINGULAR = 1e-8;
/** A run is stuck after this many examinations in a row that found it no further. */
const PATIENCE = 2;

export class Examination {
  /** The decrease of P that the last examination left unclaimed. */
  margin = 0;
  private readonly hessian: ReducedHessian;
  private readonly neighbourhood: Neighbourhood;
  private readonly measuredAt: Vector;
  private readonly scratch: Vector;
  private isMeasured = false;
  private fruitless = 0;
  private last = { value: Infinity, violation: Infinity, length: Infinity };

  constructor(
    private readonly model: PenaltyModel,
    private readonly rule: PenaltyRule,
  ) {
    const { workspace, n } = model.evaluator.objective;
    this.hessian = new ReducedHessian(model);
    this.neighbourhood = new Neighbourhood(model, this.hessian);
    this.measuredAt = workspace.vector(n);
    this.scratch = workspace.vector(n);
  }

  reset(): void {
    this.isMeasured = false;
    this.fruitless = 0;
    this.last = { value: Infinity, violation: Infinity, length: Infinity };
  }

  /** `moved` says that a better point nearby was made current, and `unsettled` that the model holds a step to try. */
  *examine(): Task<Outcome | 'moved' | 'unsettled'> {
    const { model, neighbourhood } = this;
    const { evaluator, solution } = model;
    solution.shunned.fill(0);
    if (!(yield* this.findNewtonStep())) return NO_PROGRESS;
    const isStuck = this.observeProgress();
    const violation = model.violation();
    this.margin = NOISE_MARGIN * Math.abs(model.predictedDecrease);

    if (!evaluator.isFeasible(evaluator.current, !isStuck)) {
      const isStationary =
        solution.violation > violation / 2 && model.predictedDecrease <= STATIONARY * model.penalty * violation;
      if (!isStationary && !isStuck) return 'unsettled';
      if (yield* neighbourhood.findLessViolation(isStationary ? this.margin / model.penalty : 0)) return 'moved';
      return isStationary ? INFEASIBLE : NO_PROGRESS;
    }
    // Multipliers that a bad B has inflated give a curvature that makes any step look negligible.
    const isCredible = this.hessian.isConsistent() || this.hessian.dimension === 0;
    const success = isCredible ? yield* this.judgeStep(isStuck) : undefined;
    if (!success && !isStuck) return 'unsettled';
    const isSteep = evaluator.current.gradient.absoluteDot(evaluator.objective.typical) > STEEP * evaluator.valueScale;
    if (isSteep && (yield* isAtPole(this.asEvaluator(), this.scratch))) return UNBOUNDED;
    const trend = yield* neighbourhood.findLowerValue(success ? this.margin : 0);
    if (trend === 'falls') return 'moved';
    if (!success) return NO_PROGRESS;
    if (evaluator.rows.count > 0 && !evaluator.hasVaried && model.scales.slope === 0) return CONSTANT_OBJECTIVE;
    // A valley that falls ever more gently to infinity looks like a minimum once it is level within rounding.
    const isLevel = solution.length > NEARBY || this.isCancelled();
    const hasRunOff =
      isLevel && evaluator.current.x.values.some((_, j) => hasGrown(evaluator.objective, j, RUN_OFF ** 2));
    if (hasRunOff) return DIVERGED;
    return trend === 'level' ? FLAT : success;
  }

  /** The objective as the shared tests see it: with the rows evaluated too, and the scale of f under constraints. */
  private asEvaluator(): Evaluator {
    const { evaluator } = this.model;
    return Object.create(evaluator.objective, {
      valueScale: { value: evaluator.valueScale },
      evaluate: { value: (point: Iterate) => evaluator.evaluate(point) },
    }) as Evaluator;
  }

  /** Whether the point lies in a valley whose floor has no curvature to measure beside that of its huge walls. */
  private isCancelled(): boolean {
    const { steepest, curvatures, error } = this.hessian;
    return steepest > RUN_OFF ** 2 * this.model.evaluator.valueScale && curvatures[0] <= SINGULAR * steepest + error;
  }

  private *findNewtonStep(): Task<boolean> {
    const { model, hessian, scratch, measuredAt } = this;
    const { evaluator, scales, solution } = model;
    scratch.setCombination(1, evaluator.current.x, -1, measuredAt);
    scratch.setQuotients(scratch, scales.variables);
    if (!this.isMeasured || scratch.maxNorm() > NEARBY) {
      this.isMeasured = false;
      if (evaluator.raiseOrder() && !(yield* evaluator.differentiate(evaluator.current))) return false;
      model.rescale();
      yield* scales.measureCurvatures();
      model.load();
    } else hessian.replaceHessian();
    if (!(yield* this.solve())) {
      // Rounding may have cost B its definiteness.
      model.resetHessian(scales.slope || model.penalty);
      model.load();
      this.isMeasured = false;
      if (!(yield* this.solve())) return false;
    }
    this.isMeasured &&= solution.length <= RAPID * this.last.length || this.isNegligible(LEAST_SIZE);

    for (let count = 0; count < MOST_MEASUREMENTS; count++) {
      if (this.isMeasured && hessian.isConsistent()) break;
      if (!(this.isMeasured = yield* hessian.measure())) return false;
      measuredAt.copyFrom(evaluator.current.x);
      hessian.replaceHessian();
      if (!(yield* this.solve())) return false;
    }
    return true;
  }

  private *solve(): Task<boolean> {
    const { model, rule } = this;
    if (!(yield* rule.solve(WIDE_RADIUS))) return false;
    // The rounding errors of the rows must not hide a decrease of f through a σ that is higher than need be.
    if (rule.relax(Infinity) && !(yield* rule.solve(WIDE_RADIUS))) return false;
    const violation = model.violation();
    const dominant = (DOMINANCE * model.scales.slope) / Math.min(violation, 1);
    const isBlocked = model.solution.violation > violation / 2 && !model.evaluator.isFeasible(model.evaluator.current);
    if (!isBlocked || model.penalty >= dominant) return true;
    // B is then that of σ·v alone.
    model.hessian.scale(dominant / model.penalty);
    model.penalty = dominant;
    model.load();
    this.isMeasured = false;
    return yield* model.solve(WIDE_RADIUS);
  }

  /** Gives whether the run is stuck. */
  private observeProgress(): boolean {
    const { model, last } = this;
    const { length } = model.solution;
    const fall = last.value + model.penalty * last.violation - model.merit();
    const hasFallen =
      !this.hasVanished() && fall > Math.max(NOISE_MARGIN * model.noise, LEAST_RATIO * model.predictedDecrease);
    this.fruitless = hasFallen || length < last.length / 2 ? 0 : this.fruitless + 1;
    const lowest = fall < 0 ? last : { value: model.evaluator.current.value, violation: model.violation() };
    this.last = { ...lowest, length: hasFallen ? length : Math.min(length, last.length) };
    return this.fruitless >= PATIENCE;
  }

  private *judgeStep(isStuck: boolean): Task<Outcome | undefined> {
    const { model, scratch } = this;
    const { evaluator, solution, predictedDecrease: decrease } = model;
    const isSmall =
      decrease <= Math.max(evaluator.objective.tolerance ** 2 * evaluator.valueScale, NOISE_MARGIN * model.noise);
    // One more step puts a variable exactly on the bound that holds it.
    const isPlaced = solution.boundMultipliers.every((mu, j) => mu === 0 || solution.step.values[j] === 0);
    const isFinal = isStuck || (isPlaced && !lacksDigits(evaluator.objective, solution.step));
    if (isSmall && isFinal && this.isNegligible(isStuck ? 1 : LEAST_SIZE)) return CONVERGED;
    // A start at a minimum where f is zero gives no scale for a decrease.
    const hasNoScale = evaluator.valueScale <= evaluator.objective.tolerance ** 2 * this.hessian.steepest;
    if (isStuck && hasNoScale && solution.length <= NEARBY) return CONVERGED_TO_NOISE;
    if (!isExcusable(this.asEvaluator(), decrease) && !isSmall) return undefined;
    if ((isPlaced || isStuck) && this.isWithinDifferenceError())
      return this.isNegligible(1) ? CONVERGED : CONVERGED_TO_NOISE;
    if (!isStuck) return undefined;
    if (decrease <= NOISE_MARGIN * model.noise || (isSmall && this.hasVanished())) return CONVERGED_TO_NOISE;
    // Samples along a much shorter step would be too close together to differ in their errors.
    scratch.setScaled(Math.max(NEARBY / solution.length, 1), solution.step);
    const isNoise = yield* drownsInNoise(this.asEvaluator(), { step: scratch, decrease }, (point) =>
      model.merit(point),
    );
    return isNoise ? CONVERGED_TO_NOISE : undefined;
  }

  /** Whether the step is within the tolerance in every variable, whose size counts as at least this fraction of its scale. */
  private isNegligible(share: number): boolean {
    const { evaluator, scales, solution } = this.model;
    this.scratch.setScaled(share, scales.variables);
    return solution.step.sizeRelativeTo(evaluator.current.x, this.scratch) <= evaluator.objective.tolerance;
  }

  /** Whether errors of the differences explain both the decrease and the gradient of the Lagrangian, which is −Bs. */
  private isWithinDifferenceError(): boolean {
    const { model, scratch } = this;
    const { evaluator, solution } = model;
    if (!evaluator.estimates || solution.length >= WIDE_RADIUS) return false;
    const noise = evaluator.objective.noise(evaluator.current) + solution.pressure * model.violationNoise;
    const errors = scratch.values.map((_, j) => (2 * noise) / (CENTRAL_STEP * evaluator.length(j)));
    const explained = errors.reduce((sum, error, j) => sum + error * Math.abs(solution.step.values[j]), 0);
    model.hessian.multiply(solution.step, scratch);
    const isNoise = scratch.values.every((slope, j) => Math.abs(slope) <= errors[j]);
    return isNoise && model.predictedDecrease <= explained + NOISE_MARGIN * model.noise;
  }

  /** Whether f has gone to zero, and is negligible beside both its fall and its curvature. It then has no noise to end at. */
  private hasVanished(): boolean {
    const { evaluator, scales } = this.model;
    const scale = Math.min(evaluator.valueScale, Math.max(this.hessian.steepest, scales.slope));
    return Math.abs(evaluator.current.value) <= evaluator.objective.tolerance ** 2 * scale;
  }
}
