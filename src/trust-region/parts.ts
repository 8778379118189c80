/**
 * The replaceable parts of the trust-region driver.
 *
 * Parts work in scaled variables: a step s moves x by scale∘s, and the gradient that they see is scale∘g. A part
 * that calls the user's functions returns a task; any other returns nothing.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { StepReport } from '../../bindings/steps/report.js';
import type { Gateway } from '../gateway/gateway.js';
import type { Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';

/** What a part is built from, once per run. It reserves its arrays in `gateway.workspace`. */
export interface Context<G extends Gateway = Gateway> {
  readonly gateway: G;
  readonly scale: Vector;
  /** The scaled gradient at the current point. */
  readonly gradient: Vector;
}

/** The record of one trial step. The driver refills a single one. */
export interface Trial extends StepReport {
  readonly step: Vector;
  /** The radius within which the step was found. */
  radius: number;
  /** gᵀs. */
  slope: number;
  /** f at the current point less f at the trial point; −∞ where f or its gradient is not finite. */
  decrease: number;
  /** The decrease over the predicted decrease. */
  ratio: number;
  /** The same, with the decrease measured from the reference value. */
  referenceRatio: number;
  accepted: boolean;
}

/** The quadratic model of f around the current point. */
export interface Model {
  /** Forgets the past, at a start or a restart. */
  reset(radius: number): Task<void> | void;
  /** Follows the step s to the new current point, where the gradient has changed by y. */
  update(s: Vector, y: Vector): Task<void> | void;
}

/** Minimizes the model, roughly or exactly, within the region. */
export interface Step {
  /** The costly phase, once per point and again if the derivatives there are recomputed. */
  prepare(): Task<void> | void;
  /** The cheap phase, once per trial. */
  solve(radius: number, step: Vector): Task<void> | void;
  /** Describes the last step. */
  readonly report: StepReport;
}

/** The value that a trial is held against. */
export interface Reference {
  readonly value: number;
  reset(value: number): void;
  /** Takes the value at a point that was accepted. */
  advance(value: number): void;
}

/** Learns from the value at a trial point, before that is judged. */
export interface Correction {
  /** Gives a step to try as well, if it knows one. The lower of the two is judged against the first one's prediction. */
  propose(trial: Readonly<Trial>): Vector | undefined;
}

export interface Acceptance {
  accepts(trial: Readonly<Trial>): boolean;
}

/** Tries to salvage a rejected trial. */
export interface Rescue {
  /** Gives the multiple of the step to accept, having evaluated `gateway.trial` there, or 0 for none. */
  rescue(trial: Readonly<Trial>, reference: number): Task<number>;
}

export interface Radius {
  first(): number;
  /** Called after every trial, and after the model's update if it was accepted. */
  next(trial: Readonly<Trial>): number;
}

/** Decides when a run is over. It alone may report success. */
export interface Convergence {
  /** The cheap test, for every step that the model proposes: is there perhaps nothing left to gain? */
  isNear(move: Vector, report: StepReport): boolean;
  /**
   * The thorough test of the current point, which may recompute its derivatives. It follows a cheap test that passed,
   * unless the run `isStuck`. Gives `undefined` to go on, which it may not do then.
   */
  examine(isStuck: boolean): Task<Outcome | undefined>;
  /** Ends a run that is on its way to infinity. */
  divergence?(): Outcome | undefined;
}

export interface Parts<G extends Gateway, M extends Model> {
  /** Sets the scale at a start or a restart. Without it the scale is 1. */
  readonly scaling?: (context: Context<G>) => Task<void> | void;
  readonly model: (context: Context<G>) => M;
  readonly step: (context: Context<G>, model: M) => Step;
  readonly correction?: (context: Context<G>, model: M) => Correction;
  readonly reference: () => Reference;
  readonly acceptance: (context: Context<G>) => Acceptance;
  readonly rescue?: (context: Context<G>) => Rescue;
  readonly radius: (context: Context<G>, model: M) => Radius;
  readonly convergence: (context: Context<G>, model: M) => Convergence;
}
