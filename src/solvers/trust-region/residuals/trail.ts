/**
 * Finds a way on for a fit that has run off to infinity. Many models pass smoothly through a limit that their parameters
 * cannot reach: a·exp(−bx) + c becomes a straight line as b → 0 with a ≈ −c → ±∞, and bends the other way beyond that.
 * The valley goes on where the parameters that grew or vanished have changed their signs.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import type { Evaluator } from '../../../problem/evaluator.js';

/** The value is level until it has fallen by this factor. */
const LEVEL = 1.1;
/** A variable is running off, or vanishing, if its size changes by this factor while the value is level. */
const GROWTH = 10;

export class Trail {
  /** The point from which the value has been level, and the value there. */
  private readonly mark: Vector;
  private markValue = Infinity;

  constructor(private readonly evaluator: Evaluator) {
    this.mark = evaluator.workspace.vector(evaluator.n);
  }

  /** Called after each step. */
  record(): void {
    const { x, value } = this.evaluator.current;
    if (LEVEL * value >= this.markValue) return;
    this.mark.copyFrom(x);
    this.markValue = value;
  }

  /**
   * The image beyond infinity of the point at which the value levelled off, if the run has left from there and the
   * bounds allow. From a later point the way back would be as slow as the way out.
   */
  beyondInfinity(): Float64Array | undefined {
    const { best, bounds } = this.evaluator;
    const image = this.markValue < Infinity ? reflect(this.mark.values, best.x.values) : undefined;
    return !bounds || image?.every((x, j) => x >= bounds.lower[j] && x <= bounds.upper[j]) ? image : undefined;
  }
}

/**
 * The variables that grow leave along a straight line, and come back along its other end, which keeps a finite sum such
 * as a + c. Those that vanish go on through zero. Gives nothing if no variable has grown from `near` to `far`.
 */
function reflect(near: Float64Array, far: Float64Array): Float64Array | undefined {
  // The multiple of the way from near to far that takes each growing variable back to the opposite of its value.
  const distances = near.map((x, j) => (Math.abs(far[j]) > GROWTH * Math.abs(x) ? (2 * x) / (far[j] - x) : 0)).sort();
  // All are negative if a long step has jumped to the other end already, and left the run too far out there.
  const distance = distances[near.length - 1] > 0 ? distances[near.length - 1] : distances[0];
  if (distance === 0) return undefined;
  return near.map((x, j) => (Math.abs(x) > GROWTH * Math.abs(far[j]) ? -x : x - distance * (far[j] - x)));
}
