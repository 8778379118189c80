import type { Evaluator } from '../problem/evaluator.js';
import type { Method, Solver } from '../problem/method.js';
import type { Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';

/** Tries a fast method for at most `steps` steps. If that does not settle it, a sturdier one goes on from the best point. */
export function withFallback<G extends Evaluator>(fast: Method<G>, sturdy: Method<G>, steps: number): Method<G> {
  return { name: fast.name, create: (evaluator) => new Fallback(evaluator, fast.create(evaluator), sturdy, steps) };
}

class Fallback<G extends Evaluator> implements Solver {
  name: string;

  constructor(
    private readonly evaluator: G,
    private readonly first: Solver,
    private readonly sturdy: Method<G>,
    private readonly steps: number,
  ) {
    this.name = first.name;
  }

  *run(): Task<Outcome> {
    const { evaluator, first } = this;
    const outcome = yield* first.attempt(this.steps);
    if (outcome.status !== 'stalled') return outcome;
    const second = this.sturdy.create(evaluator);
    if (second.name !== first.name) this.name = `${first.name}+${second.name}`;
    yield* evaluator.returnToBest();
    return yield* second.run();
  }

  attempt(steps: number): Task<Outcome> {
    return this.first.attempt(steps);
  }
}
