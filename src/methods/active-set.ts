/** The active-set methods of `nnls`. Both return exact zeros, and run to the limit of precision. */
import { Matrix } from '../../bindings/arrays.js';
import { refuseParameters } from '../api/input/parameters.js';
import { BlockPivoting } from '../solvers/nonnegative/block-pivoting.js';
import { GramFactors } from '../solvers/nonnegative/gram-factors.js';
import { runLawsonHanson } from '../solvers/nonnegative/lawson-hanson.js';
import type { NnlsMethod } from '../solvers/nonnegative/method.js';
import type { NnlsProblem } from '../solvers/nonnegative/problem.js';
import { SparseFactors } from '../solvers/nonnegative/sparse-factors.js';

/**
 * The default of `nnls`. It changes many variables at once, and solves each face by Cholesky factors with refinement
 * on A. A dense A that is wide or ill-conditioned is left to {@link lawsonHanson}.
 */
export function blockPivoting(...none: []): NnlsMethod {
  refuseParameters('blockPivoting', none);
  return {
    name: 'blockPivoting',
    solves: { nnls: true },
    create: (problem) => {
      const { a } = problem;
      const solver = { name: 'blockPivoting', run };
      function run(): void {
        if (!(a instanceof Matrix)) return new BlockPivoting(problem, new SparseFactors(a)).run();
        const hasRun = a.rows >= a.columns && pivotOnGram(problem, a);
        if (hasRun && problem.isOptimal()) return;
        solver.name = hasRun ? 'blockPivoting+lawsonHanson' : 'lawsonHanson';
        runLawsonHanson(problem, a);
      }
      return solver;
    },
  };
}

/** Lawson and Hanson's method for a dense A. It frees one variable at a time, and works by orthogonal transformations. */
export function lawsonHanson(...none: []): NnlsMethod {
  refuseParameters('lawsonHanson', none);
  return {
    name: 'lawsonHanson',
    solves: { nnls: true },
    create: (problem) => {
      const { a } = problem;
      if (a instanceof Matrix) return { name: 'lawsonHanson', run: () => runLawsonHanson(problem, a) };
      throw new TypeError('lawsonHanson needs a dense A, but A is sparse. Use blockPivoting.');
    },
  };
}

/** Runs only if A is well-conditioned, and returns whether it is. */
function pivotOnGram(problem: NnlsProblem, a: Matrix): boolean {
  const factors = new GramFactors(problem.workspace, a);
  // Made before the first use of the factors, so that the workspace moves only once.
  const pivoting = new BlockPivoting(problem, factors);
  if (!factors.form(problem.norms)) return false;
  pivoting.run();
  return true;
}
