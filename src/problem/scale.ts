/** The one owner of the sizes of the variables. */
import type { Vector } from '../../bindings/arrays.js';
import type { Workspace } from '../../bindings/workspace.js';
import { type Bounds, widthOf } from '../api/input/bounds.js';

/** A start below this is as good as zero: a difference step from it would underflow. */
const LEAST_SIZE = 1e-290;

export class Scale {
  /** The size of each variable at the start, unless that is zero. */
  readonly typical: Vector;

  constructor(
    workspace: Workspace,
    n: number,
    private readonly bounds: Bounds | undefined,
  ) {
    this.typical = workspace.vector(n);
  }

  begin(start: Float64Array): void {
    const typical = this.typical.values;
    for (let i = 0; i < typical.length; i++) {
      typical[i] = Math.abs(start[i]) > LEAST_SIZE ? Math.abs(start[i]) : sizeAtZero(this.bounds, i);
    }
  }
}

/** The size to assume for a variable that starts at zero. */
export function sizeAtZero(bounds: Bounds | undefined, i: number): number {
  return Math.min(widthOf(bounds, i) || 1, 1);
}
