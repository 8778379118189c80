/** What the stages of the trust-region loop share: the parts of one run, and the trial that is under way. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Evaluator } from '../../problem/evaluator.js';
import { inOrder, type Stage } from '../../run/stages.js';
import type { Work } from '../../run/task.js';
import type { Proposal } from '../../termination/convergence.js';
import type { Composition, Correction, DrivenModel } from './composition.js';
import type { Frame } from './frame.js';
import type * as Part from './parts.js';
import { Progress } from '../../termination/stalls.js';
import { TrialRecord } from './trial.js';

export interface State {
  readonly evaluator: Evaluator;
  readonly frame: Frame;
  readonly scaling: () => Work<void>;
  readonly model: DrivenModel;
  readonly step: Part.Step;
  readonly correction: Correction | undefined;
  readonly reference: Part.Reference;
  readonly acceptance: Part.Acceptance;
  readonly rescue: Part.Rescue | undefined;
  readonly radiusRule: Part.Radius;
  readonly onMove: (() => void) | undefined;
  /** Whether f is called again at a point that was just rejected. */
  readonly reevaluates: boolean;
  readonly progress: Progress;
  /** The step in the units of the frame, as the parts see it. */
  readonly trial: TrialRecord;
  /** The same step in the user's units. */
  readonly proposal: Proposal;
  /** Holds a rescued step, and then the change of the gradient. */
  readonly scratch: Vector;
  radius: number;
  firstRadius: number;
  /** The size of the last accepted step, relative to the variables. */
  lastSize: number;
  /** Whether the evaluator's trial point is one that was rejected from the current point. */
  holdsRejected: boolean;
  /** Whether the trial under way has caused the switch to central differences. */
  hasSwitchedDifferences: boolean;
}

/** Builds the other parts around a model. */
export function createState<G extends Evaluator, M extends DrivenModel>(
  frame: Frame<G>,
  model: M,
  parts: Composition<G, M>,
): State {
  const step = parts.step(frame, model);
  return {
    evaluator: frame.evaluator,
    frame,
    scaling: () => parts.scaling?.(frame, model),
    model,
    step,
    correction: parts.correction?.(frame, model),
    reference: parts.reference(frame),
    acceptance: parts.acceptance(frame),
    rescue: parts.rescue?.(frame, model, step),
    radiusRule: parts.radius(frame, model),
    onMove: parts.onMove,
    reevaluates: parts.reevaluates ?? false,
    progress: new Progress(frame.evaluator),
    trial: new TrialRecord(frame.vector()),
    proposal: { move: frame.vector(), size: NaN, predictedDecrease: NaN, onBoundary: false, negativeCurvature: false },
    scratch: frame.vector(),
    radius: NaN,
    firstRadius: NaN,
    lastSize: 0,
    holdsRejected: false,
    hasSwitchedDifferences: false,
  };
}

const RESET: Stage<State>[] = [rescale, resetModel, forgetHistory, prepare];
const PREPARE: Stage<State>[] = [refreshFrame, prepareModel, prepareStep];

/** Starts afresh at the current point. */
export function reset(state: State): Work<undefined> {
  return inOrder(RESET, state);
}

/** Brings the parts up to date after the derivatives at the current point were recomputed. */
export function prepare(state: State): Work<undefined> {
  return inOrder(PREPARE, state);
}

export function prepareModel({ model }: State): Work<void> {
  return model.prepare?.();
}

export function prepareStep({ step }: State): Work<void> {
  return step.prepare?.();
}

function rescale({ frame, scaling }: State): Work<void> {
  frame.scale.fill(1);
  frame.unit = 1;
  return scaling();
}

function resetModel(state: State): Work<void> {
  state.frame.refresh();
  state.radius = state.firstRadius = state.radiusRule.first();
  return state.model.reset(state.radius);
}

function forgetHistory(state: State): void {
  state.reference.reset(state.frame.value);
  state.acceptance.reset?.();
  state.rescue?.reset?.();
  state.progress.reset();
  state.lastSize = 0;
}

function refreshFrame(state: State): void {
  state.holdsRejected = false;
  state.frame.refresh();
}
