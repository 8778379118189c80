/** The scaled problem that parts work on. A step s moves x by scale∘s, and their f is the user's over `unit`. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Gateway } from '../../problem/evaluator.js';
import type { Iterate } from '../../problem/iterate.js';
import { Objective } from '../../problem/objective.js';
import type { Task } from '../../run/task.js';
import type { Context } from './parts.js';

export class Frame<G extends Gateway = Gateway> implements Context {
  readonly n: number;
  readonly scale: Vector;
  unit = 1;
  readonly gradient: Vector;
  private readonly scratch: Vector;
  /** The serial number of the last `valueAt`, while the gateway's probe is still there. */
  private probed = 0;

  constructor(readonly gateway: G) {
    this.n = gateway.n;
    this.scale = this.vector();
    this.gradient = this.vector();
    this.scratch = this.vector();
  }

  get value(): number {
    return this.gateway.current.value / this.unit;
  }

  get pointNorm(): number {
    this.scratch.setQuotients(this.gateway.current.x, this.scale);
    return this.scratch.norm();
  }

  vector(): Vector {
    return this.gateway.workspace.vector(this.n);
  }

  *valueAt(direction: Vector, multiple = 1): Task<number> {
    const { probe } = this.gateway;
    this.place(probe, direction, multiple);
    yield* this.gateway.evaluate(probe);
    this.probed = probe.serial;
    return probe.value / this.unit;
  }

  *gradientAt(direction: Vector, multiple: number, out: Vector): Task<boolean> {
    const { gateway } = objectiveFrame(this);
    this.probed = 0;
    this.place(gateway.probe, direction, multiple);
    this.scaleGradient(yield* gateway.probeGradient(), out);
    return Number.isFinite(out.maxNorm());
  }

  *trialGradient(out: Vector): Task<boolean> {
    const { gateway } = this;
    if (Number.isNaN(gateway.trial.optimality)) yield* gateway.differentiate(gateway.trial);
    this.scaleGradient(gateway.trial.gradient, out);
    return Number.isFinite(out.maxNorm());
  }

  *hessianProduct(v: Vector, out: Vector): Task<void> {
    this.probed = 0;
    this.scratch.setProducts(v, this.scale);
    yield* objectiveFrame(this).gateway.curvature.multiply(this.scratch, out);
    this.scaleGradient(out, out);
  }

  /** Brings `gradient` to the current point. */
  refresh(): void {
    this.scaleGradient(this.gateway.current.gradient, this.gradient);
  }

  /** The same after a step, with the change of the gradient since the point that was left. */
  refreshWithChange(change: Vector): void {
    const { current, trial } = this.gateway;
    this.gradient.setScaledWithChange(1 / this.unit, current.gradient, trial.gradient, this.scale, change);
  }

  scaleGradient(gradient: Vector, out: Vector): void {
    out.setProducts(gradient, this.scale);
    if (this.unit !== 1) out.setScaled(1 / this.unit, out);
  }

  /** Makes x + step the gateway's trial point. It calls f unless the last `valueAt` was there. */
  *moveTrial(step: Vector): Task<void> {
    const { gateway } = this;
    const { trial, probe } = gateway;
    this.place(trial, step, 1);
    if (probe.serial === this.probed && this.coincide(trial, probe)) trial.moveTo(probe);
    else yield* gateway.evaluate(trial);
  }

  /** Whether the gateway's trial point is x + step already. */
  isTrialAt(step: Vector): boolean {
    const { trial, probe } = this.gateway;
    this.probed = 0;
    this.place(probe, step, 1);
    return this.coincide(trial, probe);
  }

  private place(point: Iterate, direction: Vector, multiple: number): void {
    this.scratch.setProducts(direction, this.scale);
    this.gateway.place(point, multiple, this.scratch);
  }

  private coincide(a: Iterate, b: Iterate): boolean {
    this.scratch.setCombination(1, a.x, -1, b.x);
    return this.scratch.maxNorm() === 0;
  }
}

/** The frame behind a context of `minimize`, for the library's own parts. */
export function objectiveFrame(context: Context): Frame<Objective> {
  if (context instanceof Frame && context.gateway instanceof Objective) return context as Frame<Objective>;
  throw new TypeError('A part must be given the context that trustRegion built it with');
}
