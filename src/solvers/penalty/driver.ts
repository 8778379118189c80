/**
 * Zhang's Algorithm 2.1: trust-region steps on the exact penalty P, each compared with the largest P of the last few
 * points. The paper's stop, step 2, trusts B and the user's units, so the termination test takes its place.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { judgeDivergence } from '../../termination/divergence.js';
import { Window } from '../trust-region/window.js';
import { DIVERGED, INFEASIBLE, NO_PROGRESS, type Outcome, UNBOUNDED } from '../../run/outcome.js';
import { optional, type Task } from '../../run/task.js';
import type { Constrained } from '../../problem/constraints/constrained.js';
import type { Solver, Turn } from '../../problem/method.js';
import { PenaltyModel } from './model.js';
import { PenaltyRule, type PenaltyRuleSettings } from './penalty-rule.js';
import { ConstrainedTest } from './termination.js';

/** (2.10): the ratios from which the radius doubles and grows by half, and its divisor after a rejection. */
const [VERY_GOOD, GOOD, SHRINK] = [0.9, 0.5, 4];
/** Scales follow the variables, so a scaled radius need never be large. */
const MOST_RADIUS = { scaled: 100, unscaled: 1e100 };
/** A step of this many tolerances calls for the termination test. */
const NEAR = 100;
/** So is one of this length, which the errors of forward differences spoil: the test raises their order. */
const SHORT_STEP = 1e-5;
/** A predicted decrease within this many rounding errors cannot be confirmed by P. */
const WITHIN_NOISE = 10;
/** P need not be bounded below, so no step may raise the scaled violation above this. */
const MOST_VIOLATION = 1;
/** A step that leaves this fraction of the violation does not lessen it. */
const BLOCKED = 0.999;
/** Newton's steps back to the constraints from far out. Each gains at most the 16 digits of a number. */
const MOST_RESTORATIONS = 20;
/** Each change of scale gains at least six orders of magnitude. A saddle may also have to be left in each variable. */
const MOST_RESCALINGS = 8;
/** Two points differ in P if they do by this fraction of it and this many rounding errors. */
const [DISTINCT, DISTINCT_NOISE] = [1e-8, 100];

/** A run that takes more steps than this is ill-conditioned, and then a measured Hessian pays for itself. */
const usualSteps = (n: number): number => 50 + 10 * n;

/** A trial, for tests of the method's own quantities. */
export interface PenaltyTrial {
  readonly model: PenaltyModel;
  /** P_r. */
  readonly reference: number;
  readonly ratio: number;
}

export interface DriverSettings extends PenaltyRuleSettings {
  readonly memory: number;
  readonly firstRadius: number;
  readonly threshold: number;
  readonly basis: 'step' | 'radius';
  readonly correction: boolean;
  readonly scaled: boolean;
  readonly onTrial?: (trial: PenaltyTrial) => void;
}

export class PenaltyDriver implements Solver {
  private readonly model: PenaltyModel;
  private readonly rule: PenaltyRule;
  private readonly termination: ConstrainedTest;
  /** f and v at the last points. P itself would be out of date once σ has changed. */
  private readonly values: Window;
  private readonly violations: Window;
  private readonly shifted: Vector;
  private radius = NaN;
  /** m(k − 1), and M_k. */
  private depth = 0;
  private mostDepth = 0;

  constructor(
    readonly name: string,
    private readonly problem: Constrained,
    private readonly settings: DriverSettings,
  ) {
    this.model = new PenaltyModel(problem, settings.scaled);
    this.rule = new PenaltyRule(this.model, settings);
    this.termination = new ConstrainedTest(this.model, this.rule);
    this.values = new Window(2 * settings.memory + 1);
    this.violations = new Window(2 * settings.memory + 1);
    this.shifted = problem.objective.workspace.vector(problem.rows.count);
  }

  *descend({ isRestart }: Turn): Task<Outcome> {
    const { problem } = this;
    if (isRestart && (yield* this.divergence(true)) === UNBOUNDED) return UNBOUNDED;
    let outcome = yield* this.iterate(isRestart);
    for (let moves = 0; !outcome && moves < MOST_RESCALINGS + problem.n; moves++) outcome = yield* this.iterate(true);
    // Far out, every move may have been one along an endless ray.
    if (!outcome) return (yield* this.divergence(true)) === UNBOUNDED ? UNBOUNDED : NO_PROGRESS;
    // A nonmonotone run may have left a feasible point behind.
    return outcome === INFEASIBLE && problem.isFeasible(problem.best) ? NO_PROGRESS : outcome;
  }

  watchBest(): () => boolean {
    const { model } = this;
    const { best } = this.problem;
    const [value, violation] = [best.value, model.violation(best)];
    return () => best.value < value - this.margin || model.violation(best) < violation / 2;
  }

  private get margin(): number {
    return DISTINCT * Math.abs(this.problem.best.value) + DISTINCT_NOISE * this.model.noise;
  }

  /** Gives nothing if the test has moved to a better point or changed the scale, so that the model must be built anew. */
  private *iterate(isRestart: boolean): Task<Outcome | undefined> {
    const { problem, model, rule, termination } = this;
    const { solution } = model;
    this.reset();
    termination.reset();
    // Curvature that was measured beats a guess, which may be what the run got stuck on.
    let isDue = isRestart;
    for (let testedAt = 0, since = 0; ;) {
      const divergence = yield* this.divergence(false);
      if (divergence) return divergence;
      const isSolved = yield* rule.solve(this.radius);
      const isShort =
        solution.length <= Math.max(NEAR * problem.objective.tolerance, problem.estimates ? SHORT_STEP : 0);
      const isIdle = !(model.predictedDecrease > WITHIN_NOISE * model.noise) || solution.length <= Number.EPSILON;
      // Far enough out, the tolerance of the rows would hide that they contradict each other.
      const isFleeing = since > 0 && solution.length >= 1 && this.isBlocked();
      isDue ||=
        !isSolved ||
        isFleeing ||
        isIdle ||
        (isShort && testedAt !== problem.current.serial) ||
        since > usualSteps(problem.n);
      if (isDue) {
        const verdict = yield* termination.examine();
        if (verdict === 'restart') return undefined;
        if (verdict !== 'continue')
          return verdict.status === 'converged' ? verdict : ((yield* this.divergence(true)) ?? verdict);
        // Far out, rounding keeps the steps short without ever stopping them.
        if (since > usualSteps(problem.n) && (yield* this.divergence(true)) === UNBOUNDED) return UNBOUNDED;
        testedAt = problem.current.serial;
        isDue = false;
        since = 0;
        this.forget();
        this.radius = Math.max(solution.length, Number.EPSILON);
      }
      problem.objective.monitor.checkIterations();
      if (yield* this.tryStep()) since++;
    }
  }

  /** Whether no point has been feasible, and the model's step does nothing about that. */
  private isBlocked(): boolean {
    const { problem, model } = this;
    // The paper's rule lets σ lag behind, so that its steps leave rows unmet that could be met.
    if (this.settings.penaltyRule === 'published') return false;
    return model.solution.violation > BLOCKED * model.violation() && !problem.isFeasible(problem.best);
  }

  /** Steps far out along a curved constraint miss it by a good fraction, so an unbounded f must be shown after a return. */
  private *divergence(isStuck: boolean): Task<Outcome | undefined> {
    const { problem, model } = this;
    const outcome = judgeDivergence(problem.objective, isStuck);
    if (!outcome || problem.isFeasible(problem.current)) return outcome;
    if (isStuck) return undefined;
    for (let count = 0; outcome === UNBOUNDED && count < MOST_RESTORATIONS; count++) {
      const restoration = yield* model.restore(problem.current.x, problem.at(problem.current).values, 1);
      if (!restoration) break;
      problem.objective.place(problem.trial, 1, restoration.step);
      yield* problem.evaluate(problem.trial);
      if (!(problem.trial.value < Infinity && (yield* problem.differentiate(problem.trial)))) break;
      problem.objective.acceptTrial();
      if (problem.isFeasible(problem.current)) return judgeDivergence(problem.objective, true) ?? DIVERGED;
      model.rescale();
      model.load();
    }
    return DIVERGED;
  }

  private reset(): void {
    const { model, settings, problem } = this;
    model.rescale();
    const unit = settings.scaled ? model.scales.slope || Math.abs(problem.current.value) || 1 : 1;
    model.resetHessian(unit);
    model.load();
    this.rule.reset(unit);
    this.radius = settings.firstRadius;
    this.forget();
  }

  /** Begins the window anew at the current point. */
  private forget(): void {
    this.values.clear();
    this.violations.clear();
    this.remember(-1);
  }

  private remember(depth: number): void {
    this.values.push(this.problem.current.value);
    this.violations.push(this.model.violation());
    this.depth = depth;
    this.mostDepth = this.settings.memory;
  }

  /** Steps 3 (i) to (iii), for the step that the model holds. */
  private *tryStep(): Task<boolean> {
    const { problem, model, settings, values, violations } = this;
    const { predictedDecrease, noise } = model;
    const { length } = model.solution;
    const depth = Math.min(this.depth + 1, this.mostDepth);
    let reference = -Infinity;
    for (let age = 0; age <= depth; age++) {
      reference = Math.max(reference, values.at(age) + model.penalty * violations.at(age));
    }
    // With the rounding error on both sides, a step that P cannot judge is trusted.
    const ratioTo = (merit: number): number =>
      (reference - merit + WITHIN_NOISE * noise) / (Math.max(predictedDecrease, 0) + WITHIN_NOISE * noise);

    let ratio = ratioTo(yield* this.evaluateStep());
    if (!(ratio >= settings.threshold) && settings.correction && (yield* this.correct(ratioTo))) {
      ratio = ratioTo(yield* this.evaluateStep());
    }
    settings.onTrial?.({ model, reference, ratio });
    if (!(ratio >= settings.threshold && (yield* problem.differentiate(problem.trial)))) {
      this.radius = Math.min(this.radius, settings.basis === 'step' ? length : Infinity) / SHRINK;
      if (ratio >= settings.threshold || problem.trial.value === Infinity) this.shunBounds();
      if (!(ratio >= 0)) this.mostDepth = 2 * settings.memory;
      return false;
    }

    const growth = ratio >= VERY_GOOD ? 2 : ratio >= GOOD ? 1.5 : 1;
    this.radius = Math.min(growth * this.radius, MOST_RADIUS[settings.scaled ? 'scaled' : 'unscaled']);
    model.update(problem.current, problem.trial);
    problem.objective.acceptTrial();
    yield* optional(problem.completeIteration());
    if (model.scales.update()) this.forget();
    else this.remember(depth);
    this.rule.relax();
    model.load();
    return true;
  }

  /** For a trial where something is not finite, as x·log x is not at 0. A smaller radius would hold back all variables. */
  private shunBounds(): void {
    const { bounds, current, trial } = this.problem.objective;
    trial.x.values.forEach((x, j) => {
      if (x !== current.x.values[j] && (x === bounds?.lower[j] || x === bounds?.upper[j]))
        this.model.solution.shunned[j] = 1;
    });
  }

  /** Gives P at the end of the model's step. */
  private *evaluateStep(): Task<number> {
    const { problem, model } = this;
    problem.objective.place(problem.trial, 1, model.solution.step);
    yield* problem.evaluate(problem.trial);
    const isAstray =
      this.settings.scaled && model.violation(problem.trial) > Math.max(MOST_VIOLATION, this.violations.maximum());
    return isAstray ? Infinity : model.merit(problem.trial);
  }

  /**
   * The second-order step that the paper's conclusion proposes: where the curvature of the rows has spoilt a step, the
   * subproblem is solved again with that curvature added to their values. False if that promises nothing.
   */
  private *correct(ratioTo: (merit: number) => number): Task<boolean> {
    const { problem, model, shifted } = this;
    const { current, trial } = problem;
    const { solution } = model;
    const violation = model.violation(trial);
    const surplus = violation - solution.violation;
    if (!(trial.value < Infinity && surplus > 0 && surplus < solution.length)) return false;
    // At best the surplus goes, and f falls by what the multipliers say that it is worth.
    const hope = trial.value + model.penalty * solution.violation - solution.pressure * surplus;
    if (!(ratioTo(hope) >= this.settings.threshold)) return false;
    problem.at(current).jacobian.multiply(solution.step, shifted);
    shifted.setCombination(1, problem.at(trial).values, -1, shifted);
    return yield* model.solve(this.radius, shifted);
  }
}
