/**
 * Algorithms are generators, or chains of the stages in `stages.ts`, so that each is written once for the sync and the
 * async form. A task yields only a promise that it must wait for, and is resumed with its value. A sync run therefore
 * never yields.
 */
export type Task<Result> = Generator<PromiseLike<unknown>, Result, unknown>;

/** A result, or a task that gives it. A part need be a generator only if it calls the user's functions. */
export type Work<Result> = Task<Result> | Result;

const NOTHING: Iterable<never, void, unknown> = [];

/** @internal Lets `yield*` take work that has no result. */
export function optional(work: Work<unknown>): Iterable<PromiseLike<unknown>, unknown, unknown> {
  return isTask(work) ? work : NOTHING;
}

/** @internal */
export function isTask<Result>(work: Work<Result>): work is Task<Result> {
  return typeof work === 'object' && typeof (work as Partial<Task<Result>> | null)?.next === 'function';
}

/** @internal Lets `yield*` take any work. It costs a generator, which a hot path avoids with `isTask`. */
export function* perform<Result>(work: Work<Result>): Task<Result> {
  return isTask(work) ? yield* work : work;
}

/** @internal Starts a task, and gives its result in its place if it has nothing to wait for. */
export function eagerly<Result>(task: Task<Result>): Work<Result> {
  const state = task.next();
  return state.done ? state.value : resume(task, state);
}

function* resume<Result>(task: Task<Result>, state: IteratorResult<PromiseLike<unknown>, Result>): Task<Result> {
  while (!state.done) {
    let value: unknown;
    try {
      value = yield state.value;
    } catch (error) {
      state = task.throw(error);
      continue;
    }
    state = task.next(value);
  }
  return state.value;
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
