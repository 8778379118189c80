/** What every front door does: read the common input, run a method, and report on the point that comes back. */
import type { Binary } from '../../bindings/instance.js';
import { Workspace } from '../../bindings/workspace.js';
import { blameDerivatives } from '../derivatives/check/blame.js';
import type { Evaluator } from '../problem/evaluator.js';
import type { Inset, Setting } from '../problem/setting.js';
import type { Iterate } from '../problem/iterate.js';
import { evaluatorOf, type Problem, type Reformulation } from '../problem/method.js';
import { feasibleStart } from '../problem/start.js';
import { readBounds } from './input/bounds.js';
import type { Fields } from './input/checks.js';
import { readSettings } from './input/settings.js';
import { readStart } from './input/variables.js';
import { Halt, Monitor } from '../run/monitor.js';
import type { Outcome } from '../run/outcome.js';
import { optional, type Task, type Work } from '../run/task.js';
import { Runner } from '../strategy/runner.js';
import type { Plan } from '../strategy/schedule.js';
import type { CommonResult } from './types/common.js';

/** The caller must release the workspace. */
export function readSetting(
  solver: string,
  isAsync: boolean,
  start: unknown,
  options: Fields,
  binary: Binary,
  inset?: Inset,
): Setting {
  const variables = readStart(start);
  const settings = readSettings(solver, isAsync, options, variables.count);
  const bounds = readBounds(options, variables);
  const workspace = new Workspace(binary);
  const monitor = new Monitor(settings);
  if (isAsync) workspace.releaseWhenCollected();
  return {
    workspace,
    monitor,
    variables,
    bounds,
    tolerance: settings.tolerance,
    inset,
  };
}

/**
 * Gives the verified point after a success, and the best one seen after any other end.
 * @param survey - Learns at the start what the method must know to reserve its memory. Without it the method is
 *   created first, so that a problem that it cannot take is refused before any call.
 */
export function* solve<G extends Evaluator | Reformulation>(
  problem: G,
  plan: Plan<G>,
  survey?: () => Work<void>,
): Task<{ point: Iterate; common: CommonResult; details: object | undefined }> {
  const evaluator = evaluatorOf(problem);
  const { monitor, workspace } = evaluator;
  let runner = survey ? undefined : new Runner(problem, plan);
  workspace.commit();
  let outcome: Outcome;
  workspace.budget.checkpoint = monitor.checkpoint;
  try {
    yield* problem.begin('create' in plan && plan.defersDerivatives && !survey);
    if (survey) yield* optional(survey());
    runner ??= new Runner(problem, plan);
    outcome = yield* runner.run();
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
    outcome = error.outcome;
  } finally {
    workspace.budget.checkpoint = undefined;
  }

  if (outcome.status === 'stalled') outcome = yield* blameDerivatives(evaluator, outcome, problem);
  const { status, message } = outcome;
  const success = status === 'converged';
  if (Number.isNaN(evaluator.startValue)) standAtStart(evaluator, problem.best);
  else if (!success) yield* differentiateBest(problem, runner?.first.details !== undefined);
  const evaluations = { ...monitor.evaluations };
  const name = runner?.name ?? plan.name;
  const common = { success, status, message, method: name, iterations: monitor.iterations, evaluations };
  const point = success ? problem.solution() : problem.best;
  return { point, common, details: runner?.first.details?.(point, outcome) };
}

/** Makes the start the best point of a run that ended before any value was known. */
function standAtStart(evaluator: Evaluator, best: Iterate): void {
  best.x.values.set(feasibleStart(evaluator));
  best.plain.fill(NaN);
  best.outputs.fill(NaN);
  best.value = NaN;
}

/** Finds the gradient at the best point, if the limits allow, and it is not known or the method's details need all derivatives. */
function* differentiateBest(problem: Problem, isNeeded: boolean): Task<void> {
  if (!isNeeded && !Number.isNaN(problem.best.optimality)) return;
  try {
    yield* problem.returnToBest();
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
  }
}
