/**
 * Runs a long kernel in slices for a caller that is a task, so that an async run can let the event loop turn between
 * them. A caller that is no task uses `Budget.finish`, which keeps the same limits but never yields.
 */
import { type Budget, type Resumable, SLICE_WORK } from '../../bindings/budget.js';
import type { Monitor } from './monitor.js';
import { optional, type Task, type Work } from './task.js';

/** Where the clock stands still while code runs, a slice counts as this many calls toward the next turn. */
const CALLS_PER_SLICE = 2500;
/** The figures of a run that has reached a limit may take this many more slices, which is some tens of milliseconds. */
const SLICES_OF_GRACE = 8;

interface Run {
  readonly workspace: { readonly budget: Budget };
  readonly monitor: Monitor;
}

/** Runs a kernel to its end, or to a limit of the run. A task comes back only if one slice was not enough. */
export function finishKernel(run: Run, kernel: Resumable): Task<void> | undefined {
  return run.workspace.budget.advance(kernel) ? undefined : resume(run, kernel);
}

/** The same for the kernel of a step, which gives the report of its solver. */
export function finishStep<Report>(run: Run, kernel: Resumable, solver: { readonly report: Report }): Work<Report> {
  const rest = finishKernel(run, kernel);
  return rest ? reportAfter(rest, solver) : solver.report;
}

/** Whether figures that take at least this much work are worth beginning after the run. */
export function canAffordAfterRun({ monitor }: Run, work: number): boolean {
  return work <= SLICES_OF_GRACE * SLICE_WORK || !monitor.interruption();
}

/** Runs a kernel that computes figures of the result. False if it was given up for the time limit or the signal. */
export function* finishAfterRun({ workspace: { budget }, monitor }: Run, kernel: Resumable): Task<boolean> {
  for (let slices = 1; !budget.advance(kernel); slices++) {
    yield* optional(monitor.pause(CALLS_PER_SLICE));
    budget.renew();
    if (slices > SLICES_OF_GRACE && monitor.interruption()) return false;
  }
  return true;
}

function* reportAfter<Report>(task: Task<void>, solver: { readonly report: Report }): Task<Report> {
  yield* task;
  return solver.report;
}

function* resume({ workspace: { budget }, monitor }: Run, kernel: Resumable): Task<void> {
  do {
    yield* optional(monitor.pause(CALLS_PER_SLICE));
    budget.renew();
  } while (!budget.advance(kernel));
}
