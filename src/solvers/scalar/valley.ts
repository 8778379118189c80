/** The samples of f in order of x, and what they say about the neighbourhood of the lowest. */
import type { Task } from '../../run/task.js';
import { type Sample, type Search, spacingAt } from './search.js';

/** Values that differ by no more than this share count as equal. */
const ROUNDING = 4 * Number.EPSILON;
/** A wall within three widths of the floor and this many roundings above it is as near as values can place it. */
const LOW_WALL = 1000;

/** The stretch between the last of the lowest samples and the first higher one. */
export interface Side {
  readonly edge: number;
  /** The signed distance from the edge to the higher sample. */
  readonly gap: number;
  readonly isClosed: boolean;
}

export interface Valley {
  /** The run of samples that tie with the best. */
  readonly floor: readonly Sample[];
  readonly floorWidth: number;
  /** There is none where the floor reaches an end of the interval. */
  readonly sides: readonly Side[];
  /** Up to two samples beyond each edge of the floor, the lowest first. */
  readonly neighbours: readonly Sample[];
}

export class Profile {
  private readonly samples: Sample[] = [];

  constructor(private readonly search: Search) {}

  /** Evaluates f at x, unless that was done before. NaN is recorded as a value higher than any. */
  *visit(x: number, isStep = true): Task<void> {
    const { samples, search } = this;
    if (x < search.lower || x > search.upper || samples.some((sample) => sample.x === x)) return;
    const sample = yield* isStep ? search.step(x) : search.evaluate(x);
    const next = samples.findIndex((other) => other.x > x);
    samples.splice(next < 0 ? samples.length : next, 0, Number.isNaN(sample.value) ? { x, value: Infinity } : sample);
  }

  /** Visits the points that cut the interval into equal parts. */
  *scan(parts: number): Task<void> {
    for (let k = 1; k < parts; k++) yield* this.visit(this.at(k / parts));
  }

  at(share: number): number {
    return this.search.lower * (1 - share) + this.search.upper * share;
  }

  valley(): Valley {
    const { samples, search } = this;
    const { best, tolerance } = search;
    const rounding = ROUNDING * Math.abs(best.value);
    let first = samples.indexOf(best);
    let last = first;
    while (first > 0 && samples[first - 1].value - best.value <= rounding) first--;
    while (last + 1 < samples.length && samples[last + 1].value - best.value <= rounding) last++;
    const floorWidth = samples[last].x - samples[first].x;
    const side = ({ x: edge }: Sample, wall: Sample): Side => {
      const gap = wall.x - edge;
      const [length, rise] = [Math.abs(gap), wall.value - best.value];
      const isClosed =
        length <= 2 * spacingAt(edge) ||
        (length <= 2 * tolerance * search.scaleAt(edge) && rise <= tolerance * Math.abs(best.value)) ||
        (length <= 3 * floorWidth && rise <= LOW_WALL * rounding);
      return { edge, gap, isClosed };
    };
    const sides: Side[] = [];
    if (first > 0) sides.push(side(samples[first], samples[first - 1]));
    if (last + 1 < samples.length) sides.push(side(samples[last], samples[last + 1]));
    const neighbours = [...samples.slice(Math.max(first - 2, 0), first), ...samples.slice(last + 1, last + 3)];
    neighbours.sort((p, q) => p.value - q.value);
    return { floor: samples.slice(first, last + 1), floorWidth, sides, neighbours };
  }
}
