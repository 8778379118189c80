/**
 * Acceptance by a filter, after Chen, Sun, de Sampaio and Yuan, "A modified filter retrospective trust region method
 * for unconstrained optimization", steps 4 and 5 of Algorithm 2.3. `ceiling` is their f_sup.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { largestExcess } from '../../../../bindings/steps/filter.js';
import { choice, count, fraction, number, readParameters, share } from '../../../api/input/parameters.js';
import type { Task, Work } from '../../../run/task.js';
import type { Acceptance, AcceptancePart, Context, Trial } from '../parts.js';

/** The parameters of {@link gradientFilter}. */
export interface GradientFilterParameters {
  /** η. A trial with this ratio is accepted whatever the filter says. Default 0.1. */
  threshold?: number;
  /** γ_g, the fraction of a norm by which a component must beat an entry's. Default min(0.001, 1/(2√n)). */
  margin?: number;
  /** That norm: the least in the filter (Φ), or each entry's own. Default `'least'`. */
  marginNorm?: 'least' | 'own';
  /** Which acceptable gradients enter the filter: those of a ratio below the threshold, or all. Default `'poor'`. */
  adds?: 'poor' | 'all';
  /** How far f may rise above its first value: f_sup = min(10⁶|f₀|, f₀ + headroom). Default 1000. */
  headroom?: number;
  /** The most entries, each of n numbers. A full filter passes only a gradient that displaces one. Default 16. */
  mostEntries?: number;
}

/** The factor on |f₀| in f_sup, and the largest default of γ_g, from section 4. */
const MOST_RISE = 1e6;
/** Room for every entry is reserved at the start, and a run seldom adds a hundred. */
const MOST_ENTRIES = 100_000;
const USUAL_MARGIN = 0.001;

/** @internal */
export const gradientFilterReaders = {
  threshold: share(0.1),
  margin: fraction(undefined),
  marginNorm: choice('least', 'own'),
  adds: choice('poor', 'all'),
  headroom: number(1000, 'a number from 0', (value) => value >= 0),
  mostEntries: count(16, 1, MOST_ENTRIES),
};

/**
 * Also accepts a trial with a poor ratio, even one that goes uphill, if the model is convex and the gradient there
 * beats each gradient in the filter in some component.
 */
export function gradientFilter(parameters?: GradientFilterParameters): AcceptancePart {
  const { margin, ...rule } = readParameters('gradientFilter', parameters, gradientFilterReaders);
  return (context) =>
    new GradientFilter(context, { ...rule, margin: margin ?? Math.min(USUAL_MARGIN, 0.5 / Math.sqrt(context.n)) });
}

interface Entry {
  readonly gradient: Vector;
  readonly norm: number;
}

class GradientFilter implements Acceptance {
  private entries: Entry[] = [];
  /** The vectors that no entry holds. There is always one, for the gradient at the trial point. */
  private readonly spare: Vector[];
  private ceiling = NaN;

  constructor(
    private readonly context: Context,
    private readonly rule: Required<GradientFilterParameters>,
  ) {
    this.spare = Array.from({ length: rule.mostEntries + 1 }, () => context.vector());
  }

  reset(): void {
    const { value } = this.context;
    // An empty filter passes anything, so a restart with headroom would climb again to where the run stalled.
    const headroom = Number.isNaN(this.ceiling) ? this.rule.headroom : 0;
    this.restart(Math.min(MOST_RISE * Math.abs(value), value + headroom));
  }

  accepts({ value, noise, referenceRatio, negativeCurvature }: Trial): Work<boolean> {
    if (value > this.ceiling + noise) return false;
    const suffices = referenceRatio >= this.rule.threshold && referenceRatio > 0;
    if (negativeCurvature) {
      if (suffices) this.restart(value);
      return suffices;
    }
    return (suffices && this.rule.adds === 'poor') || this.consult(suffices);
  }

  private *consult(suffices: boolean): Task<boolean> {
    const gradient = this.spare[this.spare.length - 1];
    if (!(yield* this.context.trialGradient(gradient))) return false;
    return (this.isAcceptable(gradient) && this.add(gradient)) || suffices;
  }

  /** Equation (2.5). An entry of zero leaves no margin, and must still be beaten. */
  private isAcceptable(gradient: Vector): boolean {
    const { margin, marginNorm } = this.rule;
    const least = this.entries.reduce((smallest, { norm }) => Math.min(smallest, norm), Infinity);
    return this.entries.every((entry) => {
      const gain = largestExcess(entry.gradient, gradient);
      return gain > 0 && gain >= margin * (marginNorm === 'least' ? least : entry.norm);
    });
  }

  /** Enters the last spare vector, in place of the entries that exceed it in every component. False if there is no room. */
  private add(gradient: Vector): boolean {
    const kept = this.entries.filter((entry) => largestExcess(gradient, entry.gradient) >= 0);
    if (kept.length === this.rule.mostEntries) return false;
    this.spare.pop();
    this.keepOnly(kept);
    this.entries.push({ gradient, norm: gradient.norm() });
    return true;
  }

  private restart(ceiling: number): void {
    this.ceiling = ceiling;
    this.keepOnly([]);
  }

  private keepOnly(kept: Entry[]): void {
    for (const entry of this.entries) if (!kept.includes(entry)) this.spare.push(entry.gradient);
    this.entries = kept;
  }
}
