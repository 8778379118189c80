/**
 * The one way from an algorithm to the user's problem. It evaluates and differentiates, turns a value that is not
 * finite into +∞, stays within the bounds, and remembers the best point that it has seen.
 */
import type { Vector } from '../../bindings/arrays.js';
import { Box } from '../../bindings/steps/box.js';
import type { Workspace } from '../../bindings/workspace.js';
import type { Bounds } from '../api/input/bounds.js';
import type { Variables } from '../api/input/variables.js';
import { type Monitor, Pending } from '../run/monitor.js';
import { isTask, type Task, type Work } from '../run/task.js';
import { Differences } from '../derivatives/differences/differences.js';
import { Iterate } from './iterate.js';
import type { ProblemFunction } from './problem.js';
import { Scale } from './scale.js';
import type { Inset, Setting } from './setting.js';
import { badStart, feasibleStart } from './start.js';

export abstract class Evaluator<P extends ProblemFunction = ProblemFunction> implements Setting {
  readonly workspace: Workspace;
  readonly monitor: Monitor;
  readonly variables: Variables;
  readonly bounds: Bounds | undefined;
  readonly tolerance: number;
  readonly inset: Inset | undefined;
  readonly n: number;
  /** The bounds again, for kernels. Filled when the run begins. */
  readonly box: Box | undefined;
  readonly scale: Scale;
  /** Those of the scale. */
  readonly typical: Vector;
  current: Iterate;
  /** The point that a method is trying. */
  trial: Iterate;
  /** The point that differences and convergence checks are trying. */
  readonly probe: Iterate;
  readonly best: Iterate;
  startValue = NaN;
  startNoise = NaN;
  /** Absent where the user supplies the first derivatives. */
  readonly differences: Differences | undefined;
  private serial = 0;
  private raisedAt = 0;

  constructor(
    setting: Setting,
    readonly problem: P,
    estimates: 'gradient' | 'fit' | 'root' | undefined,
  ) {
    const { count: outputCount, plainCount } = problem;
    const { workspace, bounds } = setting;
    this.workspace = workspace;
    this.monitor = setting.monitor;
    this.variables = setting.variables;
    this.bounds = bounds;
    this.tolerance = setting.tolerance;
    this.inset = setting.inset;
    this.n = setting.variables.count;
    this.box = bounds && new Box(workspace, this.n);
    this.scale = new Scale(workspace, this.n, bounds);
    this.typical = this.scale.typical;
    this.current = new Iterate(workspace, this.n, outputCount, plainCount);
    this.trial = new Iterate(workspace, this.n, outputCount, plainCount);
    this.probe = new Iterate(workspace, this.n, outputCount, plainCount);
    this.best = new Iterate(workspace, this.n, outputCount, plainCount);
    if (estimates) {
      const sampler = { x: this.probe.x, outputCount, bounds, evaluate: () => this.sample() };
      const traits = { slopeVanishes: estimates === 'gradient', startIsTypical: true, seeksRoot: estimates === 'root' };
      this.differences = new Differences(workspace, sampler, this.typical, traits);
    }
  }

  /** Whether the value is half a sum of squares, and so can fall no lower than zero. */
  abstract get isSumOfSquares(): boolean;

  /**
   * The error to expect in the value at a point whose gradient is known.
   * @param measured - The norm of the noise in the outputs, where that may exceed their rounding.
   */
  abstract noise(point: Iterate, measured?: number): number;

  /** The value as users know it. */
  abstract reportedValue(point: Iterate): number;

  /** Whether forward differences will do to the end, given the next step's size over the last one's, and its promise. */
  abstract forwardSuffices(contraction: number, predictedDecrease: number): boolean;

  /** Whether the derivatives are fine enough to guide a step of this relative size and predicted decrease. */
  abstract resolves(size: number, decrease: number): boolean;

  /** The value of a point whose outputs were just written. */
  protected abstract computeValue(point: Iterate): number;

  /** Sets the gradient of an evaluated point. */
  protected abstract computeGradient(point: Iterate): Work<void>;

  /** Evaluates `current`, and throws if the result is not finite. */
  protected abstract evaluateStart(): Task<void>;

  /** Says which first derivative at `current` is not finite. */
  protected abstract describeBadDerivative(): string;

  /** Evaluates the function at `point.x`, and gives `point.outputs`. */
  *evaluate(point: Iterate): Task<Vector> {
    const waiting = this.evaluateNow(point);
    if (waiting) yield* waiting;
    return point.outputs;
  }

  /** The same for a hot path: a task comes back only if there is something to wait for. */
  evaluateNow(point: Iterate): Task<void> | undefined {
    const answer = this.problem.request(point);
    if (answer instanceof Pending) return this.receiveLater(point, answer);
    this.problem.receive(point, answer);
    this.record(point);
    return undefined;
  }

  /** Evaluates the start, and its derivatives unless the method `defers` them. */
  *begin(defers = false): Task<void> {
    this.scale.begin(this.variables.start);
    this.current.x.values.set(feasibleStart(this));
    if (this.bounds) {
      this.box?.lower.values.set(this.bounds.lower);
      this.box?.upper.values.set(this.bounds.upper);
    }
    yield* this.evaluateStart();
    this.startValue = this.current.value;
    this.monitor.arm();
    if (defers) this.startNoise = this.noise(this.current);
    else yield* this.differentiateStart();
  }

  /** Throws if a derivative at `current` is not finite. */
  *differentiateStart(): Task<void> {
    if (!(yield* this.differentiate(this.current))) {
      throw badStart(this, `${this.describeBadDerivative()} at the start. Start where the derivatives are finite.`);
    }
    this.startNoise = this.noise(this.current);
  }

  /** Sets the gradient of an evaluated point. False if it is not finite. */
  *differentiate(point: Iterate): Task<boolean> {
    const work = this.differentiateNow(point);
    return typeof work === 'boolean' ? work : yield* work;
  }

  /** The same for a hot path. */
  differentiateNow(point: Iterate): Work<boolean> {
    const isBest = point.value === this.best.value && point.serial === this.best.serial;
    const waiting = this.computeGradient(point);
    return isTask(waiting) ? this.measureLater(point, isBest, waiting) : this.measureGradient(point, isBest);
  }

  /** Goes from forward to central differences. False if there is nothing to change. */
  turnCentral(): boolean {
    const { differences } = this;
    if (!differences || differences.isCentral) return false;
    return (differences.isCentral = true);
  }

  /** Makes the next derivatives at `current` the best that can be had. False if they already are. */
  raiseOrder(): boolean {
    if (!this.differences || this.raisedAt === this.current.serial) return false;
    this.raisedAt = this.current.serial;
    this.differences.raiseOrder();
    return true;
  }

  /** Goes back to the sizes that the start suggested, for a run that begins again from there. */
  forgetScale(): void {
    this.scale.begin(this.variables.start);
    this.differences?.forget();
  }

  /** Drops the second derivatives, and what was learnt about their steps, after a change of the typical sizes. */
  forgetCurvature(): void {}

  /** Whether the first derivatives rest on something that the user has said, and may so be wrong. */
  get trustsUser(): boolean {
    return !this.differences && !this.problem.isExact;
  }

  /** The size of f against which a decrease is measured: what f is, or how far it has fallen. */
  get valueScale(): number {
    return Math.max(Math.abs(this.current.value), this.startValue - this.current.value);
  }

  /** The size of variable i at `current`, or its typical size if that is larger. */
  size(i: number): number {
    return Math.max(Math.abs(this.current.x.values[i]), this.typical.values[i]);
  }

  /** point.x ← current.x + t·direction, kept within the bounds. */
  place(point: Iterate, t: number, direction: Vector): void {
    this.shift(this.current.x, t, direction, point.x);
  }

  /** out ← x + t·direction, kept within the bounds. */
  shift(x: Vector, t: number, direction: Vector, out: Vector): void {
    if (this.box) this.box.move(x, t, direction, out);
    else out.setCombination(1, x, t, direction);
  }

  /** Makes the trial point current. The point that was left becomes `trial`. */
  acceptTrial(): void {
    const { current } = this;
    this.current = this.trial;
    this.trial = current;
  }

  /** Makes the best point current. False, with nothing changed, if its gradient is not finite. */
  *returnToBest(): Task<boolean> {
    if (this.best.value >= this.current.value) return true;
    this.trial.moveTo(this.best);
    if (!(yield* this.differentiate(this.trial))) return false;
    this.acceptTrial();
    return true;
  }

  /** The point to report after a success: `current`, or a lower one that the tolerance cannot tell from it. */
  solution(): Iterate {
    const { best, current, probe } = this;
    if (best.value >= current.value || Number.isNaN(best.optimality)) return current;
    probe.x.setCombination(1, best.x, -1, current.x);
    // Only rounding can make f lower just off a bound that holds a variable.
    if (this.bounds && probe.x.values.some((move, i) => move !== 0 && this.isActive(current, i))) return current;
    return probe.x.sizeRelativeTo(current.x, current.x) <= this.tolerance ? best : current;
  }

  /** Whether variable i lies on a bound that keeps it from moving downhill. */
  isActive(point: Iterate, i: number): boolean {
    if (!this.bounds) return false;
    const x = point.x.values[i];
    const g = point.gradient.values[i];
    const { lower, upper } = this.bounds;
    return lower[i] === upper[i] || (x === lower[i] && g > 0) || (x === upper[i] && g < 0);
  }

  /** How far variable i can move downhill from `current`. Infinite without a slope, unless the variable is fixed. */
  roomDownhill(i: number): number {
    const { bounds, current } = this;
    if (!bounds) return Infinity;
    if (bounds.lower[i] === bounds.upper[i]) return 0;
    const [x, g] = [current.x.values[i], current.gradient.values[i]];
    return g > 0 ? x - bounds.lower[i] : g < 0 ? bounds.upper[i] - x : Infinity;
  }

  /** Whether a move of variable i by this distance is within the tolerance. */
  isNegligible(i: number, distance: number): boolean {
    return distance <= this.tolerance * this.size(i);
  }

  /** The variables that are not active at a bound at `current`. */
  freeVariables(): number[] {
    const free: number[] = [];
    for (let i = 0; i < this.n; i++) if (!this.isActive(this.current, i)) free.push(i);
    return free;
  }

  /** Counts an accepted step, and shows it to the user. A reformulation gives its own `figures` of the point. */
  completeIteration(figures?: () => { optimality: number }): Task<void> | void {
    const { monitor, current } = this;
    monitor.iterations++;
    if (!monitor.isObserved) return;
    return monitor.show({
      iteration: monitor.iterations,
      x: this.variables.present(current.x.values),
      value: this.reportedValue(current),
      ...(figures?.() ?? { optimality: this.problem.figures?.optimality(current) ?? current.optimality }),
      evaluations: { ...monitor.evaluations },
    });
  }

  /**
   * An infinite slope against a bound, as that of √x at 0, only says that the bound is active, and so is made finite.
   * Gives the largest entry in size of the gradient.
   */
  protected limitSlopes(point: Iterate): number {
    const largest = point.gradient.maxNorm();
    if (largest !== Infinity) return largest;
    for (let i = 0; i < this.n; i++) {
      if (Math.abs(point.gradient.values[i]) === Infinity && this.isActive(point, i)) this.limitSlope(point, i);
    }
    return point.gradient.maxNorm();
  }

  protected limitSlope({ gradient }: Iterate, i: number): void {
    gradient.values[i] = (Math.sign(gradient.values[i]) * (Math.abs(this.startValue) || 1)) / this.typical.values[i];
  }

  /** Notes the value of a point that was just evaluated. */
  protected record(point: Iterate): void {
    const value = this.computeValue(point);
    point.value = Number.isFinite(value) ? value : Infinity;
    point.serial = ++this.serial;
    point.optimality = NaN;
    if (point.value < this.best.value) this.best.moveTo(point);
  }

  private measureGradient(point: Iterate, wasBest: boolean): boolean {
    const { best } = this;
    const largest = this.limitSlopes(point);
    point.optimality = this.box?.projectedMaxNorm(point.x, point.gradient) ?? largest;
    // A difference estimates the gradient all along its step, so it also serves a sample that became the best point.
    if (wasBest && (point.serial === best.serial || !this.differences?.hasRoamed)) best.optimality = point.optimality;
    return Number.isFinite(largest);
  }

  private *measureLater(point: Iterate, wasBest: boolean, waiting: Task<unknown>): Task<boolean> {
    yield* waiting;
    return this.measureGradient(point, wasBest);
  }

  private *receiveLater(point: Iterate, { task }: Pending): Task<void> {
    this.problem.receive(point, yield* task);
    this.record(point);
  }

  /** Evaluates the probe, for differences. */
  private sample(): Work<Vector> {
    const waiting = this.evaluateNow(this.probe);
    return waiting ? this.sampleLater(waiting) : this.probe.plain;
  }

  private *sampleLater(waiting: Task<void>): Task<Vector> {
    yield* waiting;
    return this.probe.plain;
  }
}
