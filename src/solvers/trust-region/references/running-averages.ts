/**
 * Reference values that lie between the current value and a summary of the past. The equation numbers are those of
 * Ahookhosh and Ghaderi, "Two globally convergent nonmonotone trust-region methods for unconstrained optimization".
 */
import { count, flag, readParameters, share } from '../../../api/input/parameters.js';
import type { Reference, ReferencePart } from '../parts.js';
import { SettlingWeight, Window } from '../window.js';

/** The parameters of {@link discountedAverage}. */
export interface DiscountedAverageParameters {
  /** η, the factor on a value's weight for each step of its age. 0 is monotone, 1 the plain mean. Default 0.85. */
  discount?: number;
}

/** The parameters of {@link exponentialAverage}. */
export interface ExponentialAverageParameters {
  /** η_0, the first weight of the past. Later ones settle at two thirds of it. Default 0.15. */
  weight?: number;
  /** With `false` the weight stays η_0. Default true. */
  settles?: boolean;
}

/** The parameters of {@link blendedMaximum}. */
export interface BlendedMaximumParameters extends Pick<ExponentialAverageParameters, 'weight'> {
  /** N, the number of earlier values beside the current one. Default 10. */
  memory?: number;
}

/** The paper prints no η_0 for (7) and (8). This one gives the counts of its Table 2. */
const FIRST_WEIGHT = 0.15;

/**
 * The mean of all values so far, each weighted by η to the power of its age (6). Zhang and Hager, "A nonmonotone line
 * search technique and its application to unconstrained optimization".
 */
export function discountedAverage(parameters?: DiscountedAverageParameters): ReferencePart {
  const { discount } = readParameters('discountedAverage', parameters, { discount: share(0.85) });
  return () => {
    let total = 1;
    return new RunningAverage({
      reset: () => void (total = 1),
      advance() {
        total = discount * total + 1;
        return 1 - 1 / total;
      },
    });
  };
}

/**
 * η_k times the last reference, plus 1 − η_k times the current value (7). Mo, Liu and Yan, "A nonmonotone trust region
 * method based on nonincreasing technique of weighted average of the successive function values".
 */
export function exponentialAverage(parameters?: ExponentialAverageParameters): ReferencePart {
  const { weight, settles } = readParameters('exponentialAverage', parameters, {
    weight: share(FIRST_WEIGHT),
    settles: flag(true),
  });
  return () =>
    new RunningAverage(settles ? new SettlingWeight(weight) : { reset: () => undefined, advance: () => weight });
}

/**
 * η_k times the largest recent value, plus 1 − η_k times the current one (8). Amini, Ahookhosh and Nosratipour, "An
 * inexact line search approach using modified nonmonotone strategy for unconstrained optimization".
 */
export function blendedMaximum(parameters?: BlendedMaximumParameters): ReferencePart {
  const { memory, weight } = readParameters('blendedMaximum', parameters, {
    memory: count(10),
    weight: share(FIRST_WEIGHT),
  });
  return () => new BlendedMaximum(new Window(memory + 1), new SettlingWeight(weight));
}

class RunningAverage implements Reference {
  value = NaN;

  /** @param weight - Gives the fraction of the past at each step. */
  constructor(private readonly weight: Pick<SettlingWeight, 'reset' | 'advance'>) {}

  reset(value: number): void {
    this.weight.reset();
    this.value = value;
  }

  advance(value: number): void {
    this.value = value + this.weight.advance() * (this.value - value);
  }

  /** A filter may accept a point above the average. No short step from there could ever pass. */
  stay(value: number): void {
    this.value = Math.max(this.value, value);
  }
}

class BlendedMaximum implements Reference {
  value = NaN;

  constructor(
    private readonly values: Window,
    private readonly weight: SettlingWeight,
  ) {}

  reset(value: number): void {
    this.weight.reset();
    this.values.clear();
    this.values.push((this.value = value));
  }

  advance(value: number): void {
    this.values.push(value);
    this.value = value + this.weight.advance() * (this.values.maximum() - value);
  }
}
