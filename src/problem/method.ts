/** A method is a value that a factory makes, so that a bundle holds only the methods that it uses. */
import { isRecord } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import type { Budget } from '../run/budget.js';
import type { Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import type { Evaluator } from './evaluator.js';
import type { Inset } from './setting.js';
import type { Iterate } from './iterate.js';
import type { Objective } from './objective.js';
import type { Derivatives } from '../derivatives/jacobian/form.js';
import type { Residuals } from './residuals.js';

/**
 * What a front door needs of a problem to run a method on it, and to choose the point that it returns.
 * @internal
 */
export type Problem = Pick<Evaluator, 'best' | 'begin' | 'returnToBest' | 'solution'>;

/**
 * A problem that wraps the evaluator of f.
 * @internal
 */
export interface Reformulation extends Problem {
  readonly objective: Objective;
  evaluate(point: Iterate): Task<unknown>;
  differentiate(point: Iterate): Task<boolean>;
}

/**
 * The terms of one descent.
 * @internal
 */
export interface Turn {
  /** Once it is spent, the descent ends with `OUT_OF_BUDGET`. */
  readonly budget: Budget;
  /** Whether this solver has just stalled, and now starts afresh from the best point. */
  readonly isRestart: boolean;
  /** Whether the point at which the budget runs out is still put to the termination test. */
  readonly testsAtEnd: boolean;
}

/**
 * A method at work on one problem.
 * @internal
 */
export interface Solver {
  /** What `result.method` says. */
  readonly name: string;
  /** Whether its stalls are final, so that the runner does not restart it. */
  readonly isExhaustive?: boolean;
  /** Descends from the evaluator's current point, with nothing remembered, to a solution or to the first stall. */
  descend(turn: Turn): Task<Outcome>;
  /** Where points are not ranked by their value alone: gives a test of whether the best point has improved since now. */
  watchBest?(): () => boolean;
  /** The method's own fields of the result, as plain data. It is asked after any end, and calls no user's function. */
  details?(point: Iterate, outcome: Outcome): object;
}

/** A method for `minimize`. */
export interface MinimizeMethod {
  /** What `result.method` says. */
  readonly name: string;
  /** @hidden Makes a method for another kind of problem a type error. */
  readonly solves: { readonly minimize: true };
  /** @internal Whether `create` takes the objective wrapped with its constraints in its place, even if there are none. */
  readonly takesConstraints?: true;
  /** @internal See {@link Method.inset}. */
  readonly inset?: Inset;
  /** @internal See {@link Method.defersDerivatives}. */
  readonly defersDerivatives?: boolean;
  /** @internal Reserves the method's memory. It may not call the user's functions. */
  create(evaluator: Objective): Solver;
}

/** A method for `leastSquares` and `curveFit`. */
export interface LeastSquaresMethod {
  /** What `result.method` says. */
  readonly name: string;
  /** @hidden Makes a method for another kind of problem a type error. */
  readonly solves: { readonly leastSquares: true };
  /** @internal See {@link Method.derivatives}. */
  derivatives?(m: number, n: number): Derivatives | undefined;
  /** @internal See {@link Method.defersDerivatives}. */
  readonly defersDerivatives?: boolean;
  /** @internal */
  create(evaluator: Residuals): Solver;
}

/** A method for `findRoot`. */
export interface FindRootMethod {
  /** What `result.method` says. */
  readonly name: string;
  /** @hidden Makes a method for another kind of problem a type error. */
  readonly solves: { readonly findRoot: true };
  /** @internal See {@link Method.inset}. */
  readonly inset?: Inset;
  /** @internal See {@link Method.derivatives}. */
  derivatives?(m: number, n: number): Derivatives | undefined;
  /** @internal See {@link Method.defersDerivatives}. */
  readonly defersDerivatives?: boolean;
  /** @internal */
  create(evaluator: Residuals): Solver;
}

/** @internal */
export interface Method<G extends Problem> {
  readonly name: string;
  /** How far a variable that starts on a bound is moved inward, for a method that works from the inside. */
  readonly inset?: Inset | undefined;
  /** For residuals: where the m × n Jacobian comes from if no option says, in place of a dense matrix of differences. */
  derivatives?(m: number, n: number): Derivatives | undefined;
  /** Whether the method sees to the derivatives at the start itself, since it may need only a part of them. */
  readonly defersDerivatives?: boolean;
  create(evaluator: G): Solver;
}

/** @internal The evaluator that a problem is, or that it wraps. */
export function evaluatorOf(problem: Evaluator | Reformulation): Evaluator {
  return 'objective' in problem ? problem.objective : problem;
}

/** @internal Checks the option `method`. */
export function readMethod<G extends Problem>(
  input: unknown,
  problem: string,
  solver = problem,
): Method<G> | undefined {
  if (input === undefined) return undefined;
  if (!isRecord(input) || !isRecord(input.solves) || typeof input.create !== 'function') {
    throw new TypeError(`method must be made by calling a factory of 'dogleg/methods', but is ${describe(input)}`);
  }
  if (input.solves[problem] !== true) {
    const problems = Object.keys(input.solves).join(' and ');
    throw new TypeError(`method ${String(input.name)} is for ${problems}, not for ${solver}`);
  }
  return input as unknown as Method<G>;
}
