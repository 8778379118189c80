/**
 * Methods for equations that take turns. A minimum of ‖F‖ that is no root traps every method that reaches it, but
 * another method takes another path from the start, and may pass it by.
 */
import { RootTest } from '../termination/root.js';
import type { Iterate } from '../problem/iterate.js';
import type { Method, Solver } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { feasibleStart } from '../problem/start.js';
import { GaussNewtonModel } from '../solvers/trust-region/residuals/gauss-newton.js';
import type { Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import { HELPFUL_DECREASE } from '../solvers/trust-region/driver.js';

/** A method that needs more steps than this is creeping along a valley, and its progress is reviewed. */
const ROUND = 100;
/** A round must leave at most this fraction of ‖F‖ while other methods wait for their turn. */
const BRISK = 0.5;
/** The same once none is left. At this rate a thousand steps gain a tenth. */
const SLOW = 0.99;
/** How often a run goes on from a barely lower point that the examination of a stall has found. */
const MOST_ESCAPES = 3;

const CREEPING: Outcome = {
  status: 'stalled',
  message:
    `The residual norm hardly fell in ${ROUND} steps, and the returned point is not a root. Try another start, ` +
    'check any Jacobian that you supplied, or use leastSquares if the system may have no solution.',
};

/**
 * Gives each of `contenders` a round from the start. Whenever one stalls at the best point so far, `finisher` goes on
 * from there while ‖F‖ falls. So the verdict on a failure is always that of the finisher, on the point that comes back.
 */
export function relay(contenders: Method<Residuals>[], finisher: Method<Residuals>): Method<Residuals> {
  return { name: contenders[0].name, create: (evaluator) => new Relay(evaluator, contenders, finisher) };
}

class Relay implements Solver {
  /** In the order of their first turns. */
  private readonly solvers = new Map<Method<Residuals>, Solver>();

  constructor(
    private readonly evaluator: Residuals,
    private readonly contenders: Method<Residuals>[],
    private readonly finisher: Method<Residuals>,
  ) {
    this.solverOf(contenders[0]);
  }

  get name(): string {
    return [...new Set(Array.from(this.solvers.values(), ({ name }) => name))].join('+');
  }

  *run(): Task<Outcome> {
    const { evaluator } = this;
    let verdict: Outcome | undefined;
    for (const contender of this.contenders) {
      const before = evaluator.best.value;
      if (!(yield* this.goToStart(contender, verdict !== undefined))) continue;
      const outcome = yield* this.solverOf(contender).attempt(ROUND);
      if (outcome.status !== 'stalled') return outcome;
      if (verdict && !this.hasFallen(before, SLOW)) continue;
      verdict = yield* this.finish(BRISK);
      if (verdict.status !== 'stalled') return verdict;
    }
    if (!verdict || verdict === CREEPING) return yield* this.finish(SLOW);
    // The details describe the current point.
    yield* evaluator.returnToBest();
    return verdict;
  }

  /** Those of the first method. */
  details(point: Iterate, outcome: Outcome): object {
    return this.solverOf(this.contenders[0]).details?.(point, outcome) ?? {};
  }

  attempt(steps: number): Task<Outcome> {
    return this.solverOf(this.contenders[0]).attempt(steps);
  }

  private *finish(share: number): Task<Outcome> {
    const { evaluator } = this;
    const { monitor, best } = evaluator;
    for (let escapes = 0; ;) {
      yield* evaluator.returnToBest();
      const [before, lastStep] = [best.value, monitor.iterations + ROUND];
      const outcome = yield* this.solverOf(this.finisher).attempt(ROUND);
      if (outcome.status !== 'stalled') return outcome;
      if (this.hasFallen(before, share)) continue;
      if (monitor.iterations >= lastStep) return yield* this.judgeCreeping();
      const hasWayOut = evaluator.current.value - best.value > HELPFUL_DECREASE * evaluator.noise(evaluator.current);
      if (!hasWayOut || escapes++ === MOST_ESCAPES) return outcome;
    }
  }

  /** The last digits of a singular root may come as slowly as the approach to a minimum that is none. */
  private *judgeCreeping(): Task<Outcome> {
    const model = new GaussNewtonModel(this.evaluator);
    const test = new RootTest(model);
    yield* model.reset();
    const outcome = yield* test.examine(true);
    return outcome.status === 'converged' ? outcome : CREEPING;
  }

  private hasFallen(from: number, share: number): boolean {
    return this.evaluator.best.value < share ** 2 * from;
  }

  /** Goes to the start, or beside it if the method keeps off the bounds. False if F or J is not finite there. */
  private *goToStart({ inset }: Method<Residuals>, hasLeft: boolean): Task<boolean> {
    const { evaluator } = this;
    const { variables, bounds, current } = evaluator;
    const start = feasibleStart({ variables, bounds, inset });
    if (hasLeft) evaluator.differences?.forget();
    else if (current.value === 0 || start.every((x, i) => x === current.x.values[i])) return true;
    evaluator.trial.x.values.set(start);
    yield* evaluator.evaluate(evaluator.trial);
    if (!(evaluator.trial.value < Infinity && (yield* evaluator.differentiate(evaluator.trial)))) return false;
    evaluator.acceptTrial();
    return true;
  }

  /** Memory is reserved only for the methods that get a turn. */
  private solverOf(method: Method<Residuals>): Solver {
    const solver = this.solvers.get(method) ?? method.create(this.evaluator);
    this.solvers.set(method, solver);
    return solver;
  }
}
