// SciPy's entries.
import { type Conversation, converse } from './bridge.js';
import { cached } from './cache.js';
import { judge, type Run } from './judge.js';
import { Meter } from './meter.js';
import type { Benchmarked, Derivatives, Solver } from './solver.js';

const RULES = ['judge.ts', 'local-minimum.ts', 'meter.ts', 'scipy.ts'].map((file) => new URL(file, import.meta.url));

/** The first of each kind is the one that the methods are set beside. */
const PEERS: [method: string, given: Derivatives, differences?: string][] = [
  ['BFGS', 'none'],
  ['L-BFGS-B', 'none'],
  ['BFGS', 'none', '3-point'],
  ['L-BFGS-B', 'none', '3-point'],
  ['BFGS', 'gradient'],
  ['L-BFGS-B', 'gradient'],
  ['trust-ncg', 'products'],
  ['trust-exact', 'hessian'],
];

export function scipySolvers(version: string): Solver[] {
  return PEERS.map((peer) => scipySolver(version, ...peer));
}

export function scipySolver(version: string, method: string, given: Derivatives, differences?: string): Solver {
  const args = differences ? [method, given, differences] : [method, given];
  const run = (problems: Benchmarked[]): Promise<Run[]> => converse(args, problems, open);
  return {
    name: differences ? `SciPy ${method}, ${differences}` : `SciPy ${method}`,
    kind: 'peer',
    given,
    run: (problems) => cached({ name: args.join('-'), version, rules: RULES, factsOf, run }, problems),
  };
}

function factsOf(problem: Benchmarked, x: number[]): unknown[] {
  const { name, start, lower, upper, minima, value, gradient, hessianProduct } = problem;
  return [name, start, lower, upper, minima, value(x), gradient(x), hessianProduct?.(x, x)];
}

function open(problem: Benchmarked): Conversation<Run> {
  const meter = new Meter(problem);
  return {
    statement: [problem.start, problem.lower ?? [], problem.upper ?? []],
    answers: {
      value: (x) => [meter.value(x)],
      gradient: meter.gradient,
      hessian: (x) => meter.hessian(x).flat(),
      product: meter.hessianProduct,
    },
    // With tolerances that are out of reach, SciPy's own verdict says nothing.
    finish: (status) => judge(problem, meter, { status: status === 'converged' ? 'stopped' : status }),
  };
}
