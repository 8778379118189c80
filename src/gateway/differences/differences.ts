/**
 * First derivatives by differences. A step is a fixed share of the variable's length, which is its size until a
 * sample shows that to be wrong; then the variable is calibrated, and keeps the correction.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Workspace } from '../../../bindings/workspace.js';
import type { Task } from '../../run/task.js';
import { calibrate } from './calibration.js';
import { type Sampler, Stencil } from './stencil.js';

/** √ε and ∛ε, which balance truncation against rounding. */
export const FORWARD_STEP = 1.5e-8;
export const CENTRAL_STEP = 6e-6;

/** A change below this share of the function keeps fewer than four digits. */
const LOST_IN_ROUNDING = 1e4 * Number.EPSILON;
/** A gradient is lost if its largest entry keeps fewer than two. */
const LOST_TOGETHER = 1e2 * Number.EPSILON;
/** A forward step that changes the function by more than this share may be far too long. */
const ABRUPT = 1e-4;
/** The truncation error of a central difference is about the square of d2 / d1. */
const MOST_BEND = 3e-4;
/** Bounds within this share of a variable leave no room for four distinct samples, and so fix it as equal ones do. */
const NO_ROOM = 8 * Number.EPSILON;

export interface DifferenceTraits {
  /** The derivative is expected to vanish, as a gradient does, so that curvature may exceed slope. */
  readonly slopeVanishes: boolean;
  /** The outputs at the first point are of their usual size, and so a yardstick for changes. */
  readonly startIsTypical: boolean;
}

export class Differences {
  isCentral = false;
  /** Whether the last call looked further from the point than a forward step. */
  hasRoamed = false;
  private calibrateAll = false;
  private centralSamples = 2;
  /** True until every variable has had its turn. */
  private isFirst = true;
  private visits = 0;
  private readonly stencil: Stencil;
  /** What calibration found: a share of the size where that is too long, and a least length where it is too short. */
  private readonly shares: Float64Array;
  private readonly leastLengths: Float64Array;
  /** 1 for a variable whose last samples were doubtful. Calibration was tried then, and is not repeated. */
  private readonly doubtful: Uint8Array;
  private readonly columns: Vector[] = [];
  private columnsOf: Vector | undefined;

  constructor(
    workspace: Workspace,
    readonly sampler: Sampler,
    private readonly typical: Vector,
    private readonly traits: DifferenceTraits,
  ) {
    this.stencil = new Stencil(workspace, sampler);
    this.shares = new Float64Array(typical.length).fill(1);
    this.leastLengths = new Float64Array(typical.length);
    this.doubtful = new Uint8Array(typical.length);
  }

  /** The distance over which the function changes markedly as variable i moves from the value x. */
  length(i: number, x: number): number {
    return Math.max(this.shares[i] * this.size(i, x), this.leastLengths[i]);
  }

  /** Corrects that distance. */
  setLength(i: number, x: number, length: number): void {
    this.shares[i] = Math.min(length / this.size(i, x), 1);
    this.leastLengths[i] = this.shares[i] < 1 ? 0 : length;
  }

  /** Has the next call check the step of every variable. */
  recalibrate(): void {
    this.calibrateAll = true;
  }

  /** The same, and turns to differences of fourth order for good. */
  sharpen(): void {
    this.isCentral = this.calibrateAll = true;
    this.centralSamples = 4;
  }

  /** Drops all that was learnt, for a run that begins again elsewhere. */
  forget(): void {
    this.isCentral = this.calibrateAll = false;
    this.centralSamples = 2;
    this.isFirst = true;
    this.shares.fill(1);
    this.leastLengths.fill(0);
    this.doubtful.fill(0);
  }

  /**
   * Writes the derivative by each variable in turn to `out`. `base` holds the outputs at x.
   * @param take - Gets the number of each derivative once it is in `out`, which then has room for only one.
   * @param subset - The variables to differentiate by, if not all.
   */
  *differentiate(x: Vector, base: Vector, out: Vector, take?: (i: number) => void, subset?: Int32Array): Task<void> {
    const { sampler, stencil, columns } = this;
    const { outputCount, bounds } = sampler;
    if (this.columnsOf !== out) columns.length = 0;
    this.columnsOf = out;
    this.hasRoamed = false;
    sampler.x.copyFrom(x);
    const size = base.norm();
    const abrupt = this.isFirst && this.traits.startIsTypical ? ABRUPT * size : Infinity;

    // Once the steps are known to suit the variables, small entries of a gradient need no digits of their own.
    const isCollective = this.traits.slopeVanishes && !this.isFirst;
    const lost = isCollective ? -1 : LOST_IN_ROUNDING * size;
    let largestChange = 0;

    const { length: count } = subset ?? x;
    for (let k = 0; k < count; take?.(k), k++) {
      const i = subset ? subset[k] : k;
      const column = take ? out : (columns[k] ??= out.part(k * outputCount, outputCount));
      if (bounds && bounds.upper[i] - bounds.lower[i] <= NO_ROOM * Math.abs(x.values[i])) {
        column.fill(0);
        continue;
      }
      const value = x.values[i];
      const length = this.length(i, value);
      const shortest = 2 * Number.EPSILON * Math.abs(value);
      let change = -1;
      if (
        !this.isCentral &&
        !this.calibrateAll &&
        (yield* stencil.sample(i, Math.max(FORWARD_STEP * length, shortest), 1, base))
      ) {
        change = stencil.size(1);
      }
      if (change > lost && change <= abrupt) {
        largestChange = Math.max(largestChange, change);
        this.doubtful[i] = 0;
        stencil.derivative(column);
        continue;
      }

      this.hasRoamed = true;
      const step = Math.max(CENTRAL_STEP * length, shortest);
      if (!this.calibrateAll && change <= abrupt && (yield* stencil.sample(i, step, this.centralSamples, base))) {
        const wasDoubtful = this.doubtful[i];
        this.doubtful[i] = this.isSound(size) ? 0 : 1;
        if (wasDoubtful || !this.doubtful[i]) {
          stencil.derivative(column);
          continue;
        }
      }
      this.setLength(i, value, (length * (yield* calibrate(stencil, i, step, shortest, base, column))) / step);
    }
    const isLost = isCollective && !this.isCentral && !this.calibrateAll && largestChange <= LOST_TOGETHER * size;
    this.calibrateAll = false;
    this.isFirst = (this.visits += count) < x.length;
    if (!isLost) return;
    this.isCentral = true;
    yield* this.differentiate(x, base, out, take, subset);
  }

  private size(i: number, x: number): number {
    return Math.max(Math.abs(x), this.typical.values[i]);
  }

  private isSound(size: number): boolean {
    const slope = this.stencil.size(1);
    const bend = this.stencil.size(2);
    return slope + bend > LOST_IN_ROUNDING * size && (this.traits.slopeVanishes || bend <= MOST_BEND * slope);
  }
}
