import type { Vector } from '../../bindings/arrays.js';
import type { Workspace } from '../../bindings/workspace.js';

/** A point with what is known at it, all in the user's units. */
export class Iterate {
  readonly x: Vector;
  /** f alone, or the residuals whose squares make the value. */
  readonly outputs: Vector;
  /** What the user's function gave. It is the same vector, unless a wrapper transforms the outputs. */
  readonly plain: Vector;
  readonly gradient: Vector;
  /** f, or half the sum of squares. Infinity where the function is not finite. */
  value = Infinity;
  /** The largest entry in size of the projected gradient. NaN until the gradient is known. */
  optimality = NaN;
  /** The number of the evaluation that gave the value, by which derivatives cached elsewhere know their point. */
  serial = 0;
  /** x, the gradient and the outputs, side by side. */
  private readonly whole: Vector;

  constructor(workspace: Workspace, variableCount: number, outputCount: number, plainCount?: number) {
    // Even lengths keep each part aligned for SIMD.
    const stride = variableCount + (variableCount % 2);
    const whole = (this.whole = workspace.vector(2 * stride + outputCount));
    this.x = whole.part(0, variableCount);
    this.gradient = whole.part(stride, variableCount);
    this.outputs = whole.part(2 * stride, outputCount);
    this.plain = plainCount === undefined ? this.outputs : workspace.vector(plainCount);
  }

  /** Takes over another point. The gradient comes along because a function may give it with the value. */
  moveTo(other: Iterate): void {
    this.whole.copyFrom(other.whole);
    if (this.plain !== this.outputs) this.plain.copyFrom(other.plain);
    this.value = other.value;
    this.serial = other.serial;
    this.optimality = NaN;
  }
}
