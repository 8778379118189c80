import type { Vector } from '../arrays.js';
import type { Workspace } from '../workspace.js';

/** Bounds lower ≤ x ≤ upper in WebAssembly memory. They may be infinite or equal. */
export class Box {
  readonly lower: Vector;
  readonly upper: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    this.lower = workspace.vector(n);
    this.upper = workspace.vector(n);
  }

  /** out ← x + t·direction within the box. A step that was aimed at a bound lands exactly on it. */
  move(x: Vector, t: number, direction: Vector, out: Vector): void {
    const { workspace, n, lower, upper } = this;
    workspace.kernels.moveWithin(n, x.pointer, t, direction.pointer, lower.pointer, upper.pointer, out.pointer);
  }

  /** Makes this the box of the steps s for which x + scale∘s lies in `outer`. Without that, all steps are in it. */
  setSteps(outer: Box | undefined, x: Vector, scale: Vector): void {
    const { workspace, n, lower, upper } = this;
    if (outer) {
      workspace.kernels.distanceTo(n, outer.lower.pointer, x.pointer, scale.pointer, lower.pointer);
      workspace.kernels.distanceTo(n, outer.upper.pointer, x.pointer, scale.pointer, upper.pointer);
    } else {
      lower.fill(-Infinity);
      upper.fill(Infinity);
    }
  }

  /** out_i ← 1 where x_i lies strictly between its bounds, else 0. Returns how many do. */
  markInterior(x: Vector, out: Vector): number {
    const { workspace, n, lower, upper } = this;
    return workspace.kernels.markInterior(n, x.pointer, lower.pointer, upper.pointer, out.pointer);
  }

  /** The least t > 0 at which a variable of x + t·direction meets its bound, or the greatest one. */
  breakpoint(which: 'first' | 'last', x: Vector, direction: Vector): number {
    const { workspace, n, lower, upper } = this;
    const isLast = which === 'last';
    return workspace.kernels.breakpoint(n, x.pointer, direction.pointer, lower.pointer, upper.pointer, isLast);
  }

  /** The largest |g_i| among the variables that no bound keeps from moving along −g. */
  projectedMaxNorm(x: Vector, g: Vector): number {
    const { workspace, n, lower, upper } = this;
    return workspace.kernels.projectedMaxNorm(n, x.pointer, g.pointer, lower.pointer, upper.pointer);
  }
}
