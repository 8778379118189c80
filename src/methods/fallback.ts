import type { Gateway } from '../gateway/gateway.js';
import type { Iterate } from '../gateway/iterate.js';
import type { Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import type { Method, Solver } from './method.js';

/** Tries a fast method for at most `steps` steps. If that does not settle it, a sturdier one goes on from the best point. */
export function withFallback<G extends Gateway>(fast: Method<G>, sturdy: Method<G>, steps: number): Method<G> {
  return {
    name: fast.name,
    inset: fast.inset,
    create(gateway) {
      const first = fast.create(gateway);
      let second: Solver | undefined;
      const details = (point: Iterate, end: Outcome): object => ({
        ...first.details?.(point, end),
        ...second?.details?.(point, end),
      });
      function* finish(last: (solver: Solver) => Task<Outcome>): Task<Outcome> {
        const outcome = yield* first.attempt(steps);
        if (outcome.status !== 'stalled') return outcome;
        second = sturdy.create(gateway);
        if (second.details) solver.details = details;
        if (second.name !== first.name) solver.name = `${first.name}+${second.name}`;
        yield* gateway.returnToBest();
        return yield* last(second);
      }
      const solver: Solver & { name: string } = {
        name: first.name,
        run: () => finish((next) => next.run()),
        attempt: (more: number) => finish((next) => next.attempt(more)),
        ...(first.details && { details }),
      };
      return solver;
    },
  };
}
