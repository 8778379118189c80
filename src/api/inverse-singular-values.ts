import { wholeBinary } from '../../bindings/instance.js';
import { readSetting } from './front-door.js';
import { readMethod } from '../problem/method.js';
import { readFields } from './input/checks.js';
import type { MatrixInput } from './input/matrix.js';
import { COMMON_OPTIONS } from './input/settings.js';
import type { VectorInput } from './input/vector.js';
import { svdNewton } from '../methods/svd-newton.js';
import { Halt } from '../run/monitor.js';
import type { Outcome } from '../run/outcome.js';
import { runAsync, runSync, type Task } from '../run/task.js';
import { readFamily, readTargets } from '../solvers/singular-values/input.js';
import type { InverseSingularValuesMethod, SingularValueSolver } from '../solvers/singular-values/method.js';
import { SingularValueProblem } from '../solvers/singular-values/problem.js';
import type { CommonOptions, CommonResult, Point, Start } from './types/common.js';

export type { InverseSingularValuesMethod };

/** The options of {@link inverseSingularValues}. */
export interface InverseSingularValuesOptions<S = VectorInput, Async extends boolean = false> extends CommonOptions<
  S,
  Async
> {
  /** From `dogleg/methods`: `svdNewton()`, the default, or `cayleyNewton()`. */
  method?: InverseSingularValuesMethod;
  /** A₀, a term that no variable multiplies. */
  constant?: MatrixInput;
  /** The accuracy wanted in each singular value, relative to its target and beyond rounding errors. Default 1e-13. */
  tolerance?: number;
}

/** What {@link inverseSingularValues} returns. */
export interface InverseSingularValuesResult<S = VectorInput> extends CommonResult {
  /** The factor of each basis matrix, in the form of the start. Without `success`, the best that the run saw. */
  x: Point<S>;
  /** Those of the matrix at x, in descending order. */
  singularValues: Float64Array;
  /** The Euclidean distance from the singular values to the targets, both in descending order. */
  residualNorm: number;
  /** The number of SVDs of the matrix that the run took. */
  decompositions: number;
}

const NAME = 'inverseSingularValues';
/** Derivatives are exact and convergence is quadratic, so the last digits cost about one step. */
const DEFAULT_TOLERANCE = 1e-13;

const TARGETS_MET: Outcome = {
  status: 'converged',
  message: 'The singular values at the returned point equal the targets, to the tolerance or to within rounding.',
};

/**
 * Finds x such that `constant` + Σ x_j·`basis[j]` has the singular values `targets`, which may come in any order.
 *
 * @param basis - Matrices of one shape, m × n.
 * @param targets - All min(m, n) singular values.
 * @param start - A number per matrix: an array, or a record in the order of the basis.
 * @example
 * inverseSingularValues([[[1, 0], [0, 1]], [[0, 1], [0, 0]]], [4, 1], [1, 1]).x; // (2, 3)
 */
export function inverseSingularValues<S extends Start<S>>(
  basis: readonly MatrixInput[],
  targets: VectorInput,
  start: S,
  options?: InverseSingularValuesOptions<NoInfer<S>>,
): InverseSingularValuesResult<S> {
  return runSync(matching(false, basis, targets, start, options));
}

/** {@link inverseSingularValues} that lets the event loop turn during a long run, and waits for `onIteration`. */
export function inverseSingularValuesAsync<S extends Start<S>>(
  basis: readonly MatrixInput[],
  targets: VectorInput,
  start: S,
  options?: InverseSingularValuesOptions<NoInfer<S>, true>,
): Promise<InverseSingularValuesResult<S>> {
  return runAsync(matching(true, basis, targets, start, options));
}

function* matching<S>(
  isAsync: boolean,
  basis: unknown,
  targets: unknown,
  start: S,
  input: unknown = {},
): Task<InverseSingularValuesResult<S>> {
  const options = readFields(`the options of ${NAME}`, input, [...COMMON_OPTIONS, 'constant']);
  const method = (readMethod(options.method, NAME) as InverseSingularValuesMethod | undefined) ?? svdNewton();
  const { tolerance: wanted = DEFAULT_TOLERANCE } = options;
  const setting = readSetting(NAME, isAsync, start, { ...options, tolerance: wanted }, wholeBinary);
  const { workspace, monitor, variables, tolerance } = setting;
  try {
    const family = readFamily(basis, options.constant, variables.count);
    const sorted = readTargets(targets, family);
    const problem = new SingularValueProblem(workspace, monitor, variables, family, sorted, tolerance);
    // A method may list the pairs of targets, which is heavy work for a problem that is too large.
    workspace.commit();
    const solver = method.create(problem);
    const outcome = yield* conclude(problem, solver);
    const success = outcome.status === 'converged';
    if (!success) problem.settle(outcome.status === 'time-limit' || outcome.status === 'stopped');
    return {
      ...problem.best,
      x: variables.present(problem.best.x) as Point<S>,
      decompositions: problem.decompositions,
      success,
      ...outcome,
      method: solver.name,
      iterations: monitor.iterations,
      evaluations: { ...monitor.evaluations },
    };
  } finally {
    workspace.release();
  }
}

function* conclude(problem: SingularValueProblem, solver: SingularValueSolver): Task<Outcome> {
  try {
    yield* problem.begin();
    return problem.isSolved || (yield* solver.run()) ? TARGETS_MET : solver.failure;
  } catch (error) {
    if (error instanceof Halt) return error.outcome;
    throw error;
  }
}
