/**
 * The replaceable parts of the trust-region loop. Per trial the order is: step, f, acceptance, rescue, gradient, model,
 * reference, radius. Parts see the scaled problem only: its variables, values and derivatives.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import type { Operator } from '../../../bindings/steps/operator.js';
import type { StepReport } from '../../../bindings/steps/report.js';
import type { Task, Work } from '../../run/task.js';

/** A part's view of one run. Its tasks call the user's functions, and are counted, limited and awaited as usual. */
export interface Context {
  /** The number of variables. */
  readonly n: number;
  /** f at the current point. */
  readonly value: number;
  /** The gradient at the current point. Do not change it. */
  readonly gradient: Vector;
  /** ‖x‖ at the current point. */
  readonly pointNorm: number;
  /** Reserves n zeros for the length of the run. Call it when the part is built. */
  vector(): Vector;
  /** f(x + multiple·direction), or Infinity where f is not finite. */
  valueAt(direction: Vector, multiple?: number): Task<number>;
  /** out ← the gradient at x + multiple·direction. False if it is not finite. */
  gradientAt(direction: Vector, multiple: number, out: Vector): Task<boolean>;
  /** For an acceptance rule: out ← the gradient at the trial point, which is not computed again. False if not finite. */
  trialGradient(out: Vector): Task<boolean>;
  /** out ← the Hessian at the current point times v, from the user's functions or by differences. */
  hessianProduct(v: Vector, out: Vector): Task<void>;
}

/** The record of one trial. A single one is refilled, so copy what you keep. */
export interface Trial extends Readonly<StepReport> {
  /** The step s. After a rescue it is the step that was taken, while the other figures stay those of the trial. */
  readonly step: Vector;
  /** The radius within which the step was found. */
  readonly radius: number;
  /** gᵀs. */
  readonly slope: number;
  /** f at the trial point; Infinity where f or its gradient is not finite. */
  readonly value: number;
  /** The value that the trial is held against. */
  readonly reference: number;
  /** f before the step, less `value`. */
  readonly decrease: number;
  /** The rounding error to expect in f. It is added to both sides of the ratios. */
  readonly noise: number;
  /** The decrease over the predicted decrease. */
  readonly ratio: number;
  /** The same, with the decrease measured from the reference. */
  readonly referenceRatio: number;
  /** Whether the point has moved, by the step itself or by a rescue. Known from the model's update on. */
  readonly accepted: boolean;
  /** Whether the point has moved by a rescue. */
  readonly rescued: boolean;
  /** The length of the step that a rescue found, over that of the trial. 1 without one. */
  readonly taken: number;
}

/** The quadratic model f + gᵀs + ½sᵀBs around the current point. */
export interface Model {
  /** Forgets the past, at a start or a restart. */
  reset(radius: number): Work<void>;
  /** Follows the step s to the new current point, where the gradient has changed by y. It may not change either. */
  update(s: Vector, y: Vector, trial: Trial): Work<void>;
  /** Called after `reset` and `update`, and again if the derivatives at the point are recomputed. */
  prepare?(): Work<void>;
  /** Called after every trial, with the radius of the next. */
  observe?(trial: Trial, radius: number): void;
  /** out ← Bv, for two different vectors. */
  multiply(v: Vector, out: Vector): Work<void>;
  /** out ← B⁻¹v, for a positive definite model that can do so without a factorization. */
  solve?(v: Vector, out: Vector): void;
  /** @internal B in WebAssembly memory, which lets a whole subproblem be one call. */
  readonly operator?: Operator | undefined;
  /** @internal B where it is a sparse Hessian. Valid after `prepare`. */
  readonly sparse?: CsrMatrix | undefined;
  /** @internal Whether B is the Hessian as a dense matrix, which the scaling may then use too. */
  readonly isHessianMatrix?: boolean;
}

/** Minimizes the model, roughly or exactly, within the region. */
export interface Step {
  /** The costly phase, after each `prepare` of the model. */
  prepare?(): Work<void>;
  /** The cheap phase, once per trial. Writes the step. One that predicts no decrease leads to the test of convergence. */
  solve(radius: number, step: Vector): Work<StepReport>;
  /** Called after every trial, and after `prepare` if the point has moved. */
  observe?(trial: Trial): void;
  /** @internal Whether its steps stay within the bounds. A method whose step does not refuses them. */
  readonly keepsBounds?: boolean;
  /** @internal Called before the point is examined. It may move it by a negligible step, as onto a bound. */
  finish?(): Work<void>;
}

/** The value that a trial is held against. */
export interface Reference {
  /** For the next trial. It is the current f for a monotone rule, and may be higher for others. */
  readonly value: number;
  /** Takes the value at a start or a restart. */
  reset(value: number): void;
  /** Takes the value at a point that was accepted. */
  advance(value: number): void;
  /** Takes the unchanged value after a trial that was rejected. */
  stay?(value: number): void;
}

/** Decides whether a trial becomes the next point. */
export interface Acceptance {
  /** Called at a start or a restart. */
  reset?(): void;
  /** It is not asked about a trial whose value is not finite. */
  accepts(trial: Trial): Work<boolean>;
}

/** Tries to salvage a rejected trial. */
export interface Rescue {
  /** Called at a start or a restart. */
  reset?(): void;
  /** Follows each step s that was taken, with the change y of the gradient. */
  update?(s: Vector, y: Vector): void;
  /** Writes a step to take instead to `out`, or gives false. If the last `valueAt` was there, f is not called again. */
  rescue(trial: Trial, out: Vector): Work<boolean>;
}

/** Sizes the region. */
export interface Radius {
  /** Called at a start or a restart, so it also forgets the past. */
  first(): number;
  /** Called after every trial, with the model already at the new point. Zero says that no step is left to try. */
  next(trial: Trial): Work<number>;
}

/** Builds the model of one run. */
export type ModelPart<M = Model> = (context: Context) => M;
/** Builds the subproblem solver of one run, for its model. */
export type StepPart<M = Model> = (context: Context, model: M) => Step;
/** Builds the reference of one run. */
export type ReferencePart = (context: Context) => Reference;
/** Builds the acceptance rule of one run. */
export type AcceptancePart = (context: Context) => Acceptance;
/** Builds the rescue of one run. */
export type RescuePart<M = Model> = (context: Context, model: M, step: Step) => Rescue;
/** Builds the radius rule of one run. */
export type RadiusPart<M = Model> = (context: Context, model: M) => Radius;
