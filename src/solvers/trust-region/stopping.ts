/** The stage of the trust-region loop that decides whether a descent is over. Only it consults the termination test. */
import type { Turn } from '../../problem/method.js';
import { OUT_OF_BUDGET, type Outcome } from '../../run/outcome.js';
import { optional, type Task, type Work } from '../../run/task.js';
import type { Convergence } from '../../termination/convergence.js';
import { switchBeforeTest } from './difference-switch.js';
import { prepare, reset, type State } from './state.js';

/** Says that the model or the derivatives have changed, so that the subproblem must be solved again. */
export const SOLVE_AGAIN = 'solve again';

type Verdict = Outcome | typeof SOLVE_AGAIN;

export class Stopping {
  /** Whether the termination test has refused the current point since the last trial. */
  private wasRefused = false;

  constructor(
    private readonly state: State,
    private readonly convergence: Convergence,
  ) {}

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
    const { state } = this;
    const switching = switchBeforeTest(state, isStuck);
    if (switching) {
      yield* switching;
      return SOLVE_AGAIN;
    }
    yield* optional(state.step.finish?.());
    const verdict = yield* this.convergence.examine(isStuck);
    if (typeof verdict === 'object') return verdict;
    this.wasRefused = verdict === 'continue';
    yield* optional(this.wasRefused ? prepare(state) : reset(state));
    return SOLVE_AGAIN;
  }

  private *examineLastPoint(): Task<Outcome> {
    const verdict = yield* this.convergence.examine(true);
    return typeof verdict === 'object' && verdict.status === 'converged' ? verdict : OUT_OF_BUDGET;
  }
}
