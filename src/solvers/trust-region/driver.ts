/**
 * The trust-region loop, written once for minimization, least squares and equations. Per trial the order is: step,
 * f, correction, acceptance, rescue, gradient, model, reference, radius.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { StepReport } from '../../../bindings/steps/report.js';
import type { Evaluator } from '../../problem/evaluator.js';
import { Sizes } from '../../problem/sizes.js';
import { NO_PROGRESS, type Outcome } from '../../run/outcome.js';
import { isTask, optional, type Task, type Work } from '../../run/task.js';
import type { Composition, Convergence, Correction, DrivenModel, Proposal } from './composition.js';
import { Frame } from './frame.js';
import type * as Part from './parts.js';
import { Progress } from './progress.js';
import { TrialRecord } from './trial.js';

/** Steps this short, relative to the variables, are within a hundred forward differences and suffer their error. */
export const SHORT_STEP = 2e-6;
/** A stalled run starts afresh from its best point while that helps, but not more often than this. */
export const MOST_RESTARTS = 12;
/** A restart has helped if f fell by this many rounding errors. */
export const HELPFUL_DECREASE = 1e4;

export class TrustRegion<G extends Evaluator, M extends DrivenModel> {
  private readonly frame: Frame<G>;
  private readonly model: M;
  private readonly step: Part.Step;
  private readonly correction: Correction | undefined;
  private readonly reference: Part.Reference;
  private readonly acceptance: Part.Acceptance;
  private readonly rescue: Part.Rescue | undefined;
  private readonly radiusRule: Part.Radius;
  private readonly convergence: Convergence;
  private readonly progress: Progress;
  private readonly sizes: Sizes;
  private readonly trial: TrialRecord;
  private readonly proposal: Proposal;
  /** A rescued step, and then the change of the gradient. */
  private readonly scratch: Vector;
  private radius = NaN;
  private firstRadius = NaN;
  /** The size of the last accepted step, relative to the variables. */
  private lastSize = 0;
  /** Whether the evaluator's trial point is one that was rejected from the current point. */
  private holdsRejected = false;

  constructor(
    readonly name: string,
    private readonly evaluator: G,
    private readonly parts: Composition<G, M>,
  ) {
    const frame = (this.frame = new Frame(evaluator));
    this.scratch = frame.vector();
    this.trial = new TrialRecord(frame.vector());
    this.proposal = {
      move: frame.vector(),
      size: NaN,
      predictedDecrease: NaN,
      onBoundary: false,
      negativeCurvature: false,
    };
    this.model = parts.model(frame);
    this.step = parts.step(frame, this.model);
    this.correction = parts.correction?.(frame, this.model);
    this.reference = parts.reference(frame);
    this.acceptance = parts.acceptance(frame);
    this.rescue = parts.rescue?.(frame, this.model, this.step);
    this.radiusRule = parts.radius(frame, this.model);
    this.convergence = parts.convergence(frame, this.model);
    this.progress = new Progress(evaluator);
    this.sizes = new Sizes(evaluator);
  }

  /** Runs from the evaluator's current point to the end. */
  *run(): Task<Outcome> {
    const { evaluator } = this;
    for (let restarts = 0; ; restarts++) {
      const before = evaluator.current.value;
      const outcome = yield* this.descend(Infinity);
      if (outcome.status !== 'stalled' || restarts === MOST_RESTARTS) return outcome;
      // The first restart is free, since examining the point may have improved its derivatives.
      const hasHelped =
        restarts === 0 || before - evaluator.best.value > HELPFUL_DECREASE * evaluator.noise(evaluator.current);
      if (!hasHelped || !(yield* evaluator.returnToBest())) return outcome;
    }
  }

  /** Runs until the first stall, the first false alarm of convergence, or the given number of steps. */
  attempt(steps: number): Task<Outcome> {
    return this.descend(this.evaluator.monitor.iterations + steps);
  }

  private *descend(lastIteration: number): Task<Outcome> {
    const { evaluator, proposal, convergence } = this;
    yield* this.reset();
    for (let wasExamined = false; ;) {
      const work = this.step.solve(this.radius, this.trial.step);
      this.propose(isTask(work) ? yield* work : work);
      const isStuck = this.progress.isStuck || !(proposal.predictedDecrease > 0);
      const divergence = convergence.divergence?.();
      if (divergence) return divergence;

      if (isStuck || (!wasExamined && convergence.isNear(proposal))) {
        if ((isStuck || !this.forwardSuffices()) && evaluator.turnCentral()) {
          yield* this.redifferentiate(isStuck);
          continue;
        }
        yield* optional(this.step.finish?.());
        const outcome = yield* convergence.examine(isStuck);
        const isEnd = outcome ? outcome.status !== 'unbounded' : isStuck;
        const tiny = isEnd && this.sizes.findTiny(outcome?.status === 'converged' && proposal.move);
        if (tiny && (yield* this.sizes.shrink(tiny))) {
          yield* this.reset();
          continue;
        }
        if (outcome || isStuck || lastIteration < Infinity) return outcome ?? NO_PROGRESS;
        yield* this.prepare();
        wasExamined = true;
        continue;
      }
      if (evaluator.monitor.iterations >= lastIteration) return NO_PROGRESS;
      evaluator.monitor.checkIterations();
      yield* this.tryStep();
      wasExamined = false;
    }
  }

  private *tryStep(): Task<void> {
    const { evaluator, frame, trial, proposal } = this;
    trial.begin(frame.value, this.reference.value, evaluator.noise(evaluator.current) / frame.unit);
    if (!(this.holdsRejected && frame.isTrialAt(trial.step))) {
      evaluator.place(evaluator.trial, 1, proposal.move);
      const waiting = evaluator.evaluateNow(evaluator.trial);
      if (waiting) yield* waiting;
    }
    trial.recordValue(evaluator.trial.value / frame.unit);
    const correcting = trial.value < Infinity ? this.correction?.propose(trial) : undefined;
    let corrected = isTask(correcting) ? yield* correcting : correcting;
    while (corrected && (yield* this.tryInstead(corrected))) corrected = this.correction?.extend?.(trial);

    const verdict = trial.value < Infinity && this.acceptance.accepts(trial);
    const isWanted =
      (isTask(verdict) ? yield* verdict : verdict) || (this.rescue && (yield* this.tryRescue(this.rescue)));
    const isShort = proposal.size <= SHORT_STEP;
    const turnedCentral = isShort && !(isWanted && this.forwardSuffices()) && evaluator.turnCentral();
    if (isWanted) {
      const hasGradient = !turnedCentral && Number.isFinite(evaluator.trial.optimality);
      const isFinite = hasGradient || evaluator.differentiateNow(evaluator.trial);
      trial.accepted = isTask(isFinite) ? yield* isFinite : isFinite;
      if (!trial.accepted) trial.recordValue(Infinity);
    }
    trial.rescued &&= trial.accepted;
    this.holdsRejected = !isWanted && !this.parts.reevaluates;
    if (trial.accepted) yield* this.advance();
    else this.reference.stay?.(frame.value);

    const radius = this.radiusRule.next(trial);
    this.radius = isTask(radius) ? yield* radius : radius;
    this.model.observe?.(trial, this.radius);
    this.step.observe?.(trial);
    this.progress.observe(trial, proposal, this.radius);
    if (turnedCentral && !trial.accepted) yield* this.redifferentiate(true);
  }

  private *tryInstead(step: Vector): Task<boolean> {
    const { frame, trial } = this;
    const value = yield* frame.valueAt(step);
    if (value >= trial.value) return false;
    yield* frame.moveTrial(step);
    trial.step.copyFrom(step);
    trial.recordValue(value);
    return true;
  }

  private *tryRescue(rescue: Part.Rescue): Task<boolean> {
    const { trial, proposal, scratch } = this;
    const work = rescue.rescue(trial, scratch);
    if (!(isTask(work) ? yield* work : work)) return false;
    yield* this.frame.moveTrial(scratch);
    const taken = (trial.taken = scratch.norm() / trial.step.norm());
    trial.step.copyFrom(scratch);
    // Whether the derivatives resolve a step is a question about the step that is taken.
    proposal.size *= taken;
    proposal.predictedDecrease *= taken;
    return (trial.rescued = this.evaluator.trial.value < Infinity);
  }

  /** Moves to the trial point. */
  private *advance(): Task<void> {
    const { evaluator, frame, trial, scratch } = this;
    this.lastSize = this.proposal.size;
    evaluator.acceptTrial();
    let work: Work<void> = evaluator.completeIteration();
    if (isTask(work)) yield* work;
    frame.refreshWithChange(scratch);
    this.rescue?.update?.(trial.step, scratch);
    if (isTask((work = this.model.update(trial.step, scratch, trial)))) yield* work;
    this.reference.advance(frame.value);
    if (isTask((work = this.model.prepare?.()))) yield* work;
    if (isTask((work = this.step.prepare?.()))) yield* work;
  }

  private *reset(): Task<void> {
    const { frame } = this;
    frame.scale.fill(1);
    frame.unit = 1;
    yield* optional(this.parts.scaling?.(frame, this.model));
    frame.refresh();
    this.radius = this.firstRadius = this.radiusRule.first();
    yield* optional(this.model.reset(this.radius));
    this.reference.reset(frame.value);
    this.acceptance.reset?.();
    this.rescue?.reset?.();
    this.progress.reset();
    this.lastSize = 0;
    yield* this.prepare();
  }

  /** Recomputes the gradient with better differences. A radius that the worse ones had shrunk is given back. */
  private *redifferentiate(restoreRadius: boolean): Task<void> {
    yield* this.evaluator.differentiate(this.evaluator.current);
    yield* this.prepare();
    if (restoreRadius) this.radius = Math.max(this.radius || 0, this.firstRadius);
    this.progress.reset();
  }

  private *prepare(): Task<void> {
    this.holdsRejected = false;
    this.frame.refresh();
    yield* optional(this.model.prepare?.());
    yield* optional(this.step.prepare?.());
  }

  private forwardSuffices(): boolean {
    const { size, predictedDecrease } = this.proposal;
    return this.evaluator.forwardSuffices(size / this.lastSize, predictedDecrease);
  }

  private propose(report: StepReport): void {
    const { frame, trial, proposal, evaluator } = this;
    trial.recordStep(report, this.radius, frame.gradient);
    proposal.move.setProducts(trial.step, frame.scale);
    proposal.size = proposal.move.sizeRelativeTo(evaluator.current.x, evaluator.typical);
    proposal.predictedDecrease = report.predictedDecrease * frame.unit;
    proposal.onBoundary = report.onBoundary;
    proposal.negativeCurvature = report.negativeCurvature;
  }
}
