import type { Vector } from '../../bindings/arrays.js';
import { Lu } from '../../bindings/dense/lu.js';
import { choice, count, number, readParameters } from '../api/input/parameters.js';
import type { Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import { CayleyVectors } from '../solvers/singular-values/cayley-vectors.js';
import type { InverseSingularValuesMethod, SingularValueSolver } from '../solvers/singular-values/method.js';
import type { SingularValueProblem } from '../solvers/singular-values/problem.js';
import { svdNewton } from './svd-newton.js';

/** The parameters of {@link cayleyNewton}. */
export interface CayleyNewtonParameters {
  /** `'thin'`, the default, keeps n left singular vectors. `'full'` keeps all m as published, for the same iterates. */
  form?: 'thin' | 'full';
  /** A fresh SVD replaces a rotation whose size ρ is above this. Default 1; Infinity as published; 0 gives Newton's method. */
  restartThreshold?: number;
  /** τ, the entries of H that the equations leave free. Any but the default, 0, slows convergence, and needs the full form. */
  freeBlock?: number;
  /** The run stalls after this many steps without a new least residual. Default 50. */
  patience?: number;
}

const NAME = 'cayleyNewton';

const NOT_CONVERGING: Outcome = {
  status: 'stalled',
  message:
    'The iteration does not converge from this start, or met a singular Jacobian. Start nearer to a solution, or ' +
    'use svdNewton.',
};

/**
 * A Newton-like iteration that updates the singular vectors by Cayley transforms in place of an SVD. The method is
 * Chu's, as given by Bai, Morini and Xu, "On the local convergence of an iterative approach for inverse singular value
 * problems".
 */
export function cayleyNewton(parameters?: CayleyNewtonParameters): InverseSingularValuesMethod {
  const settings = readParameters(NAME, parameters, {
    form: choice('thin', 'full'),
    restartThreshold: number(1, 'at least 0', (value) => value >= 0),
    freeBlock: number(0, 'a finite number', Number.isFinite),
    patience: count(50, 1),
  });
  if (settings.freeBlock !== 0 && settings.form === 'thin') {
    throw new RangeError(`freeBlock of ${NAME} must be 0 unless form is "full", but is ${settings.freeBlock}`);
  }
  return {
    name: NAME,
    solves: { inverseSingularValues: true },
    create(problem) {
      const { basis, targets, resolution, n } = problem;
      if (basis.length !== n) {
        throw new RangeError(
          `${NAME} needs one basis matrix per target, but basis has ${basis.length} and targets has ${n}. Use svdNewton.`,
        );
      }
      const tied = targets.find((target, i) => target - (targets[i + 1] ?? 0) <= resolution);
      if (tied === undefined) return new CayleyNewton(problem, settings);
      // H and K would be infinite, so every step would be a restart.
      if (settings.restartThreshold < Infinity) return svdNewton().create(problem);
      throw new RangeError(
        `${NAME} without restarts needs distinct positive targets, but ${tied} is zero or repeated, to within ` +
          'rounding. Use svdNewton.',
      );
    },
  };
}

class CayleyNewton implements SingularValueSolver {
  readonly name = NAME;
  readonly failure = NOT_CONVERGING;
  private readonly vectors: CayleyVectors;
  /** Of Jᵀ, in the problem's units. */
  private readonly lu: Lu;
  private readonly correction: Vector;

  constructor(
    private readonly problem: SingularValueProblem,
    private readonly settings: Required<CayleyNewtonParameters>,
  ) {
    this.vectors = new CayleyVectors(problem, settings.form === 'full', settings.freeBlock);
    this.lu = new Lu(problem.workspace, problem.n);
    this.correction = problem.workspace.vector(problem.n);
  }

  *run(): Task<boolean> {
    const { problem, vectors } = this;
    const { restartThreshold, patience } = this.settings;
    let least = problem.residualNorm;
    vectors.restart();
    for (let idle = 0; idle < patience; idle++) {
      yield* problem.beginStep();
      if (!this.move()) return false;
      yield* problem.visit();

      const restarts = vectors.aim() > restartThreshold;
      const residual = restarts ? problem.decompose() : vectors.turn();
      if (!(residual < Infinity)) return false;
      const confirms = !restarts && problem.isPromising(residual);
      if (confirms) problem.decompose();
      else if (!restarts) problem.propose(residual);
      const isDecomposed = restarts || confirms;
      if (isDecomposed && restartThreshold < Infinity) vectors.restart();

      yield* problem.endStep(residual, vectors);
      if (isDecomposed && problem.isSolved) return true;
      if (residual < least) [least, idle] = [residual, -1];
    }
    return false;
  }

  /** Solves (11), Jx₊ = σ*, for the correction x₊ − x: that form takes a constant term too. False if J is singular. */
  private move(): boolean {
    const { problem, vectors, lu, correction } = this;
    const { basis, units, targets, x } = problem;
    basis.forEach((matrix, j) => {
      const column = lu.factors.row(j);
      vectors.diagonalOf(matrix, column);
      column.setScaled(units.values[j], column);
    });
    if (!lu.factor(lu.factors)) return false;
    vectors.diagonalOf(problem.matrix, correction);
    correction.values.forEach((value, i, all) => (all[i] = targets[i] - value));
    lu.solveTransposed(correction, correction);
    correction.setProducts(correction, units);
    x.addScaled(1, correction);
    return true;
  }
}
