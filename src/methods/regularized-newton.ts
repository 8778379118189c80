import { choice, count, flag, fraction, positive, readParameters, withDefault } from '../api/input/parameters.js';
import { InteriorNewton, type InteriorNewtonRule } from '../solvers/nonnegative/interior-newton.js';
import type { NnlsMethod } from '../solvers/nonnegative/method.js';

/** The parameters of {@link regularizedNewton}. */
export interface RegularizedNewtonParameters {
  /**
   * How a Newton step is found. `'direct'` factors the whole system. `'augmentedCg'` is the paper's PPCG, and
   * `'normalCg'` iterates on the normal equations; both factor only the columns that look free. Default `'normalCg'`.
   */
  solver?: 'direct' | 'normalCg' | 'augmentedCg';
  /** δ: `'bounded'` is the paper's (5.2), and `'vanishing'` lets that fall with the gradient. Default `'vanishing'`. */
  regularization?: 'vanishing' | 'bounded' | 'none';
  /** The lower limit of δ in (5.2). Default 1e-3. */
  leastRegularization?: number;
  /** Its upper limit. Default 1e-2. */
  largestRegularization?: number;
  /** Whether `'augmentedCg'` keeps a factorization while it serves. By default it does with a `'bounded'` δ. */
  freezing?: boolean;
  /** How often a poor Newton step is halved before the Cauchy step is mixed in. Default 30; the paper has 0. */
  mostHalvings?: number;
  /** β, the fraction of the Cauchy step's decrease that a step must reach. Default 0.3. */
  cauchyShare?: number;
  /** θ and σ, the fraction of the way to a bound that a long step goes. Default 0.9995. */
  stepBack?: number;
  /** τ of (4.1): a variable looks free if s² ≥ 1 − τ. Default 0.1. */
  partitionThreshold?: number;
  /** The most iterations of conjugate gradients for one step. Default 100. */
  mostInnerIterations?: number;
  /** Whether b and the columns of A are scaled, so that units do not matter. Default true; the paper has false. */
  scaled?: boolean;
  /**
   * What ends the run: the `'optimality'` that `nnls` asks of a success, a small scaled `'gradient'`, or as in the paper
   * either that or little `'progress'`. Default `'optimality'`.
   */
  stop?: 'optimality' | 'gradient' | 'progress';
  /** The tolerance of the last two. Default 1e-9. */
  stopTolerance?: number;
}

const NAME = 'regularizedNewton';

/**
 * An interior Newton method for `nnls` that stays fast at degenerate solutions, with a regularization that keeps its
 * linear systems well conditioned. Bellavia, Gondzio and Morini, "Regularization and preconditioning of KKT systems
 * arising in nonnegative least-squares problems".
 */
export function regularizedNewton(parameters?: RegularizedNewtonParameters): NnlsMethod {
  const rule = readRule(parameters);
  return {
    name: NAME,
    solves: { nnls: true },
    keepsUnits: !rule.scaled,
    create: (problem) => new InteriorNewton(NAME, problem, rule),
  };
}

function readRule(parameters: RegularizedNewtonParameters | undefined): InteriorNewtonRule {
  const given = readParameters(NAME, parameters, {
    solver: choice('normalCg', 'direct', 'augmentedCg'),
    regularization: choice('vanishing', 'bounded', 'none'),
    leastRegularization: positive(1e-3),
    largestRegularization: positive(1e-2),
    freezing: withDefault(undefined, flag(true)),
    mostHalvings: count(30),
    cauchyShare: fraction(0.3),
    stepBack: fraction(0.9995),
    partitionThreshold: fraction(0.1),
    mostInnerIterations: count(100, 1),
    scaled: flag(true),
    stop: choice('optimality', 'gradient', 'progress'),
    stopTolerance: positive(1e-9),
  });
  const { solver, regularization, freezing, leastRegularization: least, largestRegularization: largest } = given;
  if (least > largest) {
    throw new RangeError(
      `leastRegularization of ${NAME} must be at most largestRegularization, ${largest}, but is ${least}`,
    );
  }
  if (solver === 'augmentedCg' && regularization === 'none') {
    throw new RangeError(`regularization of ${NAME} cannot be "none" with the solver "${solver}", which divides by it`);
  }
  if (freezing && solver !== 'augmentedCg') {
    throw new RangeError(`freezing of ${NAME} needs the solver "augmentedCg", but solver is "${solver}"`);
  }
  return { ...given, freezing: freezing ?? regularization === 'bounded' };
}
