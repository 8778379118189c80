import type { LeastSquaresMethod } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { UNSTORED_DIFFERENCES } from '../derivatives/jacobian/unstored.js';
import { choice, count, flag, fraction, number, positive, readParameters } from '../api/input/parameters.js';
import { SubspaceDriver } from '../solvers/randomized/subspace-driver.js';
import { readSeed } from '../run/random.js';

/** The store takes memory in proportion to the square of their number. */
const MOST_POINTS = 1000;

/** The parameters of {@link lmls}. */
export interface LmlsParameters {
  /** Chooses the random sets. 0. */
  seed?: number;
  /** m_sn, the number of variables that a step moves. 100; the paper's LMLS1 to LMLS4 have 3, 10, 30 and 100. */
  subspaceSize?: number;
  /** m_rs, the number of stored points. 10. */
  memory?: number;
  /** γ_t, the least ratio of an accepted step. 0.1. */
  threshold?: number;
  /** σ1, by which the radius shrinks. 0.5. */
  shrink?: number;
  /** σ2, by which it grows. 2; the paper lists 1. */
  growth?: number;
  /** Δ_0, in units of √f at the start if the method is `scaled`. 10. */
  firstRadius?: number;
  /** γ̄: f may rise by the last decrease over this, and by this much more after each failure. 2. */
  allowanceFactor?: number;
  /** Whether f may rise up to the largest stored value, without that limit as in the paper, or not at all. */
  reference?: 'capped' | 'uncapped' | 'monotone';
  /** What the point that follows a rejection is made from: the stored residuals, or (21)-(24) as printed. */
  combination?: 'residuals' | 'published' | 'none';
  /** Whether the region and the difference steps follow the scale of each variable. True. */
  scaled?: boolean;
}

/**
 * Least squares from values alone and in little memory: dogleg steps on random sets of coordinates, held to a
 * nonmonotone reference, and after a rejection a Broyden-like combination of stored points.
 * Kimiaei and Neumaier, "A new limited memory method for unconstrained nonlinear least squares", Algorithm 2.
 */
export function lmls(parameters?: LmlsParameters): LeastSquaresMethod {
  const name = 'lmls';
  const settings = readParameters(name, parameters, {
    seed: readSeed,
    subspaceSize: count(100, 1),
    memory: count(10, 1, MOST_POINTS),
    threshold: fraction(0.1),
    shrink: fraction(0.5),
    growth: number(2, 'a finite number from 1', (value) => value >= 1 && value < Infinity),
    firstRadius: positive(10),
    allowanceFactor: number(2, 'a finite number above 1', (value) => value > 1 && value < Infinity),
    reference: choice('capped', 'uncapped', 'monotone'),
    combination: choice('residuals', 'published', 'none'),
    scaled: flag(true),
  });
  return {
    name,
    solves: { leastSquares: true },
    // One set that holds every variable is the whole Jacobian.
    derivatives: (_, n) => (n > settings.subspaceSize ? UNSTORED_DIFFERENCES : undefined),
    defersDerivatives: true,
    create(evaluator: Residuals) {
      if (evaluator.bounds) throw new RangeError(`${name} cannot keep to bounds. Use levenbergMarquardt.`);
      return new SubspaceDriver(name, evaluator, settings);
    },
  };
}
