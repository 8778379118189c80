/** The management of the region in Dennis and Schnabel, Numerical Methods for Unconstrained Optimization and Nonlinear Equations. */
import { readParameters, share } from '../../../api/input/parameters.js';
import type { AcceptancePart, Context, RadiusPart, Trial } from '../parts.js';
import { type FirstRadius, firstRadius, LARGEST_RADIUS } from './classical.js';

/** The parameters of {@link doublingRegion}. */
export interface DoublingRegionParameters {
  /** Default 1. */
  firstRadius?: FirstRadius;
  /** α: a trial must fall below the reference value by this fraction of −gᵀs. Default 1e-4. */
  slopeShare?: number;
  /** A step is tried again at twice the radius if the model's relative error was at most this. Default 0.1. */
  accuracy?: number;
}

/** Two parts that work together. Spread them into the parts of `trustRegion`. */
export interface DoublingRegion {
  /** Holds a well predicted step back, so that a longer one can be tried. */
  acceptance: AcceptancePart;
  /** Doubles the radius for that trial. It works only together with `acceptance`. */
  radius: RadiusPart<unknown>;
}

/** Their ratios below which the radius is halved, and above which it is doubled. */
const POOR = 0.1;
const GOOD = 0.75;
/** Their bounds on the factor by which a rejection shrinks the radius. */
const LEAST_SHRINK = 0.1;
const MOST_SHRINK = 0.5;

/**
 * Holds back a step to the boundary that the model predicted well, and doubles the radius for as long as that lowers f.
 * So a radius that is far too small costs values of f, but no gradients. Either part alone does no such doubling.
 */
export function doublingRegion(parameters?: DoublingRegionParameters): DoublingRegion {
  const rule = readParameters('doublingRegion', parameters, {
    firstRadius: firstRadius(1),
    slopeShare: share(1e-4),
    accuracy: share(0.1),
  });
  const searches = new WeakMap<Context, RadiusSearch>();
  return {
    acceptance: (context) => ({
      accepts(trial) {
        const isSufficient = trial.reference - trial.value + trial.noise > rule.slopeShare * Math.abs(trial.slope);
        return isSufficient && (searches.get(context)?.settlesFor(trial) ?? true);
      },
    }),
    radius(context) {
      const search = new RadiusSearch(rule.accuracy);
      searches.set(context, search);
      return {
        first: () => (search.reset(), rule.firstRadius(context)),
        next: (trial) => search.next(trial),
      };
    },
  };
}

/** The trials from one point. */
class RadiusSearch {
  private phase: 'first' | 'shrinking' | 'doubling' | 'returning' = 'first';
  /** f at the step that was held back last. */
  private heldValue = Infinity;
  private isHolding = false;

  constructor(private readonly accuracy: number) {}

  reset(): void {
    this.phase = 'first';
    this.heldValue = Infinity;
  }

  /** Whether to take a trial whose decrease is sufficient. */
  settlesFor({ value, decrease, predictedDecrease, slope, onBoundary, radius }: Trial): boolean {
    if (this.phase === 'shrinking' || this.phase === 'returning') return true;
    if (value >= this.heldValue) return false;
    const isPromising = Math.abs(predictedDecrease - decrease) <= this.accuracy * decrease || decrease >= -slope;
    this.isHolding = isPromising && onBoundary && radius < LARGEST_RADIUS;
    return !this.isHolding;
  }

  next(trial: Trial): number {
    const { phase } = this;
    const { accepted, ratio, slope, decrease, onBoundary, length } = trial;
    const radius = onBoundary ? trial.radius : Math.min(trial.radius, length);
    const isHeld = this.isHolding;
    this.isHolding = false;
    if (accepted) {
      this.reset();
      if (phase === 'returning') return radius;
      return ratio < POOR ? radius / 2 : ratio > GOOD ? Math.min(2 * radius, LARGEST_RADIUS) : radius;
    }
    if (isHeld) {
      this.phase = 'doubling';
      this.heldValue = trial.value;
      return 2 * radius;
    }
    // After a doubling too many, the step that was held back is proposed again.
    this.phase = phase === 'doubling' ? 'returning' : 'shrinking';
    if (phase === 'doubling') return trial.radius / 2;
    const parabolaMinimum = slope / (2 * (decrease + slope));
    return radius * (parabolaMinimum > LEAST_SHRINK ? Math.min(parabolaMinimum, MOST_SHRINK) : LEAST_SHRINK);
  }
}
