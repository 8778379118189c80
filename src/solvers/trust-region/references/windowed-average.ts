import { choice, count, readParameters, share } from '../../../api/input/parameters.js';
import type { Reference, ReferencePart } from '../parts.js';
import { SettlingWeight, Window } from '../window.js';

/** The parameters of {@link windowedAverage}. */
export interface WindowedAverageParameters {
  /** N, the number of earlier values beside the current one. Default 10. */
  memory?: number;
  /** η_0, the first weight of the past. Default 0.45, and 0.25 with the opening `'damped'`. */
  weight?: number;
  /**
   * The value during the first N steps: the average itself, the average drawn towards the current value (14), or the
   * largest value so far (15). Default `'average'`.
   */
  opening?: 'average' | 'damped' | 'maximum';
}

type Opening = NonNullable<WindowedAverageParameters['opening']>;

/** η_0 as section 4 sets it for (14) and for (15), whose published counts are those of the plain average. */
const FIRST_WEIGHT = { average: 0.45, damped: 0.25, maximum: 0.45 };

/**
 * A weighted average of the recent values, or the current one if that is larger, so that a step may go uphill in a
 * curved valley. Ahookhosh and Ghaderi, "Two globally convergent nonmonotone trust-region methods for unconstrained
 * optimization", equation (10).
 */
export function windowedAverage(parameters?: WindowedAverageParameters): ReferencePart {
  const { memory, weight, opening } = readParameters('windowedAverage', parameters, {
    memory: count(10),
    weight: share(undefined),
    opening: choice('average', 'damped', 'maximum'),
  });
  return () => new WindowedAverage(memory, new SettlingWeight(weight ?? FIRST_WEIGHT[opening]), opening);
}

class WindowedAverage implements Reference {
  value = NaN;
  private readonly values: Window;
  private readonly weights: Window;

  constructor(
    private readonly memory: number,
    private readonly weight: SettlingWeight,
    private readonly opening: Opening,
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
    // The sum is taken afresh, since the recurrence (13) divides by weights that may be zero.
    let average = values.at(values.length - 1);
    for (let age = values.length - 2; age >= 0; age--) {
      average = values.at(age) + weights.at(age + 1) * (average - values.at(age));
    }
    this.value = Math.max(values.length <= this.memory ? this.open(average, value) : average, value);
  }

  private open(average: number, value: number): number {
    if (this.opening === 'maximum') return this.values.maximum();
    return this.opening === 'damped' ? value + this.weights.at(1) * (average - value) : average;
  }
}
