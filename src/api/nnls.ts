import { withWorkspace } from '../../bindings/workspace.js';
import type { NnlsDiagnostics } from './types/diagnostics.js';
import { readMethod } from '../problem/method.js';
import { readFields } from './input/checks.js';
import { type MatrixInput, matrixShape } from './input/matrix.js';
import { COMMON_OPTIONS, readSettings } from './input/settings.js';
import { requireArray, type VectorInput } from './input/vector.js';
import { overflowError, secondOperandShape } from '../linalg/operands.js';
import { blockPivoting } from '../methods/active-set.js';
import type { NnlsMethod, NnlsSolver } from '../solvers/nonnegative/method.js';
import { NnlsProblem } from '../solvers/nonnegative/problem.js';
import { Halt } from '../run/monitor.js';
import { CONVERGED, type Outcome } from '../run/outcome.js';
import type { CommonOptions, CommonResult } from './types/common.js';

export type { NnlsMethod };

/** The options of {@link nnls}. */
export interface NnlsOptions extends CommonOptions<VectorInput> {
  /** Default `blockPivoting()`, which leaves a dense A that is wide or ill-conditioned to `lawsonHanson()`. */
  method?: NnlsMethod;
  /** The relative change in A and b for which x must be the solution. Default 1e-8. */
  tolerance?: number;
}

/** What {@link nnls} returns. */
export interface NnlsResult extends CommonResult {
  /** No entry is negative, however the run ended. */
  x: Float64Array;
  /** Ax − b. */
  residuals: Float64Array;
  /** The Euclidean norm of the residuals. */
  residualNorm: number;
  /** The largest |min(x_j, g_j)|, for the gradient g = Aᵀ(Ax − b). It is zero at a solution. */
  optimality: number;
  /** From `regularizedNewton` only. */
  diagnostics?: NnlsDiagnostics;
}

const NOT_OPTIMAL: Outcome = {
  status: 'stalled',
  message:
    'No step makes progress, yet the optimality conditions do not hold to the tolerance. The columns of A may be ' +
    'nearly dependent: drop some, add rows that damp x, raise the tolerance, or try another method.',
};

/**
 * Minimizes ‖Ax − b‖ over x ≥ 0. A may be dense or sparse, and of any shape and rank.
 *
 * @example
 * nnls([[2, 1], [1, 1]], [1, 2]).x; // [0, 1.5]
 */
export function nnls(A: MatrixInput, b: VectorInput, options: NnlsOptions = {}): NnlsResult {
  const fields = readFields('the options of nnls', options, COMMON_OPTIONS);
  const method = (readMethod(fields.method, 'nnls') as NnlsMethod | undefined) ?? blockPivoting();
  const shape = matrixShape('A', A);
  requireArray('b', b);
  secondOperandShape('b', b, shape, 'rows');
  const settings = readSettings('nnls', false, fields, shape.columns);

  return withWorkspace((workspace) => {
    const problem = new NnlsProblem(workspace, { A, b, shape }, settings, method.keepsUnits);
    const solver = problem.m > 0 && problem.n > 0 ? method.create(problem) : undefined;
    const { status, message } = run(problem, solver);
    if (status !== 'converged') problem.resetIfWorseThanZero();
    const figures = problem.report();
    if (!problem.isRepresentable(figures.x)) throw overflowError();
    const { iterations, evaluations } = problem.monitor;
    const name = solver?.name ?? method.name;
    const common = { success: status === 'converged', status, message, method: name, iterations, evaluations };
    return { ...figures, ...common, ...solver?.details?.() };
  });
}

function run(problem: NnlsProblem, solver: NnlsSolver | undefined): Outcome {
  const { monitor, workspace } = problem;
  monitor.arm();
  workspace.budget.checkpoint = monitor.checkpoint;
  try {
    solver?.run();
  } catch (error) {
    if (error instanceof Halt) return error.outcome;
    throw error;
  } finally {
    workspace.budget.checkpoint = undefined;
  }
  return problem.isOptimal() ? CONVERGED : NOT_OPTIMAL;
}
