/**
 * Carries out a schedule. A solver only descends, once. Restarts, and the handing over from one method to the next,
 * happen here and nowhere else.
 */
import type { Evaluator } from '../problem/evaluator.js';
import { evaluatorOf, type Method, type Reformulation, type Solver } from '../problem/method.js';
import { feasibleStart } from '../problem/start.js';
import { Budget } from '../run/budget.js';
import { NO_PROGRESS, OUT_OF_BUDGET, type Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import { alone, type History, type Plan, type Schedule, type Stage } from './schedule.js';

/** The most restarts in one stage. At a kink every one of them gains a little. */
const MOST_RESTARTS = 12;
/** One value is clearly below another if they differ by this many rounding errors. */
const CLEAR_DECREASE = 1e4;

export class Runner<G extends Evaluator | Reformulation> {
  /** The solver of the first stage, whose details the result gives. */
  readonly first: Solver;
  private readonly evaluator: Evaluator;
  private readonly schedule: Schedule<G>;
  /** In the order of their first turns. Memory is reserved only for the methods that get one. */
  private readonly solvers = new Map<Method<G>, Solver>();
  private history: History = { verdict: undefined, valueRatio: 1 };
  /** Whether the current point is the end of a stage that failed to improve on an earlier one. */
  private isAstray = false;

  /** Creates the first solver, which may refuse the problem. It calls no user's function. */
  constructor(
    private readonly problem: G,
    plan: Plan<G>,
  ) {
    this.evaluator = evaluatorOf(problem);
    this.schedule = 'schedule' in plan ? plan.schedule(problem) : alone(plan);
    this.first = this.solverOf(this.schedule[0].method);
  }

  /** What `result.method` says: the methods that have had a turn. */
  get name(): string {
    if (this.solvers.size === 1) return this.first.name;
    return [...new Set(Array.from(this.solvers.values(), ({ name }) => name))].join('+');
  }

  /** Runs from the start, which the evaluator has evaluated, to the end. */
  *run(): Task<Outcome> {
    yield* this.runInOrder(this.schedule);
    if (this.isAstray) yield* this.problem.returnToBest();
    return this.history.verdict ?? NO_PROGRESS;
  }

  private *runInOrder(schedule: Schedule<G>): Task<void> {
    for (const entry of schedule) {
      let isDue = entry.when?.(this.history) ?? true;
      while (isDue) {
        yield* 'stages' in entry ? this.runInOrder(entry.stages) : this.runStage(entry);
        const { verdict } = this.history;
        if (verdict && verdict.status !== 'stalled') return;
        isDue = entry.repeat?.(this.history) ?? false;
      }
    }
  }

  private *runStage(stage: Stage<G>): Task<void> {
    const { problem, evaluator } = this;
    const { verdict } = this.history;
    const before = problem.best.value;
    if (stage.from !== 'current' && !(yield* this.goTo(stage))) {
      this.history = { verdict, valueRatio: 1 };
      return;
    }
    // A stage that starts over is behind the best point, and until it overtakes that it has nothing to say about it.
    const startsBehind = verdict !== undefined && stage.from !== 'best' && stage.from !== 'current';
    const outcome = yield* this.descendWithRestarts(stage, startsBehind);
    const hasFailed =
      outcome.status === 'stalled' || (stage.mustOvertake === true && this.isClearlyAboveBest(evaluator.current.value));
    this.isAstray = startsBehind && problem.best.value >= before && hasFailed;
    this.history = { verdict: this.isAstray ? verdict : outcome, valueRatio: problem.best.value / before };
  }

  /**
   * A method that stalls starts afresh from the best point if the termination test has found a lower point than the one
   * that it tested. A stage with a budget gives way at any other stall. One without also restarts for as long as that
   * improves the best point, and once in any case, since the test may have made the derivatives more accurate.
   */
  private *descendWithRestarts(stage: Stage<G>, startsBehind: boolean): Task<Outcome> {
    const { problem, evaluator } = this;
    const solver = this.solverOf(stage.method);
    const budget = new Budget(evaluator.monitor, stage.budget);
    for (let restarts = 0; ; restarts++) {
      const before = problem.best.value;
      const ownTest = solver.watchBest?.();
      const outcome = yield* solver.descend({ budget, isRestart: restarts > 0, testsAtEnd: Boolean(stage.whenSpent) });
      if (outcome === OUT_OF_BUDGET) return stage.whenSpent ?? outcome;
      if (outcome.status !== 'stalled' || outcome.isInterruption || solver.isExhaustive) return outcome;
      const hasImproved = ownTest?.() ?? this.isClearlyAboveBest(before);
      const persists = !stage.budget && (hasImproved || (restarts === 0 && !startsBehind)) && restarts < MOST_RESTARTS;
      // Each variable may have a saddle or a plateau of its own to leave.
      const hasWayOut = hasImproved && this.hasFoundLowerPoint() && restarts < MOST_RESTARTS + evaluator.n;
      if (!(persists || hasWayOut) || !(yield* problem.returnToBest())) return outcome;
    }
  }

  /** An older best point does not count, since a nonmonotone method has been there already. */
  private hasFoundLowerPoint(): boolean {
    const { current } = this.evaluator;
    return this.problem.best.serial > current.serial && this.isClearlyAboveBest(current.value);
  }

  /** The rounding error is that of the current point, since the gradient at the best one may not be known. */
  private isClearlyAboveBest(value: number): boolean {
    const { problem, evaluator } = this;
    return value - problem.best.value > CLEAR_DECREASE * evaluator.noise(evaluator.current);
  }

  /** Makes the stage's first point current. False if there is none, or if the problem is not finite there. */
  private *goTo({ from, method }: Stage<G>): Task<boolean> {
    const { problem, evaluator } = this;
    if (from === 'best') {
      // If the gradient at the best point is not finite, the current one serves.
      yield* problem.returnToBest();
      return true;
    }
    const { variables, bounds, current, trial, inset } = evaluator;
    const x = typeof from === 'function' ? from() : feasibleStart({ variables, bounds, inset: method.inset ?? inset });
    if (!x) return false;
    if (this.history.verdict) evaluator.forgetScale();
    // A start that is a root on a bound is not left for the sake of an interior method.
    else if (current.value === 0 || x.every((entry, i) => entry === current.x.values[i])) return true;
    trial.x.values.set(x);
    yield* problem.evaluate(trial);
    if (!(trial.value < Infinity && (yield* problem.differentiate(trial)))) return false;
    evaluator.acceptTrial();
    return true;
  }

  private solverOf(method: Method<G>): Solver {
    const solver = this.solvers.get(method) ?? method.create(this.problem);
    this.solvers.set(method, solver);
    return solver;
  }
}
