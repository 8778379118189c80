/** The stage of the trust-region loop that decides whether a descent is over. Only it consults the termination test. */
import { Sizes } from '../../problem/sizes.js';
import { NO_PROGRESS, type Outcome } from '../../run/outcome.js';
import { optional, type Task, type Work } from '../../run/task.js';
import type { Convergence } from './composition.js';
import { switchBeforeTest } from './difference-switch.js';
import { prepare, reset, type State } from './state.js';

/** Says that the model or the derivatives have changed, so that the subproblem must be solved again. */
export const SOLVE_AGAIN = 'solve again';

type Verdict = Outcome | typeof SOLVE_AGAIN;

export class Stopping {
  private readonly sizes: Sizes;
  private lastIteration = Infinity;
  /** Whether the termination test has refused the current point since the last trial. */
  private wasRefused = false;

  constructor(
    private readonly state: State,
    private readonly convergence: Convergence,
  ) {
    this.sizes = new Sizes(state.evaluator);
  }

  begin(lastIteration: number): void {
    this.lastIteration = lastIteration;
    this.wasRefused = false;
  }

  /** Looks at the step that the model proposes. Gives nothing if that step is to be tried. */
  check(): Work<Verdict | undefined> {
    const { convergence } = this;
    const { evaluator, progress, proposal } = this.state;
    const isStuck = progress.isStuck || !(proposal.predictedDecrease > 0);
    const divergence = convergence.divergence?.();
    if (divergence) return divergence;
    if (isStuck || (!this.wasRefused && convergence.isNear(proposal))) return this.examine(isStuck);
    if (evaluator.monitor.iterations >= this.lastIteration) return NO_PROGRESS;
    evaluator.monitor.checkIterations();
    this.wasRefused = false;
    return undefined;
  }

  private *examine(isStuck: boolean): Task<Verdict> {
    const { state, sizes } = this;
    const switching = switchBeforeTest(state, isStuck);
    if (switching) {
      yield* switching;
      return SOLVE_AGAIN;
    }
    yield* optional(state.step.finish?.());
    const outcome = yield* this.convergence.examine(isStuck);
    const isEnd = outcome ? outcome.status !== 'unbounded' : isStuck;
    const tiny = isEnd && sizes.findTiny(outcome?.status === 'converged' && state.proposal.move);
    if (tiny && (yield* sizes.shrink(tiny))) {
      yield* optional(reset(state));
      return SOLVE_AGAIN;
    }
    if (outcome || isStuck || this.lastIteration < Infinity) return outcome ?? NO_PROGRESS;
    yield* optional(prepare(state));
    this.wasRefused = true;
    return SOLVE_AGAIN;
  }
}
