// Counts the calls of a run on a problem with constraints, and judges the point that it returns.
import type { Constraint, Variables } from '../../test/problems/hock-schittkowski/definition.js';
import { type ConstrainedProblem, reachesKnownOptimum, violationOf } from '../../test/problems/index.js';

export interface ConstrainedRun {
  readonly problem: string;
  readonly status: string;
  readonly isSolved: boolean;
  /** These two are absent if the solver returned no point. */
  readonly value?: number;
  readonly violation?: number;
  /** Of f. */
  readonly calls: number;
  /** The different points at which f or a constraint was called, which does not depend on how those are grouped. */
  readonly points: number;
}

export class Tally {
  readonly value: ConstrainedProblem['value'];
  readonly constraints: Constraint[];
  private calls = 0;
  private readonly points = new Set<string>();

  constructor(private readonly problem: ConstrainedProblem) {
    this.value = this.watched((x) => {
      this.calls++;
      return problem.value(x);
    });
    this.constraints = problem.constraints.map((constraint) =>
      'value' in constraint ? { ...constraint, value: this.watched(constraint.value) } : constraint,
    );
  }

  judge(status: string, x?: Variables): ConstrainedRun {
    const { problem, calls, points } = this;
    const run = { problem: problem.name, status, calls, points: points.size };
    if (!x?.length) return { ...run, isSolved: false };
    return {
      ...run,
      isSolved: reachesKnownOptimum(problem, x),
      value: problem.value(x),
      violation: violationOf(problem, x),
    };
  }

  private watched<Value>(callback: (x: Variables) => Value): (x: Variables) => Value {
    return (x) => {
      this.points.add(x.join());
      return callback(x);
    };
  }
}
