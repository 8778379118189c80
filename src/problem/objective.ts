/** The evaluator of a scalar function. */
import type { Vector } from '../../bindings/arrays.js';
import { after } from '../run/stages.js';
import { eagerly, perform, type Task, type Work } from '../run/task.js';
import { CENTRAL_STEP } from '../derivatives/differences/differences.js';
import type { Sampler } from '../derivatives/differences/stencil.js';
import { Evaluator } from './evaluator.js';
import type { Setting } from './setting.js';
import { sizeAtZero } from './scale.js';
import { Curvature } from '../derivatives/hessian/curvature.js';
import { Iterate } from './iterate.js';
import type { ScalarProblem } from './problem.js';
import { badStart } from './start.js';

/** A step that promises this fraction of f is no crawl, however short it is. */
const BRISK = 0.02;
/** A start is no more than a rounding error if both its size and its effect are below this fraction of the others'. */
const STRAY = 1e-14;

export class Objective extends Evaluator<ScalarProblem> {
  readonly curvature: Curvature;
  /** f at the last point that had not grown far beyond the start. It outlasts a change of method. */
  nearValue = NaN;
  /** Stands in for `probe` as the centre of differences, which move `probe` themselves. */
  private readonly neighbour: Iterate | undefined;

  constructor(setting: Setting, problem: ScalarProblem) {
    super(setting, problem, problem.gradient ? undefined : 'gradient');
    if (!problem.gradient) this.neighbour = new Iterate(this.workspace, this.n, 1);
    this.curvature = new Curvature(this, problem.second);
  }

  /** A start such as sin(π) is a zero that rounding has missed, and says nothing of the variable's size. */
  override *begin(defers?: boolean): Task<void> {
    yield* super.begin(defers);
    const [typical, gradient] = [this.typical.values, this.current.gradient.values];
    const largest = this.typical.maxNorm();
    const effect = this.typical.absoluteDot(this.current.gradient);
    for (let i = 0; i < this.n; i++) {
      if (typical[i] < STRAY * largest && Math.abs(gradient[i]) * typical[i] < STRAY * effect) {
        typical[i] = Math.max(typical[i], Math.min(largest, sizeAtZero(this.bounds, i)));
      }
    }
  }

  /** The gradient at `probe.x`, with f evaluated only if the gradient needs it. */
  probeGradient(): Task<Vector> {
    return perform(this.probeGradientNow());
  }

  /** The same for a hot path. */
  probeGradientNow(): Work<Vector> {
    const { probe, neighbour = probe } = this;
    const needsValue = typeof this.problem.gradient !== 'function';
    neighbour.x.copyFrom(probe.x);
    const computing = after(needsValue ? this.evaluateNow(neighbour) : undefined, () =>
      !needsValue || neighbour.value < Infinity ? this.computeGradient(neighbour) : neighbour.gradient.fill(NaN),
    );
    return after(computing, () => {
      if (this.bounds) this.limitSlopes(neighbour);
      return neighbour.gradient;
    });
  }

  /** The gradient as a function to differentiate. */
  gradientSampler(): Sampler {
    return { x: this.probe.x, outputCount: this.n, bounds: this.bounds, evaluate: () => this.probeGradientNow() };
  }

  override forgetCurvature(): void {
    this.curvature.forget();
  }

  get isSumOfSquares(): boolean {
    return false;
  }

  noise(point: Iterate, measured = 0): number {
    return Math.max(Number.EPSILON * (Math.abs(point.value) + point.gradient.absoluteDot(point.x)), measured);
  }

  reportedValue(point: Iterate): number {
    return point.value;
  }

  /** Never: their error stays while the gradient vanishes. */
  forwardSuffices(): boolean {
    return false;
  }

  resolves(size: number, decrease: number): boolean {
    const { tolerance } = this;
    if (size > (this.differences ? CENTRAL_STEP : tolerance * Math.sqrt(tolerance))) return true;
    return decrease > Math.min(tolerance ** 2 * this.valueScale, BRISK * Math.abs(this.current.value));
  }

  protected computeValue(point: Iterate): number {
    return point.outputs.values[0];
  }

  protected computeGradient(point: Iterate): Work<void> {
    if (this.differences) return eagerly(this.differences.differentiate(point.x, point.outputs, point.gradient));
    const { gradient } = this.problem;
    if (typeof gradient === 'function') return gradient(point);
  }

  protected *evaluateStart(): Task<void> {
    const [value] = (yield* this.evaluate(this.current)).values;
    if (!Number.isFinite(value)) throw badStart(this, `f is ${value} at the start. Start where it is finite.`);
  }

  protected describeBadDerivative(): string {
    const gradient = this.current.gradient.values;
    const i = gradient.findIndex((entry) => !Number.isFinite(entry));
    return `${this.variables.label('gradient', i)}${this.differences ? ', by differences,' : ''} is ${gradient[i]}`;
  }
}
