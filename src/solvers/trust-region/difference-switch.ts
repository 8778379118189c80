/** When the trust-region loop goes from forward to central differences. With supplied derivatives it never does. */
import { optional, type Task, type Work } from '../../run/task.js';
import { prepare, type State } from './state.js';

/** Steps this short, relative to the variables, are within a hundred forward differences and suffer their error. */
export const SHORT_STEP = 2e-6;

/** Switches before a termination test that forward differences could mislead. Gives nothing if there is no switch. */
export function switchBeforeTest(state: State, isStuck: boolean): Task<void> | undefined {
  const hasSwitched = (isStuck || !forwardSuffices(state)) && state.evaluator.turnCentral();
  return hasSwitched ? redifferentiate(state, isStuck) : undefined;
}

/** Switches once a trial is judged, if its step is short. An accepted point then gets the better gradient. */
export function switchAtShortStep(state: State): void {
  const { evaluator, trial, proposal } = state;
  state.hasSwitchedDifferences =
    proposal.size <= SHORT_STEP && !(trial.accepted && forwardSuffices(state)) && evaluator.turnCentral();
  if (state.hasSwitchedDifferences) evaluator.trial.optimality = NaN;
}

/** After a switch at a rejected trial, the current point needs the better gradient. */
export function completeSwitch(state: State): Work<void> {
  if (state.hasSwitchedDifferences && !state.trial.accepted) return redifferentiate(state, true);
}

function forwardSuffices({ evaluator, proposal, lastSize }: State): boolean {
  return evaluator.forwardSuffices(proposal.size / lastSize, proposal.predictedDecrease);
}

/** @param restoresRadius - Whether to give back the radius that the errors of forward differences have shrunk. */
function* redifferentiate(state: State, restoresRadius: boolean): Task<void> {
  const { evaluator } = state;
  yield* evaluator.differentiate(evaluator.current);
  yield* optional(prepare(state));
  if (restoresRadius) state.radius = Math.max(state.radius || 0, state.firstRadius);
  state.progress.reset();
}
