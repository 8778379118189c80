/**
 * Chains pieces of {@link Work} with plain calls. A piece that is a task is run at once, and only if it has to wait
 * does the rest of the chain become a task too. So a sync run has no generators but those of the pieces themselves.
 */
import { eagerly, isTask, type Task, type Work } from './task.js';

/** One step of an algorithm. Its result is ignored. */
export type Stage<State> = (state: State) => Work<unknown>;

/** Passes the result of `work` to `next`. */
export function after<Value, Result>(work: Work<Value>, next: (value: Value) => Work<Result>): Work<Result> {
  if (!isTask(work)) return next(work);
  const begun = eagerly(work);
  return isTask(begun) ? afterWaiting(begun, next) : next(begun);
}

/** Runs the stages one after another. */
export function inOrder<State>(stages: readonly Stage<State>[], state: State, from = 0): Work<undefined> {
  for (let i = from; i < stages.length; i++) {
    const work = stages[i](state);
    if (isTask(work)) return inOrderAfter(work, stages, state, i + 1);
  }
  return undefined;
}

/** Runs `body` for each index below `count`. */
export function times(count: number, body: (index: number) => Work<unknown>): Work<void> {
  for (let i = 0; i < count; i++) {
    const work = body(i);
    if (isTask(work)) return finishTimes(work, count, body, i + 1);
  }
}

function* finishTimes(
  task: Task<unknown>,
  count: number,
  body: (index: number) => Work<unknown>,
  from: number,
): Task<void> {
  yield* task;
  for (let i = from; i < count; i++) {
    const work = body(i);
    if (isTask(work)) yield* work;
  }
}

/** Runs `body` until it gives a result. The whole loop costs one generator. */
export function* repeat<Result>(body: () => Work<Result | undefined>): Task<Result> {
  for (;;) {
    const work = body();
    const result = isTask(work) ? yield* work : work;
    if (result !== undefined) return result;
  }
}

/** It stands apart because a closure in the loop of `inOrder` would cost an allocation for every stage. */
function inOrderAfter<State>(
  task: Task<unknown>,
  stages: readonly Stage<State>[],
  state: State,
  from: number,
): Work<undefined> {
  return after(task, () => inOrder(stages, state, from));
}

function* afterWaiting<Value, Result>(task: Task<Value>, next: (value: Value) => Work<Result>): Task<Result> {
  const work = next(yield* task);
  return isTask(work) ? yield* work : work;
}
