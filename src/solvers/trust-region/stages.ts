/** The stages of a trust-region iteration, in the order in which the driver runs them. */
import type { Vector } from '../../../bindings/arrays.js';
import { after } from '../../run/stages.js';
import type { Work } from '../../run/task.js';
import type { State } from './state.js';

/** Minimizes the model within the region, and states the step in the units of the frame and of the user. */
export function solveSubproblem({ evaluator, frame, step, trial, proposal, radius }: State): Work<void> {
  return after(step.solve(radius, trial.step), (report) => {
    trial.recordStep(report, radius, frame.gradient);
    proposal.move.setProducts(trial.step, frame.scale);
    proposal.size = proposal.move.sizeRelativeTo(evaluator.current.x, evaluator.typical);
    proposal.predictedDecrease = report.predictedDecrease * frame.unit;
    proposal.onBoundary = report.onBoundary;
    proposal.negativeCurvature = report.negativeCurvature;
  });
}

/** Calls f at the end of the step, unless that is the point that was just rejected. */
export function evaluateTrial({ evaluator, frame, reference, trial, proposal, holdsRejected }: State): Work<void> {
  trial.begin(frame.value, reference.value, evaluator.noise(evaluator.current) / frame.unit);
  if (holdsRejected && frame.isTrialAt(trial.step)) return;
  evaluator.place(evaluator.trial, 1, proposal.move);
  return evaluator.evaluateNow(evaluator.trial);
}

export function computeRatio({ evaluator, frame, trial }: State): void {
  trial.recordValue(evaluator.trial.value / frame.unit);
}

/** Replaces the step by its corrections for as long as they lower f. */
export function correctStep(state: State): Work<void> {
  const { correction, trial } = state;
  if (correction && trial.value < Infinity)
    return after(correction.propose(trial), (step) => tryCorrected(state, step));
}

function tryCorrected(state: State, step: Vector | undefined): Work<void> {
  if (!step) return;
  const { frame, trial, correction } = state;
  return after(frame.probe(step, 1), (value) => {
    if (value >= trial.value) return;
    return after(frame.moveTrial(step), () => {
      trial.step.copyFrom(step);
      trial.recordValue(value);
      return tryCorrected(state, correction?.extend?.(trial));
    });
  });
}

export function judgeTrial({ acceptance, trial }: State): Work<void> {
  if (trial.value === Infinity) return;
  return after(acceptance.accepts(trial), (isAccepted) => {
    trial.accepted = Boolean(isAccepted);
  });
}

/** Lets the rescue find another step in place of a rejected one. */
export function rescueTrial(state: State): Work<void> {
  const { rescue, trial, scratch } = state;
  if (!rescue || trial.accepted) return;
  return after(rescue.rescue(trial, scratch), (isFound) => (isFound ? takeRescued(state, scratch) : undefined));
}

function takeRescued({ evaluator, frame, trial, proposal }: State, step: Vector): Work<void> {
  return after(frame.moveTrial(step), () => {
    trial.taken = step.norm() / trial.step.norm();
    trial.step.copyFrom(step);
    // Whether the derivatives resolve a step is a question about the step that is taken.
    proposal.size *= trial.taken;
    proposal.predictedDecrease *= trial.taken;
    trial.accepted = trial.rescued = evaluator.trial.value < Infinity;
  });
}

/** Finds the gradient at an accepted point, and rejects the point after all if that is not finite. */
export function differentiateTrial(state: State): Work<void> {
  const { evaluator, trial } = state;
  state.holdsRejected = !trial.accepted && !state.reevaluates;
  if (!trial.accepted || Number.isFinite(evaluator.trial.optimality)) return;
  return after(evaluator.differentiateNow(evaluator.trial), (isFinite) => {
    if (!isFinite) trial.invalidate();
  });
}

/** Makes the trial point current, and shows it to the user. */
export function moveToTrial(state: State): Work<void> {
  state.lastSize = state.proposal.size;
  state.evaluator.acceptTrial();
  state.onMove?.();
  return state.evaluator.completeIteration();
}

export function updateModel({ frame, model, rescue, trial, scratch: gradientChange }: State): Work<void> {
  frame.refreshWithChange(gradientChange);
  rescue?.update?.(trial.step, gradientChange);
  return model.update(trial.step, gradientChange, trial);
}

export function updateReference({ frame, reference }: State): void {
  reference.advance(frame.value);
}

/** Sizes the next region, and tells the parts that watch the trials. */
export function updateRadius(state: State): Work<void> {
  const { radiusRule, model, step, progress, trial, proposal } = state;
  return after(radiusRule.next(trial), (radius) => {
    state.radius = radius;
    model.observe?.(trial, radius);
    step.observe?.(trial);
    progress.observe(trial, proposal, radius);
  });
}
