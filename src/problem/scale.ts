/**
 * The one owner of the sizes of the variables.
 *
 * A variable near zero has no size of its own, yet differences, trust regions and probes need one. They take its typical
 * size, for which the start is the first guess. That guess is corrected when the function contradicts it, and no test of
 * success rests on it: accuracy is relative to the variable's own value.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { Workspace } from '../../bindings/workspace.js';
import { type Bounds, clampTo, widthOf } from '../api/input/bounds.js';

/** A start below this is as good as zero: a difference step from it would underflow. */
const LEAST_SIZE = 1e-290;
/** The median is taken over at most about this many variables. */
const MEDIAN_SAMPLE = 256;

export class Scale {
  /** The least size that each variable is given. */
  readonly typical: Vector;
  private start: Float64Array | undefined;

  constructor(
    workspace: Workspace,
    n: number,
    private readonly bounds: Bounds | undefined,
  ) {
    this.typical = workspace.vector(n);
  }

  /** Takes the start as the user gave it. */
  begin(start: Float64Array): void {
    this.start = start;
    const typical = this.typical.values;
    for (let i = 0; i < typical.length; i++) typical[i] = this.guess(i, start[i]);
  }

  /** Whether the function has shown variable i to be smaller than its start suggested. */
  isLowered(i: number): boolean {
    return this.start !== undefined && this.typical.values[i] < this.guess(i, this.start[i]);
  }

  /** A tiny bound to which a variable is moved says nothing of its size. */
  private guess(i: number, start: number): number {
    const { bounds } = this;
    const size = Math.abs(clampTo(bounds, i, start));
    if (size > LEAST_SIZE && size === Math.abs(start)) return size;
    const guess = Math.max(size, Math.min(Math.abs(start) || 1, sizeAtZero(bounds, i)));
    return guess > LEAST_SIZE ? guess : sizeAtZero(bounds, i);
  }
}

/** The size to assume for a variable that starts at zero. */
export function sizeAtZero(bounds: Bounds | undefined, i: number): number {
  return Math.min(widthOf(bounds, i) || 1, 1);
}

/** The lower median of the positive entries, if there are any. */
export function positiveMedian(values: Float64Array): number | undefined {
  const stride = Math.ceil(values.length / MEDIAN_SAMPLE);
  const sample: number[] = [];
  for (let i = 0, seen = 0; i < values.length; i++) if (values[i] > 0 && seen++ % stride === 0) sample.push(values[i]);
  return sample.sort((a, b) => a - b)[(sample.length - 1) >> 1];
}
