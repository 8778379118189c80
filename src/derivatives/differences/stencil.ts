/**
 * Samples a function at equally spaced points along one variable, never beyond a bound, and forms their differences.
 * With spacing h, the difference of order k estimates hᵏ times the k-th derivative at the base point.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Workspace } from '../../../bindings/workspace.js';
import { type Bounds, clampTo } from '../../api/input/bounds.js';
import { isTask, perform, type Task, type Work } from '../../run/task.js';

/** A function to differentiate: `evaluate` gives its outputs at the point that stands in `x`. */
export interface Sampler {
  readonly x: Vector;
  readonly outputCount: number;
  readonly bounds: Bounds | undefined;
  evaluate(): Work<Vector>;
}

/** Nodes as multiples of h, and for each order from 1 the weights of the changes f(node) − f(base). */
interface Scheme {
  readonly nodes: readonly number[];
  readonly weights: readonly (readonly number[])[];
  /** The weights of a first difference that uses all the nodes. */
  readonly finest: readonly number[];
}

const FORWARD: Scheme = { nodes: [1], weights: [[1]], finest: [1] };

// prettier-ignore
const CENTRED: Scheme = {
  nodes: [1, -1, 2, -2],
  weights: [[0.5, -0.5], [1, 1], [-1, 1, 0.5, -0.5], [-4, -4, 1, 1]],
  finest: [2 / 3, -2 / 3, -1 / 12, 1 / 12],
};

// prettier-ignore
const ONE_SIDED: Scheme = {
  nodes: [1, 2, 3, 4],
  weights: [[2, -0.5], [-2, 1], [3, -3, 1], [-4, 6, -4, 1]],
  finest: [4, -3, 4 / 3, -1 / 4],
};

/** The samples are tried on both sides, then on the roomier side, and then on the other. */
const ATTEMPTS = 3;

export class Stencil {
  /** The signed spacing of the last samples. */
  spacing = 0;
  /** The least error that a sample is known to have. */
  noise = Number.MIN_VALUE;
  private scheme = FORWARD;
  private count = 0;
  private lastChange = NaN;
  /** The call in progress: its variable and that one's value, its step, and how far it has come. */
  private variable = 0;
  private origin = 0;
  private step = 0;
  private attempt = 0;
  private taken = 0;
  private readonly changes: Vector[];
  private readonly sum: Vector;

  constructor(
    workspace: Workspace,
    private readonly sampler: Sampler,
  ) {
    this.changes = CENTRED.nodes.map(() => workspace.vector(sampler.outputCount));
    this.sum = workspace.vector(sampler.outputCount);
  }

  /**
   * Takes 1, 2 or 4 samples about `step` apart, around the point in `sampler.x`, whose outputs are `base`. Where a
   * bound or a value that is not finite is in the way, all lie on one side. False if neither side will do.
   */
  sample(i: number, step: number, count: number, base: Vector): Task<boolean> {
    return perform(this.sampleNow(i, step, count, base));
  }

  /** The same for a hot path: a task comes back only if there is something to wait for. */
  sampleNow(i: number, step: number, count: number, base: Vector): Work<boolean> {
    this.variable = i;
    this.origin = this.sampler.x.values[i];
    this.step = step;
    this.count = count;
    this.attempt = -1;
    this.chooseSide();
    while (this.placeSample()) {
      const outputs = this.sampler.evaluate();
      if (isTask(outputs)) return this.sampleLater(outputs, base);
      this.takeSample(outputs, base);
    }
    return this.attempt < ATTEMPTS;
  }

  /** The norm of the difference of the given order. */
  size(order: number): number {
    return this.count === 1 ? this.lastChange : this.difference(order).norm();
  }

  /** The difference of the given order, in a vector that the next call overwrites. */
  difference(order: number): Vector {
    return this.combine(this.scheme.weights[order - 1]);
  }

  /** out ← the first derivative, to the highest order that the samples allow. */
  derivative(out: Vector): void {
    const { finest, weights } = this.scheme;
    out.setScaled(1 / this.spacing, this.combine(this.count === finest.length ? finest : weights[0]));
  }

  private *sampleLater(waiting: Task<Vector>, base: Vector): Task<boolean> {
    this.takeSample(yield* waiting, base);
    while (this.placeSample()) {
      const outputs = this.sampler.evaluate();
      this.takeSample(isTask(outputs) ? yield* outputs : outputs, base);
    }
    return this.attempt < ATTEMPTS;
  }

  /** Goes on to the next attempt that has room for its samples, if there is one. */
  private chooseSide(): void {
    const { variable: i, origin: x, step, count } = this;
    const { bounds } = this.sampler;
    const above = bounds ? bounds.upper[i] - x : Infinity;
    const below = bounds ? x - bounds.lower[i] : Infinity;
    const [up, down] = [Math.min(step, above / count), Math.min(step, below / count)];
    const isCentred = count > 1 && Math.min(above, below) >= (step * count) / 2;
    this.taken = 0;
    while (++this.attempt < ATTEMPTS) {
      const { attempt } = this;
      if (attempt === 0 && !isCentred) continue;
      this.scheme = attempt === 0 ? CENTRED : count > 1 ? ONE_SIDED : FORWARD;
      const isUpward = attempt === 1 ? up >= down : up < down;
      this.spacing = representable(x, attempt === 0 ? step : isUpward ? up : -down);
      if (this.spacing !== 0 && Math.abs(x) + count * Math.abs(this.spacing) < Infinity) return;
    }
  }

  /** Moves the sampler to the next node. If none is left, moves it back to the base point, and gives false. */
  private placeSample(): boolean {
    const { sampler, variable: i, origin: x, taken } = this;
    const isLeft = this.attempt < ATTEMPTS && taken < this.count;
    sampler.x.values[i] = isLeft ? clampTo(sampler.bounds, i, x + this.scheme.nodes[taken] * this.spacing) : x;
    return isLeft;
  }

  private takeSample(outputs: Vector, base: Vector): void {
    const change = this.changes[this.taken++];
    change.setCombination(1, outputs, -1, base);
    this.lastChange = change.norm();
    if (!Number.isFinite(this.lastChange)) this.chooseSide();
  }

  private combine(weights: readonly number[]): Vector {
    const { changes, sum } = this;
    if (weights.length === 1) return changes[0];
    sum.setCombination(weights[0], changes[0], weights[1], changes[1]);
    for (let k = 2; k < weights.length; k++) sum.addScaled(weights[k], changes[k]);
    return sum;
  }
}

/** The nearest step that can be added to x and taken from it without rounding. */
export function representable(x: number, step: number): number {
  return Math.sign(step) * (Math.abs(x) + Math.abs(step) - Math.abs(x));
}
