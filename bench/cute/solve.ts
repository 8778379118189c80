// Runs `minimize` on one problem, at default options, and judges the point that it returns.
import { type Constraint, minimize, type MinimizeOptions } from '../../src/index.js';
import { expand } from './derivatives.js';
import { judge, type Judgement } from './judge.js';
import type { Problem } from './problem.js';

/** `gradient` includes the Jacobian of the rows. `hessian` adds the Hessian where there are no rows. */
export const DERIVATIVES = ['none', 'gradient', 'hessian'] as const;
export type Derivatives = (typeof DERIVATIVES)[number];

/** The judgement is absent if the solver threw. */
export interface Run extends Partial<Judgement> {
  readonly status: string;
  readonly message: string;
  readonly optimality?: number;
  readonly iterations?: number;
  /** Of f, of its gradient and of its Hessian, added up. */
  readonly calls?: number;
  readonly milliseconds: number;
}

export const isSolved = ({ status, isSolution }: Run): boolean => status === 'converged' && isSolution === true;
export const isFalseSuccess = (run: Run): boolean => run.status === 'converged' && !isSolved(run);
export const claimsSaddle = (run: Run): boolean => isSolved(run) && run.isSaddle === true;

function constraintsOf({ nonlinear, linear, start }: Problem, derivatives: Derivatives): Constraint[] {
  const constraints: Constraint[] = [];
  if (nonlinear.count > 0) {
    const { values, lower, upper } = nonlinear;
    const jacobian = (x: Float64Array, out: Float64Array): void => out.set(expand(nonlinear.jacobian(x)));
    constraints.push({ value: values, jacobian: derivatives === 'none' ? undefined : jacobian, lower, upper });
  }
  if (linear.count > 0) {
    const origin = new Float64Array(start.length);
    const constants = linear.values(origin);
    const [lower, upper] = [linear.lower, linear.upper].map((limits) => limits.map((limit, i) => limit - constants[i]));
    constraints.push({ matrix: linear.jacobian(origin), lower, upper });
  }
  return constraints;
}

export function optionsOf(problem: Problem, derivatives: Derivatives): MinimizeOptions {
  const { lower, upper } = problem;
  const constraints = constraintsOf(problem, derivatives);
  const hasHessian = derivatives === 'hessian' && constraints.length === 0;
  return {
    ...(lower.some(Number.isFinite) || upper.some(Number.isFinite) ? { lower, upper } : {}),
    constraints,
    gradient: derivatives === 'none' ? undefined : problem.gradient,
    hessian: hasHessian ? (x, out) => out.set(expand(problem.hessian(x))) : undefined,
  };
}

export function solve(problem: Problem, best: number | null, derivatives: Derivatives, timeLimit: number): Run {
  const began = performance.now();
  try {
    const result = minimize(problem.objective, problem.start, { ...optionsOf(problem, derivatives), timeLimit });
    const milliseconds = performance.now() - began;
    const { status, message, optimality, iterations, evaluations, x, multipliers } = result;
    const calls = evaluations.function + evaluations.gradient + evaluations.hessian;
    const judgement = judge(problem, best, x, multipliers);
    return { status, message, optimality, iterations, calls, milliseconds, ...judgement };
  } catch (error) {
    return { status: 'error', message: String(error), milliseconds: performance.now() - began };
  }
}
