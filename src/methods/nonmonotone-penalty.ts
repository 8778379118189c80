import { type DriverSettings, PenaltyDriver } from '../solvers/penalty/driver.js';
import type { Constrained } from '../problem/constraints/constrained.js';
import type { MinimizeMethod } from '../problem/method.js';
import { choice, count, flag, fraction, positive, readParameters } from '../api/input/parameters.js';

/** The parameters of {@link nonmonotonePenalty}. */
export interface NonmonotonePenaltyParameters {
  /** M: a step is held against the largest merit of this many earlier points too. 0 is monotone. Default 2. */
  memory?: number;
  /** Δ₀, the most that any variable may move in the first step. Default 1 in scaled variables, else 10. */
  firstRadius?: number;
  /** σ₀, the first price of violation. Default 10. */
  firstPenalty?: number;
  /** δ₀ of (2.7): σ doubles while a step promises less than σδ·min(Δ, violation). Default 0.01. */
  firstMargin?: number;
  /** Whether that minimum also has 1/k in it, as in (4.17). Default false. */
  fadingMargin?: boolean;
  /**
   * `'published'` is (2.7) alone. `'safeguarded'` also raises σ while a step would add to the violation. `'steered'`,
   * the default, raises it until the step does its share for feasibility, and lowers one that is far too high.
   */
  penaltyRule?: 'steered' | 'safeguarded' | 'published';
  /** η, the least ratio of an accepted step. Default 0.1. */
  threshold?: number;
  /** After a rejection the radius is a quarter of the `'step'`, by default, or as in the paper of the `'radius'`. */
  basis?: 'step' | 'radius';
  /** Whether a step that the constraints' curvature has spoilt gets a second-order correction. Default true. */
  correction?: boolean;
  /** Whether f, each constraint and each variable get units of their own. Default true. */
  scaled?: boolean;
}

const name = 'nonmonotonePenalty';

/**
 * Sequential quadratic programming in a trust region, on the L∞ exact penalty, with a nonmonotone test of the steps.
 * It takes constraints and bounds, and is dense. Zhang, "A nonmonotone trust region algorithm for nonlinear
 * optimization subject to general constraints", Algorithm 2.1.
 */
export function nonmonotonePenalty(parameters?: NonmonotonePenaltyParameters): MinimizeMethod {
  return tracedPenalty(parameters);
}

/** @internal The same, with a view of each trial. */
export function tracedPenalty(
  parameters?: NonmonotonePenaltyParameters,
  onTrial?: DriverSettings['onTrial'],
): MinimizeMethod {
  const { firstRadius, ...chosen } = readParameters(name, parameters, {
    memory: count(2),
    firstRadius: positive(undefined),
    firstPenalty: positive(10),
    firstMargin: positive(0.01),
    fadingMargin: flag(false),
    penaltyRule: choice('steered', 'safeguarded', 'published'),
    threshold: fraction(0.1),
    basis: choice('step', 'radius'),
    correction: flag(true),
    scaled: flag(true),
  });
  const settings = { ...chosen, firstRadius: firstRadius ?? (chosen.scaled ? 1 : 10), onTrial };
  return {
    name,
    solves: { minimize: true },
    takesConstraints: true,
    create: (problem: unknown) => new PenaltyDriver(name, problem as Constrained, settings),
  };
}
