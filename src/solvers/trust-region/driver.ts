/**
 * The trust-region loop, written once for minimization, least squares and equations. It is Algorithm 6.1.1 of Conn,
 * Gould and Toint, Trust-Region Methods, with a correction of the step and a rescue of a rejected one.
 */
import type { Evaluator } from '../../problem/evaluator.js';
import type { Solver, Turn } from '../../problem/method.js';
import type { Outcome } from '../../run/outcome.js';
import { after, inOrder, repeat, type Stage } from '../../run/stages.js';
import { optional, type Task, type Work } from '../../run/task.js';
import type { Composition, DrivenModel } from './composition.js';
import { completeSwitch, switchAtShortStep } from './difference-switch.js';
import { Frame } from './frame.js';
import * as stages from './stages.js';
import { createState, prepareModel, prepareStep, reset, type State } from './state.js';
import { SOLVE_AGAIN, Stopping } from './stopping.js';

const TRY_STEP: Stage<State>[] = [
  stages.evaluateTrial,
  stages.computeRatio,
  stages.correctStep,
  stages.judgeTrial,
  stages.rescueTrial,
  switchAtShortStep,
  stages.differentiateTrial,
  moveOrStay,
  stages.updateRadius,
  completeSwitch,
];

const MOVE: Stage<State>[] = [
  stages.moveToTrial,
  stages.updateModel,
  stages.updateReference,
  prepareModel,
  prepareStep,
];

function moveOrStay(state: State): Work<void> {
  return state.trial.accepted ? inOrder(MOVE, state) : state.reference.stay?.(state.frame.value);
}

/** One pass of the loop. It gives an outcome if the descent is over. */
function iterate(state: State, stopping: Stopping, turn: Turn): Work<Outcome | undefined> {
  const verdict = after(stages.solveSubproblem(state), () => stopping.check(turn));
  return after(verdict, (end) => (end === SOLVE_AGAIN ? undefined : (end ?? inOrder(TRY_STEP, state))));
}

export class TrustRegion<G extends Evaluator, M extends DrivenModel> implements Solver {
  private readonly state: State;
  private readonly stopping: Stopping;

  constructor(
    readonly name: string,
    evaluator: G,
    parts: Composition<G, M>,
  ) {
    const frame = new Frame(evaluator);
    const model = parts.model(frame);
    this.state = createState(frame, model, parts);
    this.stopping = new Stopping(this.state, parts.convergence(frame, model));
  }

  *descend(turn: Turn): Task<Outcome> {
    const { state, stopping } = this;
    stopping.begin();
    yield* optional(reset(state));
    return yield* repeat(() => iterate(state, stopping, turn));
  }
}
