import type { MinimizeMethod } from '../problem/method.js';
import { count, flag, positive, readParameters, withDefault } from '../api/input/parameters.js';
import { readSeed } from '../run/random.js';
import { SimplexDriver } from '../solvers/simplex/driver.js';

/** The parameters of {@link nelderMead}. */
export interface NelderMeadParameters {
  /** Whether the coefficients follow the number of variables, or are Nelder and Mead's 1, 2, ½ and ½. True. */
  adaptive?: boolean;
  /** The edges of the first simplex, as a fraction of each variable's size. 0.1. */
  firstSize?: number;
  /** How many restarts in a row must find nothing lower. By default, one per free variable, and at least 4. */
  restarts?: number;
  /** Chooses the directions of the restarts and polls. 0. */
  seed?: number;
}

/**
 * Simplex search on values alone, for functions of a few variables that are not smooth. It restarts until neither a
 * fresh simplex nor a poll finds a lower point.
 * Nelder and Mead, "A simplex method for function minimization", with the coefficients of Gao and Han, "Implementing the
 * Nelder-Mead simplex algorithm with adaptive parameters".
 */
export function nelderMead(parameters?: NelderMeadParameters): MinimizeMethod {
  const name = 'nelderMead';
  const settings = readParameters(name, parameters, {
    adaptive: flag(true),
    firstSize: positive(0.1),
    restarts: withDefault(undefined, count(1, 1)),
    seed: readSeed,
  });
  return {
    name,
    solves: { minimize: true },
    defersDerivatives: true,
    create: (evaluator) => new SimplexDriver(name, evaluator, settings),
  };
}
