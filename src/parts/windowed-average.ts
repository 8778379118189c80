import type { Reference, ReferencePart } from '../trust-region/parts.js';
import { count, readParameters, share } from './parameters.js';
import { SettlingWeight, Window } from './window.js';

export interface WindowedAverageParameters {
  /** N, the number of earlier values beside the current one. Default 10. */
  memory?: number;
  /** η_0. Default 0.45. */
  weight?: number;
}

/**
 * A weighted average of the recent values, or the current one if that is larger, so that a step may go uphill in a
 * curved valley. Ahookhosh and Ghaderi, "Two globally convergent nonmonotone trust-region methods for unconstrained
 * optimization", equation (10).
 */
export function windowedAverage(parameters?: WindowedAverageParameters): ReferencePart {
  const { memory, weight } = readParameters('windowedAverage', parameters, { memory: count(10), weight: share(0.45) });
  return () => new WindowedAverage(memory, new SettlingWeight(weight));
}

class WindowedAverage implements Reference {
  value = NaN;
  private readonly values: Window;
  private readonly weights: Window;

  constructor(
    memory: number,
    private readonly weight: SettlingWeight,
  ) {
    this.values = new Window(memory + 1);
    this.weights = new Window(memory + 1);
  }

  reset(value: number): void {
    const { values, weights, weight } = this;
    values.clear();
    weights.clear();
    weight.reset();
    values.push((this.value = value));
    weights.push(weight.value);
  }

  advance(value: number): void {
    const { values, weights } = this;
    values.push(value);
    weights.push(this.weight.advance());
    let average = values.at(values.length - 1);
    for (let age = values.length - 2; age >= 0; age--) {
      average = values.at(age) + weights.at(age + 1) * (average - values.at(age));
    }
    this.value = Math.max(average, value);
  }
}
