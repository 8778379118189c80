/**
 * The trust-region loop, written once for minimization, least squares and equations. Per trial the order is: step,
 * f, correction, acceptance, rescue, gradient, model, reference, radius.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { Gateway } from '../gateway/gateway.js';
import { NO_PROGRESS, type Outcome } from '../run/outcome.js';
import { optional, type Task } from '../run/task.js';
import type * as Part from './parts.js';
import { Progress } from './progress.js';

/** Steps this short, relative to the variables, are within a hundred forward differences and suffer their error. */
const SHORT_STEP = 2e-6;
/** A stalled run starts afresh from its best point while that helps, but not more often than this. */
const MOST_RESTARTS = 12;
/** A restart has helped if f fell by this many rounding errors. */
const HELPFUL_DECREASE = 1e4;

export class TrustRegion<G extends Gateway, M extends Part.Model> implements Part.Context<G> {
  readonly scale: Vector;
  readonly gradient: Vector;
  private readonly model: M;
  private readonly step: Part.Step;
  private readonly correction: Part.Correction | undefined;
  private readonly reference: Part.Reference;
  private readonly acceptance: Part.Acceptance;
  private readonly rescue: Part.Rescue | undefined;
  private readonly radiusRule: Part.Radius;
  private readonly convergence: Part.Convergence;
  private readonly progress: Progress;
  private readonly trial: Part.Trial;
  /** The step in the user's units, and the change of the scaled gradient. */
  private readonly move: Vector;
  private readonly gradientChange: Vector;
  private radius = NaN;
  /** The size of the proposed step and of the last accepted one, relative to the variables. */
  private size = NaN;
  private lastSize = 0;

  constructor(
    readonly name: string,
    readonly gateway: G,
    private readonly parts: Part.Parts<G, M>,
  ) {
    const { workspace, n } = gateway;
    this.scale = workspace.vector(n);
    this.gradient = workspace.vector(n);
    this.move = workspace.vector(n);
    this.gradientChange = workspace.vector(n);
    this.trial = blankTrial(workspace.vector(n));
    this.model = parts.model(this);
    this.step = parts.step(this, this.model);
    this.correction = parts.correction?.(this, this.model);
    this.reference = parts.reference();
    this.acceptance = parts.acceptance(this);
    this.rescue = parts.rescue?.(this);
    this.radiusRule = parts.radius(this, this.model);
    this.convergence = parts.convergence(this, this.model);
    this.progress = new Progress(gateway);
  }

  /** Runs from the gateway's current point to the end. */
  *run(): Task<Outcome> {
    const { gateway } = this;
    for (let restarts = 0; ; restarts++) {
      const before = gateway.current.value;
      const outcome = yield* this.descend(Infinity);
      if (outcome.status !== 'stalled' || restarts === MOST_RESTARTS) return outcome;
      // The first restart is free, since examining the point may have improved its derivatives.
      const hasHelped =
        restarts === 0 || before - gateway.best.value > HELPFUL_DECREASE * gateway.noise(gateway.current);
      if (!hasHelped || !(yield* gateway.returnToBest())) return outcome;
    }
  }

  /** Runs until the first stall, the first false alarm of convergence, or the given number of steps. */
  attempt(steps: number): Task<Outcome> {
    return this.descend(this.gateway.monitor.iterations + steps);
  }

  private *descend(lastIteration: number): Task<Outcome> {
    const { gateway, trial, convergence } = this;
    yield* this.reset();
    for (;;) {
      yield* optional(this.step.solve(this.radius, trial.step));
      this.recordStep();
      const isStuck = this.progress.isStuck || !(trial.predictedDecrease > 0);
      const divergence = convergence.divergence?.();
      if (divergence) return divergence;

      if (isStuck || convergence.isNear(this.move, trial)) {
        if ((isStuck || !this.forwardSuffices()) && gateway.turnCentral()) {
          yield* this.redifferentiate(isStuck);
          continue;
        }
        const outcome = yield* convergence.examine(isStuck);
        if (outcome || isStuck || lastIteration < Infinity) return outcome ?? NO_PROGRESS;
        yield* optional(this.prepare());
        yield* optional(this.step.solve(this.radius, trial.step));
        this.recordStep();
      }
      if (gateway.monitor.iterations >= lastIteration) return NO_PROGRESS;
      gateway.monitor.checkIterations();
      yield* this.tryStep();
    }
  }

  private *tryStep(): Task<void> {
    const { gateway, trial, reference, size } = this;
    const noise = gateway.noise(gateway.current);

    gateway.place(gateway.trial, 1, this.move);
    yield* gateway.evaluate(gateway.trial);
    this.recordValue(gateway.trial.value, noise);
    const corrected = gateway.trial.value < Infinity ? this.correction?.propose(trial) : undefined;
    if (corrected) yield* this.tryInstead(corrected, noise);
    trial.accepted = gateway.trial.value < Infinity && this.acceptance.accepts(trial);
    const multiple = trial.accepted ? 1 : this.rescue ? yield* this.rescue.rescue(trial, reference.value) : 0;

    const turnedCentral = size <= SHORT_STEP && !(multiple > 0 && this.forwardSuffices()) && gateway.turnCentral();
    trial.accepted = multiple > 0 && (yield* gateway.differentiate(gateway.trial));
    if (trial.accepted) {
      if (multiple !== 1) trial.step.setScaled(multiple, trial.step);
      this.lastSize = size;
      gateway.acceptTrial();
      yield* optional(gateway.completeIteration());
      this.gradientChange.setCombination(1, gateway.current.gradient, -1, gateway.trial.gradient);
      this.gradientChange.setProducts(this.gradientChange, this.scale);
      yield* optional(this.model.update(trial.step, this.gradientChange));
      reference.advance(gateway.current.value);
      yield* optional(this.prepare());
    } else if (multiple > 0) {
      this.recordValue(Infinity, noise);
    }
    this.radius = this.radiusRule.next(trial);
    this.progress.observe(trial, noise, size, this.radius);
    if (turnedCentral && !trial.accepted) yield* this.redifferentiate(true);
  }

  private *tryInstead(step: Vector, noise: number): Task<void> {
    const { gateway, move } = this;
    const { probe } = gateway;
    move.setProducts(step, this.scale);
    gateway.place(probe, 1, move);
    yield* gateway.evaluate(probe);
    if (probe.value >= gateway.trial.value) return;
    gateway.trial.moveTo(probe);
    this.trial.step.copyFrom(step);
    this.recordValue(probe.value, noise);
  }

  private *reset(): Task<void> {
    const { gateway, scale } = this;
    scale.fill(1);
    yield* optional(this.parts.scaling?.(this));
    this.gradient.setProducts(gateway.current.gradient, scale);
    this.radius = this.radiusRule.first();
    yield* optional(this.model.reset(this.radius));
    this.reference.reset(gateway.current.value);
    this.progress.reset();
    this.lastSize = 0;
    yield* optional(this.prepare());
  }

  /** Recomputes the gradient with better differences. A radius that the worse ones had shrunk is given back. */
  private *redifferentiate(restoreRadius: boolean): Task<void> {
    yield* this.gateway.differentiate(this.gateway.current);
    yield* optional(this.prepare());
    if (restoreRadius) this.radius = Math.max(this.radius, this.radiusRule.first());
    this.progress.reset();
  }

  private forwardSuffices(): boolean {
    return this.gateway.forwardSuffices(this.size / this.lastSize, this.trial.predictedDecrease);
  }

  private prepare(): Task<void> | void {
    this.gradient.setProducts(this.gateway.current.gradient, this.scale);
    return this.step.prepare();
  }

  private recordStep(): void {
    const { trial } = this;
    const { report } = this.step;
    trial.length = report.length;
    trial.predictedDecrease = report.predictedDecrease;
    trial.onBoundary = report.onBoundary;
    trial.negativeCurvature = report.negativeCurvature;
    trial.multiplier = report.multiplier;
    trial.radius = this.radius;
    trial.slope = this.gradient.dot(trial.step);
    this.move.setProducts(trial.step, this.scale);
    this.size = this.move.sizeRelativeTo(this.gateway.current.x, this.gateway.typical);
  }

  /**
   * The noise is added to both sides of the ratios, so that a step too small for f to judge is trusted to the model.
   * Conn, Gould and Toint, Trust-Region Methods, section 17.4.2.
   */
  private recordValue(value: number, noise: number): void {
    const { trial } = this;
    trial.decrease = this.gateway.current.value - value;
    trial.ratio = (trial.decrease + noise) / (trial.predictedDecrease + noise);
    trial.referenceRatio = (this.reference.value - value + noise) / (trial.predictedDecrease + noise);
  }
}

function blankTrial(step: Vector): Part.Trial {
  return {
    step,
    length: NaN,
    predictedDecrease: NaN,
    onBoundary: false,
    negativeCurvature: false,
    multiplier: NaN,
    radius: NaN,
    slope: NaN,
    decrease: NaN,
    ratio: NaN,
    referenceRatio: NaN,
    accepted: false,
  };
}
