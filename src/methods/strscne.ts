import { RootTest } from '../termination/root.js';
import type { FindRootMethod, Solver } from '../problem/method.js';
import type { Residuals } from '../problem/residuals.js';
import { choice, count, flag, fraction, positive, readParameters, share } from '../api/input/parameters.js';
import { sufficientDecrease } from '../solvers/trust-region/acceptance/sufficient-decrease.js';
import { growthFactor, LARGEST_RADIUS } from '../solvers/trust-region/radii/classical.js';
import { slidingMaximum } from '../solvers/trust-region/references/sliding-maximum.js';
import { watchdog } from '../solvers/trust-region/references/watchdog.js';
import { Diagnosis } from '../solvers/trust-region/residuals/diagnosis.js';
import { GaussNewtonModel, radiusOfOwnSize } from '../solvers/trust-region/residuals/gauss-newton.js';
import { InteriorDoglegStep } from '../solvers/trust-region/residuals/interior-dogleg.js';
import { UnscaledModel } from '../solvers/trust-region/residuals/unscaled-model.js';
import { TrustRegion } from '../solvers/trust-region/driver.js';
import type { Context, Radius } from '../solvers/trust-region/parts.js';

/** The parameters of {@link strscne}. */
export interface StrscneParameters {
  /** Whether the region and the distances to the bounds are free of units. Default true; the paper has false. */
  scaled?: boolean;
  /** Whether a Newton step that leaves the box gives way to the model's minimizer within it. Default true; the paper has false. */
  boundedNewton?: boolean;
  /** A trial is held against the largest ‖F‖ of this many earlier iterates and the current one. Default 10; the paper has 0. */
  memory?: number;
  /** Δ_0, or `'gradient'` for the norm of the scaled gradient. Default: the size of the variables, or 1 if not `scaled`. */
  firstRadius?: number | 'gradient';
  /** θ: a step goes at least this fraction of the way to a bound that stops it. Default 0.99995. */
  stepBack?: number;
  /** β_1: the Cauchy step replaces one that predicts less than this fraction of its decrease. Default 0.1. */
  cauchyShare?: number;
  /** β_2: a trial is accepted from this ratio on. Default 0.25. */
  threshold?: number;
  /** β_3: the radius grows from this ratio on. Default 0.75. */
  good?: number;
  /** α_1: after a rejection the radius is at most this fraction of what it was. Default 0.25. */
  shrink?: number;
  /** α_2: it is also at most this fraction of the step's length. Default 0.5. */
  stepShrink?: number;
  /** The factor on the length of a good step. Default 2. */
  growth?: number;
  /** How far a start on a bound is moved inward, as a fraction of the bound's size, or of 1 for zero. Default ε. */
  insetShare?: number;
  /** When the diagnostics hold the rank and singular values, which cost more than an iteration. Default `'always'`. */
  spectrum?: 'always' | 'failure' | 'never';
}

type Rule = Required<Omit<StrscneParameters, 'firstRadius'>> & { firstRadius: number | 'gradient' | undefined };

const NAME = 'strscne';

/**
 * Newton's method for equations with bounds, in a trust region that narrows towards them. Its iterates stay strictly
 * inside, and its result has `diagnostics`. Bellavia, Macconi and Morini, "STRSCNE: A Scaled Trust-Region Solver for
 * Constrained Nonlinear Equations".
 */
export function strscne(parameters?: StrscneParameters): FindRootMethod {
  const rule: Rule = readParameters(NAME, parameters, {
    scaled: flag(true),
    boundedNewton: flag(true),
    memory: count(10),
    firstRadius: (name, input) => (typeof input === 'string' ? choice('gradient') : positive(undefined))(name, input),
    stepBack: fraction(0.99995),
    cauchyShare: share(0.1),
    threshold: share(0.25),
    good: share(0.75),
    shrink: fraction(0.25),
    stepShrink: fraction(0.5),
    growth: growthFactor(2),
    insetShare: fraction(Number.EPSILON),
    spectrum: choice('always', 'failure', 'never'),
  });
  return {
    name: NAME,
    solves: { findRoot: true },
    inset: (bound) => Math.max(rule.insetShare, Number.EPSILON) * (Math.abs(bound) || 1),
    create: (evaluator) => createSolver(evaluator, rule),
  };
}

function createSolver(evaluator: Residuals, rule: Rule): Solver {
  const model = rule.scaled ? new GaussNewtonModel(evaluator) : new UnscaledModel(evaluator);
  const step = new InteriorDoglegStep(model, rule);
  const diagnosis = new Diagnosis(evaluator, step);
  const driver = new TrustRegion(NAME, evaluator, {
    model: () => model,
    step: () => step,
    // Where the equations differ much in size, a monotone method creeps along the valley of the largest.
    reference: watchdog(slidingMaximum({ memory: rule.memory }), rule.memory),
    acceptance: sufficientDecrease({ threshold: rule.threshold }),
    radius: (context) => recordedRadius(context, step, diagnosis, rule),
    convergence: () => new RootTest(rule.scaled ? model : new GaussNewtonModel(evaluator)),
  });
  return {
    name: NAME,
    *descend(turn) {
      try {
        return yield* driver.descend(turn);
      } finally {
        // A run can be cut off between a step and the choice of the next radius.
        diagnosis.noteStep();
      }
    },
    details(point, { status }) {
      const wantsSpectrum = rule.spectrum === 'always' || (rule.spectrum === 'failure' && status !== 'converged');
      return { diagnostics: diagnosis.report(point, status, wantsSpectrum) };
    },
  };
}

/** (2.14) and (2.15). The paper shrinks the radius on every pass and undoes that after the last, to the same effect. */
function recordedRadius(context: Context, step: InteriorDoglegStep, diagnosis: Diagnosis, rule: Rule): Radius {
  return {
    first() {
      diagnosis.begin();
      if (rule.firstRadius === 'gradient') return Math.min(step.scaledGradientNorm(), LARGEST_RADIUS) || 1;
      return rule.firstRadius ?? (rule.scaled ? radiusOfOwnSize(context) : 1);
    },
    next({ accepted, ratio, radius, length }) {
      if (!accepted) {
        diagnosis.noteRejection();
        return Math.min(rule.shrink * radius, rule.stepShrink * length);
      }
      diagnosis.noteStep();
      return ratio >= rule.good ? Math.max(radius, rule.growth * length) : radius;
    },
  };
}
