/** The evaluator of a scalar function. */
import type { Vector } from '../../bindings/arrays.js';
import type { Callback } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import { Pending, type UserFunction } from '../run/monitor.js';
import { optional, type Task } from '../run/task.js';
import { perVariable, UserDerivative } from '../derivatives/supplied.js';
import { CENTRAL_STEP } from '../derivatives/differences/differences.js';
import type { Sampler } from '../derivatives/differences/stencil.js';
import { Evaluator, type Setting } from './evaluator.js';
import { sizeAtZero } from './scale.js';
import { Curvature } from '../derivatives/hessian/curvature.js';
import { Iterate } from './iterate.js';
import { badStart } from './start.js';

/** A step that promises this fraction of f is no crawl, however short it is. */
const BRISK = 0.02;
/** A start is no more than a rounding error if both its size and its effect are below this fraction of the others'. */
const STRAY = 1e-14;

export interface ObjectiveFunctions {
  readonly f: Callback;
  /** `true` where f fills the gradient too. */
  readonly gradient: Callback | true | undefined;
  readonly hessian: Callback | undefined;
  readonly hessianProduct: Callback | undefined;
  /** As the user gave it. */
  readonly hessianPattern?: unknown;
}

export class Objective extends Evaluator {
  readonly curvature: Curvature;
  /** f at the last point that had not grown far beyond the start. It outlasts a change of method. */
  nearValue = NaN;
  private readonly f: UserFunction;
  private readonly gradient: UserDerivative | undefined;
  /** f again, where it gives the gradient with the value. */
  private readonly combined: UserDerivative | undefined;
  /** Stands in for `probe` as the centre of differences, which move `probe` themselves. */
  private readonly neighbour: Iterate | undefined;

  constructor(setting: Setting, functions: ObjectiveFunctions) {
    const { monitor, variables } = setting;
    const { f, gradient } = functions;
    super(setting, 1, gradient ? undefined : 'gradient');
    this.f = { name: 'f', counts: 'function', callback: f };
    if (gradient === true) {
      const counted: Callback = (x, out) => {
        monitor.evaluations.gradient++;
        return f(x, out);
      };
      this.combined = new UserDerivative(
        monitor,
        variables,
        { ...this.f, callback: counted },
        perVariable(variables),
        true,
      );
    } else if (gradient) {
      const user: UserFunction = { name: 'gradient', counts: 'gradient', callback: gradient };
      this.gradient = new UserDerivative(monitor, variables, user, perVariable(variables));
    }
    if (!gradient) this.neighbour = new Iterate(this.workspace, this.n, 1);
    this.curvature = new Curvature(this, functions);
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
  *probeGradient(): Task<Vector> {
    const { probe, neighbour = probe } = this;
    neighbour.x.copyFrom(probe.x);
    if (!this.gradient) yield* this.evaluate(neighbour);
    if (this.gradient || neighbour.value < Infinity) yield* optional(this.computeGradient(neighbour));
    else neighbour.gradient.fill(NaN);
    if (this.bounds) this.limitSlopes(neighbour);
    return neighbour.gradient;
  }

  /** The gradient as a function to differentiate. */
  gradientSampler(): Sampler {
    return { x: this.probe.x, outputCount: this.n, bounds: this.bounds, evaluate: () => this.probeGradient() };
  }

  noise(point: Iterate): number {
    return Number.EPSILON * (Math.abs(point.value) + point.gradient.absoluteDot(point.x));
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

  protected request(point: Iterate): unknown {
    if (this.combined) return this.combined.request(point.x, point.gradient);
    return this.monitor.request(this.f, this.variables.present(point.x.values));
  }

  protected receive(point: Iterate, value: unknown): Vector {
    if (typeof value !== 'number') throw new TypeError(`f must return a number, but returned ${describe(value)}`);
    point.outputs.values[0] = value;
    this.record(point, value);
    return point.outputs;
  }

  protected computeGradient(point: Iterate): Task<unknown> | void {
    if (this.differences) return this.differences.differentiate(point.x, point.outputs, point.gradient);
    const answer = this.gradient?.request(point.x, point.gradient);
    if (answer instanceof Pending) return answer.task;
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
