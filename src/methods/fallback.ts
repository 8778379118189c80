import type { Gateway } from '../gateway/gateway.js';
import type { Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import type { Method, Solver } from './method.js';

/** Tries a fast method for at most `steps` steps. If that does not settle it, a sturdier one goes on from the best point. */
export function withFallback<G extends Gateway>(fast: Method<G>, sturdy: Method<G>, steps: number): Method<G> {
  return {
    name: fast.name,
    create(gateway) {
      const first = fast.create(gateway);
      function* finish(last: (solver: Solver) => Task<Outcome>): Task<Outcome> {
        const outcome = yield* first.attempt(steps);
        if (outcome.status !== 'stalled') return outcome;
        const second = sturdy.create(gateway);
        if (second.name !== first.name) solver.name = `${first.name}+${second.name}`;
        yield* gateway.returnToBest();
        return yield* last(second);
      }
      const solver = {
        name: first.name,
        run: () => finish((second) => second.run()),
        attempt: (more: number) => finish((second) => second.attempt(more)),
      };
      return solver;
    },
  };
}
