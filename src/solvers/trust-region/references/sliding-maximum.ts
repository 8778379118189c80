/** The usual reference values. */
import { count, flag, readParameters, refuseParameters } from '../../../api/input/parameters.js';
import type { Reference, ReferencePart } from '../parts.js';
import { Window } from '../window.js';

/** The parameters of {@link slidingMaximum}. */
export interface SlidingMaximumParameters {
  /** The number of earlier values beside the current one. Default 10. */
  memory?: number;
  /** Whether a rejected trial counts as a step that left f unchanged. Default false. */
  countsRejections?: boolean;
}

/** The current value: f never rises. */
export function monotone(...none: []): ReferencePart {
  refuseParameters('monotone', none);
  return slidingMaximum({ memory: 0 });
}

/** The largest of the recent values. Grippo, Lampariello and Lucidi, "A nonmonotone line search technique for Newton's method". */
export function slidingMaximum(parameters?: SlidingMaximumParameters): ReferencePart {
  const { memory, countsRejections } = readParameters('slidingMaximum', parameters, {
    memory: count(10),
    countsRejections: flag(false),
  });
  return () => new SlidingMaximum(new Window(memory + 1), countsRejections);
}

class SlidingMaximum implements Reference {
  value = NaN;

  constructor(
    private readonly values: Window,
    private readonly countsRejections: boolean,
  ) {}

  reset(value: number): void {
    this.values.clear();
    this.advance(value);
  }

  advance(value: number): void {
    this.values.push(value);
    this.value = this.values.maximum();
  }

  stay(value: number): void {
    if (this.countsRejections) this.advance(value);
  }
}
