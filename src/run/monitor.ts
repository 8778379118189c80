/** Every call of a user's function passes here, to be counted, limited and, in an async run, awaited. */
import { type Callback, isPromise } from '../api/input/checks.js';
import type { Settings } from '../api/input/settings.js';
import type { Evaluations, IterationState } from '../api/types/common.js';
import { ABORTED, beforeFirstAnswer, limitReached, type Outcome, STOPPED_BY_CALLBACK } from './outcome.js';
import type { Task } from './task.js';

/** An async run lets the event loop turn about once per frame. */
const SLICE_MILLISECONDS = 10;
/** It also does so after this many calls, since some edge runtimes stop the clock while code runs. */
const SLICE_CALLS = 10_000;
/** Timers fire at once when asked to wait for longer than this. */
const LONGEST_TIMER = 2 ** 31 - 1;
const ONLY_SYNC = ['nnls', 'checkDerivatives'];

/** Unwinds a run from any depth when a limit is reached. It never reaches a user. */
export class Halt extends Error {
  constructor(readonly outcome: Outcome) {
    super(outcome.message);
  }
}

/** A call whose result the task will give. */
export class Pending {
  constructor(readonly task: Task<unknown>) {}
}

/** A function of the user's, with the name that errors give it and the count that its calls add to. */
export interface UserFunction {
  readonly name: string;
  readonly counts: keyof Evaluations;
  readonly callback: Callback;
}

export class Monitor {
  readonly evaluations: Evaluations = { function: 0, gradient: 0, hessian: 0 };
  iterations = 0;
  /** False until the start has been evaluated: no limit keeps a run from making its first call. */
  private armed = false;
  private stopRequested = false;
  private readonly deadline: number;
  private sliceEnd = 0;
  private sliceCalls = 0;

  constructor(private readonly settings: Settings) {
    const { timeLimit, isAsync } = settings;
    this.deadline = timeLimit === Infinity ? Infinity : performance.now() + timeLimit;
    if (isAsync) this.beginSlice();
  }

  arm(): void {
    this.armed = true;
  }

  *call(user: UserFunction, first: unknown, second?: unknown, third?: unknown): Task<unknown> {
    const answer = this.request(user, first, second, third);
    return answer instanceof Pending ? yield* answer.task : answer;
  }

  /** Makes the same call without a generator. It gives the result itself, or a {@link Pending} if there is anything to wait for. */
  request(user: UserFunction, first: unknown, second?: unknown, third?: unknown): unknown {
    // The pause comes before the call, because another solve may reuse the array that the call returns.
    if (this.settings.isAsync && this.isTurnDue(1)) return new Pending(this.callAfterPause(user, first, second, third));
    return this.invoke(user, first, second, third);
  }

  /** Lets the event loop turn if that is due, after work that is worth this many calls. */
  pause(calls: number): Task<void> | undefined {
    return this.settings.isAsync && this.isTurnDue(calls) ? this.turn() : undefined;
  }

  /** The checkpoint of long kernel loops. It ends the run at the time limit or the signal. */
  readonly checkpoint = (): void => {
    const halt = this.armed && this.interruption();
    if (halt) throw halt;
  };

  /** The end that the signal or the time limit asks for, if either does. */
  interruption(): Halt | undefined {
    if (this.settings.signal?.aborted) return new Halt(ABORTED);
    return this.deadline !== Infinity && performance.now() >= this.deadline ? this.timeIsUp() : undefined;
  }

  /** Ends the run if it may take no further step. */
  checkIterations(): void {
    const { maxIterations } = this.settings;
    if (this.iterations >= maxIterations)
      throw new Halt(limitReached('iteration-limit', 'maxIterations', maxIterations));
  }

  get isObserved(): boolean {
    return this.settings.onIteration !== undefined;
  }

  /** Shows an iteration to the user, who may end the run. */
  *show(state: IterationState<unknown>): Task<void> {
    const { onIteration } = this.settings;
    const result = onIteration?.(state);
    this.stopRequested = (isPromise(result) ? yield this.waitFor('onIteration', result) : result) === 'stop';
    if (this.stopRequested) throw new Halt(STOPPED_BY_CALLBACK);
  }

  private *callAfterPause(user: UserFunction, first: unknown, second: unknown, third: unknown): Task<unknown> {
    yield* this.turn();
    const answer = this.invoke(user, first, second, third);
    return answer instanceof Pending ? yield* answer.task : answer;
  }

  private invoke(user: UserFunction, first: unknown, second: unknown, third: unknown): unknown {
    if (this.armed) this.checkLimits(user.counts);
    this.evaluations[user.counts] = (this.evaluations[user.counts] ?? 0) + 1;
    const { callback } = user;
    const result = third === undefined ? callback(first, second) : callback(first, second, third);
    return isPromise(result) ? new Pending(awaiting(this.waitFor(user.name, result))) : result;
  }

  /** Ends the run if it may make no further call of this kind. */
  checkLimits(counts: keyof Evaluations): void {
    const { signal, maxEvaluations } = this.settings;
    if (this.stopRequested) throw new Halt(STOPPED_BY_CALLBACK);
    if (signal?.aborted) throw new Halt(ABORTED);
    if (counts === 'function' && this.evaluations.function >= maxEvaluations) {
      throw new Halt(limitReached('evaluation-limit', 'maxEvaluations', maxEvaluations));
    }
    if (this.deadline !== Infinity && performance.now() >= this.deadline) throw this.timeIsUp();
  }

  private timeIsUp(): Halt {
    return new Halt(limitReached('time-limit', 'timeLimit', this.settings.timeLimit));
  }

  private isTurnDue(calls: number): boolean {
    return (this.sliceCalls += calls) > SLICE_CALLS || performance.now() > this.sliceEnd;
  }

  private *turn(): Task<void> {
    yield nextTurn();
    this.beginSlice();
  }

  private beginSlice(): void {
    this.sliceEnd = performance.now() + SLICE_MILLISECONDS;
    this.sliceCalls = 0;
  }

  /** The signal and the time limit end the wait too, so that a callback that hangs does not hang the run. */
  private waitFor(name: string, promise: PromiseLike<unknown>): PromiseLike<unknown> {
    const { solver, isAsync, signal } = this.settings;
    if (!isAsync) {
      promise.then(undefined, () => {}); // The error below says it all; an unhandled rejection would end the process.
      const advice = ONLY_SYNC.includes(solver) ? '' : ` Use ${solver}Async.`;
      throw new TypeError(`${name} returned a promise, which ${solver} cannot wait for.${advice}`);
    }
    if (!signal && this.deadline === Infinity) return promise;

    let cleanUp: () => void;
    return new Promise((resolve, reject) => {
      const timers: ReturnType<typeof setTimeout>[] = [];
      const end = (halt: Halt): void => {
        if (this.armed) reject(halt);
        // The start gets one more turn, so that a function that answers at once gives what it gives in a sync run.
        else timers.push(setTimeout(() => reject(new Halt(beforeFirstAnswer(halt.outcome)))));
      };
      const abort = (): void => end(new Halt(ABORTED));
      const remaining = Math.max(this.deadline - performance.now(), 0);
      if (remaining < LONGEST_TIMER) timers.push(setTimeout(() => end(this.timeIsUp()), remaining));
      signal?.addEventListener?.('abort', abort);
      cleanUp = () => {
        for (const timer of timers) clearTimeout(timer);
        signal?.removeEventListener?.('abort', abort);
      };
      promise.then(resolve, reject);
      if (signal?.aborted) abort();
    }).finally(() => cleanUp());
  }
}

function* awaiting(promise: PromiseLike<unknown>): Task<unknown> {
  return yield promise;
}

function nextTurn(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
  return new Promise((resolve) => (setImmediate ?? setTimeout)(resolve));
}
