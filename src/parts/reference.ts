import type { Reference } from '../trust-region/parts.js';

/** The current value: f never rises. */
export function monotone(): () => Reference {
  return () => {
    const take = (value: number): void => void (reference.value = value);
    const reference = { value: NaN, reset: take, advance: take };
    return reference;
  };
}

/**
 * A weighted average of the last `memory` + 1 values, or the current one if that is larger, so that a step may go
 * uphill in a curved valley. Ahookhosh and Ghaderi, "Two globally convergent nonmonotone trust-region methods for
 * unconstrained optimization", equation (10), with η_0 = `weight`, η_1 = η_0/2 and η_k = (η_{k−1} + η_{k−2})/2.
 */
export function windowedAverage({ memory = 10, weight = 0.45 } = {}): () => Reference {
  return () => new WindowedAverage(memory, weight);
}

class WindowedAverage implements Reference {
  value = NaN;
  /** Rings of f_k and η_k. */
  private readonly values: number[] = [];
  private readonly weights: number[] = [];
  private k = 0;
  private previousWeight = 0;

  constructor(
    private readonly memory: number,
    private readonly firstWeight: number,
  ) {}

  reset(value: number): void {
    this.k = this.previousWeight = 0;
    this.value = this.values[0] = value;
    this.weights[0] = this.firstWeight;
  }

  advance(value: number): void {
    const { values, weights, memory } = this;
    const size = memory + 1;
    const weight = weights[this.k % size];
    const k = ++this.k;
    values[k % size] = value;
    weights[k % size] = (weight + this.previousWeight) / 2;
    this.previousWeight = weight;

    const oldest = Math.max(0, k - memory);
    let average = values[oldest % size];
    for (let j = oldest + 1; j <= k; j++)
      average = values[j % size] + weights[(j - 1) % size] * (average - values[j % size]);
    this.value = Math.max(average, value);
  }
}
