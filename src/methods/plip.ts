import { Descents } from '../solvers/complementarity/descents.js';
import type { InteriorSettings } from '../solvers/complementarity/interior.js';
import type { ComplementarityMethod } from '../solvers/complementarity/method.js';
import { choice, count, flag, fraction, positive, readParameters, share } from '../api/input/parameters.js';

/** The parameters of {@link plip}. */
export interface PlipParameters {
  /** Backtrack along the paper's `'bent'` path, the default, or `'straight'` along the Newton step, as its CLIP does. */
  path?: 'bent' | 'straight';
  /** Whether x and F are measured in units taken from the start. Default true; the paper has false. */
  scaled?: boolean;
  /** χ, the factor of a backtrack. Default 0.1. */
  contraction?: number;
  /** α, the fraction of the slope that a step must gain. Default 1e-4. */
  slopeShare?: number;
  /** γ, how far the products s_i·z_i may stray from their mean, and their sum fall ahead of the equations. Default 1e-6. */
  centrality?: number;
  /** The fraction of the longest central Newton step that is tried. Default 0.9. */
  stepShare?: number;
  /** The first β̂: the path leaves the Newton step at no less than this fraction of it. Default 0.5. */
  firstBend?: number;
  /** The root mean square of H at which variables are put on their bounds. Default 1e-3; the paper stops at 1e-6. */
  crossover?: number;
  /** The run has stalled when this many steps do not halve ‖H‖. Default 100. */
  patience?: number;
}

/**
 * Interior point method for complementarity that backtracks along a piecewise linear path, which bends from the Newton
 * step towards steepest descent. Bellavia and Morini, "Global convergence enhancement of classical linesearch interior
 * point methods for MCPs".
 */
export function plip(parameters?: PlipParameters): ComplementarityMethod {
  const settings = readPlipParameters(parameters);
  const name = 'plip';
  return {
    name,
    solves: { solveComplementarity: true },
    create: (evaluator) => new Descents(evaluator).interiorPoint(settings).create(evaluator),
  };
}

/** @internal */
export function readPlipParameters(parameters?: PlipParameters): InteriorSettings {
  return readParameters('plip', parameters, {
    path: choice('bent', 'straight'),
    scaled: flag(true),
    contraction: fraction(0.1),
    slopeShare: fraction(1e-4),
    centrality: fraction(1e-6),
    stepShare: fraction(0.9),
    firstBend: share(0.5),
    crossover: positive(1e-3),
    patience: count(100, 1),
  });
}
