/**
 * Algorithms are generators, so that each is written once for the sync and the async form. A task yields only a
 * promise that it must wait for, and is resumed with its value. A sync run therefore never yields.
 */
export type Task<Result> = Generator<PromiseLike<unknown>, Result, unknown>;

const NOTHING: Iterable<never, void, unknown> = [];

/** Lets `yield*` take the result of a part that is a task only if it calls the user's functions. */
export function optional(task: Task<unknown> | void): Iterable<PromiseLike<unknown>, unknown, unknown> {
  return task ?? NOTHING;
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && typeof (value as Partial<PromiseLike<unknown>> | null)?.then === 'function';
}

export function runSync<Result>(task: Task<Result>): Result {
  return task.next().value as Result;
}

export async function runAsync<Result>(task: Task<Result>): Promise<Result> {
  let state = task.next();
  while (!state.done) {
    let value: unknown;
    try {
      value = await state.value;
    } catch (error) {
      // Thrown inside the task, so that its `finally` blocks run.
      state = task.throw(error);
      continue;
    }
    state = task.next(value);
  }
  return state.value;
}
