/**
 * A sparse derivative by differences, a group of columns at a time. Each variable has its own step and its own side,
 * so none goes beyond a bound. With changes Δa and Δb at the offsets a and b, the slope of the parabola through them is
 * (Δa·b/a − Δb·a/b) / (b − a), which covers the central difference and the one-sided one alike.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Workspace } from '../../../bindings/workspace.js';
import { clampTo } from '../../api/input/bounds.js';
import { after } from '../../run/stages.js';
import { optional, type Task, type Work } from '../../run/task.js';
import type { Colouring } from './colouring.js';
import type { Sampler } from './stencil.js';

/** Where the samples lie: on both sides where there is room, on the roomier side, or on the other. */
type Side = 'both' | 'roomier' | 'other';

/** A step that is sure to change x. */
export function shortestStep(x: number): number {
  return 2 * Number.EPSILON * Math.abs(x);
}

export class GroupedDifferences {
  /** For each of the two samples, the offsets of the variables and the changes of the outputs. */
  private readonly offsets: Float64Array[];
  private readonly changes: Vector[];

  constructor(
    workspace: Workspace,
    private readonly sampler: Sampler,
    readonly colouring: Colouring,
  ) {
    this.offsets = [0, 1].map(() => new Float64Array(sampler.x.length));
    this.changes = [0, 1].map(() => workspace.vector(sampler.outputCount));
  }

  /**
   * Writes the derivative at x, where the outputs are `base`, to `out` in the order of the pattern. It takes one
   * sample per group, or two for an error of second order. The column of a fixed variable is zero.
   * @param isWanted - Picks the columns to compute. The others are left as they are.
   */
  *differentiate(
    x: Vector,
    base: Vector,
    steps: Float64Array,
    samples: 1 | 2,
    out: Vector,
    isWanted?: (j: number) => boolean,
  ): Task<void> {
    const sides: Side[] = samples === 2 ? ['both', 'roomier', 'other'] : ['roomier', 'other'];
    for (const group of this.colouring.groups) {
      let left = isWanted ? group.filter(isWanted) : group;
      // Columns that meet a value that is not finite try the next side.
      for (let attempt = 0; attempt < sides.length && left.length > 0; attempt++) {
        const moves = this.chooseOffsets(left, x.values, steps, samples, sides[attempt]);
        if (!moves && attempt > 0) break;
        for (let k = 0; moves && k < samples; k++) yield* optional(this.sample(left, x, base, k));
        left = this.writeColumns(left, samples, attempt === 0, out.values);
      }
    }
  }

  /** False if no variable of the group can move. */
  private chooseOffsets(group: Int32Array, x: Float64Array, steps: Float64Array, samples: number, side: Side): boolean {
    const { bounds } = this.sampler;
    const [first, second] = this.offsets;
    let moves = false;
    for (let member = 0; member < group.length; member++) {
      const j = group[member];
      const step = Math.max(steps[j], shortestStep(x[j]));
      const above = bounds ? bounds.upper[j] - x[j] : Infinity;
      const below = bounds ? x[j] - bounds.lower[j] : Infinity;
      const up = Math.min(step, above / samples);
      const down = Math.min(step, below / samples);
      const isCentred = side === 'both' && Math.min(above, below) >= step;
      const offset = isCentred ? step : up >= down === (side !== 'other') ? up : -down;
      first[j] = clampTo(bounds, j, x[j] + offset) - x[j];
      second[j] = clampTo(bounds, j, x[j] + (isCentred ? -offset : 2 * offset)) - x[j];
      moves ||= first[j] !== 0;
    }
    return moves;
  }

  private sample(group: Int32Array, x: Vector, base: Vector, k: number): Work<void> {
    const { sampler } = this;
    sampler.x.copyFrom(x);
    const point = sampler.x.values;
    const offsets = this.offsets[k];
    for (let member = 0; member < group.length; member++) {
      const j = group[member];
      point[j] = clampTo(sampler.bounds, j, point[j] + offsets[j]);
    }
    return after(sampler.evaluate(), (outputs) => this.changes[k].setCombination(1, outputs, -1, base));
  }

  /** Gives the columns that are not finite. */
  private writeColumns(group: Int32Array, samples: number, isFirst: boolean, out: Float64Array): Int32Array {
    const { rowPointers, columnIndices, origins } = this.colouring.byColumn;
    const [first, second] = this.changes.map((change) => change.values);
    const failed: number[] = [];
    const [firstOffsets, secondOffsets] = this.offsets;
    for (let member = 0; member < group.length; member++) {
      const j = group[member];
      const a = firstOffsets[j];
      const b = secondOffsets[j];
      if (a === 0 && !isFirst) continue;
      const isParabola = samples === 2 && b !== a && b !== 0;
      let isFinite = true;
      for (let k = rowPointers[j]; k < rowPointers[j + 1]; k++) {
        const i = columnIndices[k];
        const entry = a === 0 ? 0 : isParabola ? (first[i] * (b / a) - second[i] * (a / b)) / (b - a) : first[i] / a;
        out[origins[k]] = entry;
        if (!Number.isFinite(entry)) isFinite = false;
      }
      if (!isFinite) failed.push(j);
    }
    return Int32Array.from(failed);
  }
}
