import { count, positive, type Reader, readParameters } from '../../../api/input/parameters.js';
import type { Reference, ReferencePart } from '../parts.js';
import { Window } from '../window.js';

/** The parameters of {@link resettingMaximum}. */
export interface ResettingMaximumParameters {
  /** N̄, the most earlier values beside the current one. Default 15. */
  memory?: number;
  /** ν. Earlier values are forgotten while the largest of them exceeds f by more than ν|f|. Default 10. */
  gap?: number;
  /** Ī. After more steps than this in a row without a decrease, the next must go downhill. Default 6. */
  mostRises?: number;
}

type Rule = Required<ResettingMaximumParameters>;

/**
 * The largest of the recent values, but without those that f has left far behind, and suspended after a run of uphill
 * steps. Mirzaei and Ashrafi, "Incorporating non-monotone trust region algorithm with line search method for
 * unconstrained optimization", equation (4).
 */
export function resettingMaximum(parameters?: ResettingMaximumParameters): ReferencePart {
  const rule = readParameters('resettingMaximum', parameters, resettingMaximumReaders());
  return () => new ResettingMaximum(rule);
}

/** @internal */
export function resettingMaximumReaders(): Record<keyof Rule, Reader<number>> {
  return { memory: count(15), gap: positive(10), mostRises: count(6) };
}

class ResettingMaximum implements Reference {
  value = NaN;
  private readonly values: Window;
  /** Q_k, the number of earlier values that still count. */
  private depth = 0;
  /** I_k. */
  private rises = 0;

  constructor(private readonly rule: Rule) {
    this.values = new Window(rule.memory + 1);
  }

  reset(value: number): void {
    this.depth = this.rises = 0;
    this.values.clear();
    this.values.push((this.value = value));
  }

  advance(value: number): void {
    const { values, rule } = this;
    this.rises = value < values.at(0) ? 0 : this.rises + 1;
    values.push(value);
    this.depth = values.maximum() - value > rule.gap * Math.abs(value) ? 0 : this.depth + 1;
    this.value = this.rises > rule.mostRises ? value : values.maximum(this.depth + 1);
  }
}
