/** The stage of the trust-region loop that decides whether a descent is over. Only it consults the termination test. */
import type { Turn } from '../../problem/method.js';
import { Sizes } from '../../problem/sizes.js';
import { NO_PROGRESS, OUT_OF_BUDGET, type Outcome } from '../../run/outcome.js';
import { optional, type Task, type Work } from '../../run/task.js';
import type { Convergence } from './composition.js';
import { switchBeforeTest } from './difference-switch.js';
import { prepare, reset, type State } from './state.js';

/** Says that the model or the derivatives have changed, so that the subproblem must be solved again. */
export const SOLVE_AGAIN = 'solve again';

type Verdict = Outcome | typeof SOLVE_AGAIN;

export class Stopping {
  private readonly sizes: Sizes;
  /** Whether the termination test has refused the current point since the last trial. */
  private wasRefused = false;

  constructor(
    private readonly state: State,
    private readonly convergence: Convergence,
  ) {
    this.sizes = new Sizes(state.evaluator);
  }

  begin(): void {
    this.wasRefused = false;
  }

  /** Looks at the step that the model proposes. Gives nothing if that step is to be tried. */
  check({ budget, testsAtEnd }: Turn): Work<Verdict | undefined> {
    const { convergence } = this;
    const { evaluator, progress, proposal, correction } = this.state;
    const isStuck = progress.isStuck || !(proposal.predictedDecrease > 0);
    const end = convergence.divergence?.() ?? correction?.interruption?.();
    if (end) return end;
    if (isStuck || (!this.wasRefused && convergence.isNear(proposal))) return this.examine(isStuck);
    if (budget.isSpent) return testsAtEnd ? this.examineLastPoint() : OUT_OF_BUDGET;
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
    if (outcome || isStuck) return outcome ?? NO_PROGRESS;
    yield* optional(prepare(state));
    this.wasRefused = true;
    return SOLVE_AGAIN;
  }

  private *examineLastPoint(): Task<Outcome> {
    const outcome = yield* this.convergence.examine(true);
    return outcome?.status === 'converged' ? outcome : OUT_OF_BUDGET;
  }
}
