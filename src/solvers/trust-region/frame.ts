/** The scaled problem that parts work on. A step s moves x by scale∘s, and their f is the user's over `unit`. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Evaluator } from '../../problem/evaluator.js';
import type { Iterate } from '../../problem/iterate.js';
import { Objective } from '../../problem/objective.js';
import { after } from '../../run/stages.js';
import { perform, type Task, type Work } from '../../run/task.js';
import type { Context } from './parts.js';

export class Frame<G extends Evaluator = Evaluator> implements Context {
  readonly n: number;
  readonly scale: Vector;
  unit = 1;
  readonly gradient: Vector;
  private readonly scratch: Vector;
  /** The serial number of the last `valueAt`, while the evaluator's probe is still there. */
  private probed = 0;

  constructor(readonly evaluator: G) {
    this.n = evaluator.n;
    this.scale = this.vector();
    this.gradient = this.vector();
    this.scratch = this.vector();
  }

  get value(): number {
    return this.evaluator.current.value / this.unit;
  }

  get pointNorm(): number {
    this.scratch.setQuotients(this.evaluator.current.x, this.scale);
    return this.scratch.norm();
  }

  vector(): Vector {
    return this.evaluator.workspace.vector(this.n);
  }

  *valueAt(direction: Vector, multiple = 1): Task<number> {
    const work = this.probe(direction, multiple);
    return typeof work === 'number' ? work : yield* work;
  }

  /** The same as `valueAt`, but a task only if f must be waited for. */
  probe(direction: Vector, multiple: number): Work<number> {
    const { probe } = this.evaluator;
    this.place(probe, direction, multiple);
    return after(this.evaluator.evaluateNow(probe), () => {
      this.probed = probe.serial;
      return probe.value / this.unit;
    });
  }

  *gradientAt(direction: Vector, multiple: number, out: Vector): Task<boolean> {
    const { evaluator } = objectiveFrame(this);
    this.probed = 0;
    this.place(evaluator.probe, direction, multiple);
    this.scaleGradient(yield* evaluator.probeGradient(), out);
    return Number.isFinite(out.maxNorm());
  }

  *trialGradient(out: Vector): Task<boolean> {
    const { evaluator } = this;
    if (Number.isNaN(evaluator.trial.optimality)) yield* evaluator.differentiate(evaluator.trial);
    this.scaleGradient(evaluator.trial.gradient, out);
    return Number.isFinite(out.maxNorm());
  }

  hessianProduct(v: Vector, out: Vector): Task<void> {
    return perform(this.multiplyHessian(v, out));
  }

  /** The same as `hessianProduct`, but a task only if a callback must be waited for. */
  multiplyHessian(v: Vector, out: Vector): Work<void> {
    this.probed = 0;
    this.scratch.setProducts(v, this.scale);
    return after(objectiveFrame(this).evaluator.curvature.multiplyNow(this.scratch, out), () =>
      this.scaleGradient(out, out),
    );
  }

  /** Brings `gradient` to the current point. */
  refresh(): void {
    this.scaleGradient(this.evaluator.current.gradient, this.gradient);
  }

  /** Brings `gradient` to the point that a step has reached, and writes how it has changed. */
  refreshWithChange(change: Vector): void {
    const { current, trial } = this.evaluator;
    this.gradient.setScaledWithChange(1 / this.unit, current.gradient, trial.gradient, this.scale, change);
  }

  scaleGradient(gradient: Vector, out: Vector): void {
    out.setProducts(gradient, this.scale);
    if (this.unit !== 1) out.setScaled(1 / this.unit, out);
  }

  /** Makes x + step the evaluator's trial point. It calls f unless the last `valueAt` was there. */
  moveTrial(step: Vector): Work<void> {
    const { evaluator } = this;
    const { trial, probe } = evaluator;
    this.place(trial, step, 1);
    const isKnown = probe.serial === this.probed && this.coincide(trial, probe);
    return isKnown ? trial.moveTo(probe) : evaluator.evaluateNow(trial);
  }

  /** Whether the evaluator's trial point is x + step already. */
  isTrialAt(step: Vector): boolean {
    const { trial, probe } = this.evaluator;
    this.probed = 0;
    this.place(probe, step, 1);
    return this.coincide(trial, probe);
  }

  private place(point: Iterate, direction: Vector, multiple: number): void {
    this.scratch.setProducts(direction, this.scale);
    this.evaluator.place(point, multiple, this.scratch);
  }

  private coincide(a: Iterate, b: Iterate): boolean {
    this.scratch.setCombination(1, a.x, -1, b.x);
    return this.scratch.maxNorm() === 0;
  }
}

/** The frame behind a context of `minimize`, for the library's own parts. */
export function objectiveFrame(context: Context): Frame<Objective> {
  if (context instanceof Frame && context.evaluator instanceof Objective) return context as Frame<Objective>;
  throw new TypeError('A part must be given the context that trustRegion built it with');
}
