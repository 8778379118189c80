import type { Gateway } from '../problem/evaluator.js';
import type { Method, Solver } from '../problem/method.js';
import type { Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';

/** Tries a fast method for at most `steps` steps. If that does not settle it, a sturdier one goes on from the best point. */
export function withFallback<G extends Gateway>(fast: Method<G>, sturdy: Method<G>, steps: number): Method<G> {
  return { name: fast.name, create: (gateway) => new Fallback(gateway, fast.create(gateway), sturdy, steps) };
}

class Fallback<G extends Gateway> implements Solver {
  name: string;

  constructor(
    private readonly gateway: G,
    private readonly first: Solver,
    private readonly sturdy: Method<G>,
    private readonly steps: number,
  ) {
    this.name = first.name;
  }

  *run(): Task<Outcome> {
    const { gateway, first } = this;
    const outcome = yield* first.attempt(this.steps);
    if (outcome.status !== 'stalled') return outcome;
    const second = this.sturdy.create(gateway);
    if (second.name !== first.name) this.name = `${first.name}+${second.name}`;
    yield* gateway.returnToBest();
    return yield* second.run();
  }

  attempt(steps: number): Task<Outcome> {
    return this.first.attempt(steps);
  }
}
