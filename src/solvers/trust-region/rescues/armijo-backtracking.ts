/**
 * A line search along a rejected step p. Mirzaei and Ashrafi, "Incorporating non-monotone trust region algorithm with
 * line search method for unconstrained optimization", condition (6):
 *
 *   f(x + αp) ≤ reference + σα(gᵀp − ½αℓL‖p‖²), where L = ‖y‖/‖s‖ of the last step estimates g's Lipschitz constant.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { count, fraction, number, positive, type Reader, readParameters } from '../../../api/input/parameters.js';
import type { Task } from '../../../run/task.js';
import type { Context, Rescue, RescuePart, Trial } from '../parts.js';

/** The parameters of {@link armijoBacktracking}. */
export interface ArmijoBacktrackingParameters {
  /** The first α: a number, α_0, or `'lipschitz'` for s_k = −gᵀp / (L‖p‖²). Default 0.3. */
  firstMultiple?: number | 'lipschitz';
  /** ρ, the factor on α after a failure. Default 0.5. */
  contraction?: number;
  /** σ, the fraction of the slope that the decrease must reach. Default 0.001. */
  slopeShare?: number;
  /** ℓ, the weight of the quadratic term. Default 0. */
  lipschitzWeight?: number;
  /** L_0, the estimate before the first step. Default 0.5. */
  firstLipschitz?: number;
  /** The most calls of f in one search. Default 30. */
  mostTrials?: number;
}

type Rule = Required<ArmijoBacktrackingParameters>;

/**
 * s_k has no bound where f was nearly linear along the last step. From this one, ten halvings lead back to the
 * rejected point, which leaves most of the trials for the shorter steps.
 */
const LARGEST_MULTIPLE = 1024;

/** Backtracks along a rejected step until f is sufficiently below the reference value, and takes that step instead. */
export function armijoBacktracking(parameters?: ArmijoBacktrackingParameters): RescuePart<unknown> {
  const rule = readParameters('armijoBacktracking', parameters, armijoBacktrackingReaders());
  return (context) => new ArmijoBacktracking(context, rule);
}

/** @internal */
export function armijoBacktrackingReaders(): { [Name in keyof Rule]: Reader<Rule[Name]> } {
  const multiple = number(0.3, 'a positive number or "lipschitz"', (value) => value > 0 && value < Infinity);
  return {
    firstMultiple: (name, input) => (input === 'lipschitz' ? input : multiple(name, input)),
    contraction: fraction(0.5),
    slopeShare: fraction(0.001),
    lipschitzWeight: number(0, 'a finite number from 0', (value) => value >= 0 && value < Infinity),
    firstLipschitz: positive(0.5),
    mostTrials: count(30, 1),
  };
}

class ArmijoBacktracking implements Rescue {
  private lipschitz = NaN;

  constructor(
    private readonly context: Context,
    private readonly rule: Rule,
  ) {}

  reset(): void {
    this.lipschitz = this.rule.firstLipschitz;
  }

  update(s: Vector, y: Vector): void {
    const estimate = y.norm() / s.norm();
    if (estimate > 0 && estimate < Infinity) this.lipschitz = estimate;
  }

  *rescue({ step, slope, reference, noise }: Trial, out: Vector): Task<boolean> {
    const { firstMultiple, contraction, slopeShare, lipschitzWeight, mostTrials } = this.rule;
    const curvature = this.lipschitz * step.dot(step);
    let multiple = firstMultiple === 'lipschitz' ? Math.min(-slope / curvature, LARGEST_MULTIPLE) : firstMultiple;
    // The search ends where f could no longer show the decrease. Along a step that is not downhill it never begins.
    for (let trials = 0; trials < mostTrials && -multiple * slope > noise; trials++, multiple *= contraction) {
      out.setScaled(multiple, step);
      const bound = reference + slopeShare * multiple * (slope - (multiple * lipschitzWeight * curvature) / 2);
      if ((yield* this.context.valueAt(out)) <= bound) return true;
    }
    return false;
  }
}
