// SciPy's SLSQP. Like Dogleg, it gets linear constraints as a matrix and differences the rest.
import type { Constraint } from '../../test/problems/hock-schittkowski/definition.js';
import { rangeOf, valuesOf } from '../../test/problems/hock-schittkowski/judge.js';
import type { ConstrainedProblem } from '../../test/problems/index.js';
import { type Conversation, converse } from '../methods/bridge.js';
import { cached } from '../methods/cache.js';
import { type ConstrainedRun, Tally } from './tally.js';

const RULES = ['slsqp.ts', 'tally.ts', '../../test/problems/hock-schittkowski/judge.ts'].map(
  (file) => new URL(file, import.meta.url),
);

export function runSlsqp(
  version: string,
  options: 'default' | 'tight',
  problems: ConstrainedProblem[],
): Promise<ConstrainedRun[]> {
  const run = (missing: ConstrainedProblem[]): Promise<ConstrainedRun[]> => converse(['SLSQP', options], missing, open);
  return cached({ name: `SLSQP-${options}`, version, rules: RULES, factsOf, run }, problems);
}

function factsOf(problem: ConstrainedProblem, x: number[]): unknown[] {
  return [problem, problem.value(x), problem.constraints.map((constraint) => valuesOf(constraint, x))];
}

function open(problem: ConstrainedProblem): Conversation<ConstrainedRun> {
  const { start, constraints } = problem;
  const tally = new Tally(problem);
  const isLinear = (constraint: Constraint) => 'matrix' in constraint;
  const limitsOf = (group: Constraint[]): number[][] => {
    const ranges = group.map((constraint) => rangeOf(constraint, valuesOf(constraint, start).length));
    return [ranges.flatMap(({ lower }) => lower), ranges.flatMap(({ upper }) => upper)];
  };
  const { lower, upper } = rangeOf(problem, start.length);
  const linear = constraints.filter(isLinear);
  return {
    statement: [
      ...[start, lower, upper],
      linear.flatMap(({ matrix }) => matrix.flat()),
      ...limitsOf(linear),
      ...limitsOf(constraints.filter((constraint) => !isLinear(constraint))),
    ],
    answers: {
      value: (x) => [tally.value(x)],
      constraints: (x) =>
        tally.constraints.flatMap((constraint) => (isLinear(constraint) ? [] : valuesOf(constraint, x))),
    },
    finish: (status, x) => tally.judge(status, x),
  };
}
