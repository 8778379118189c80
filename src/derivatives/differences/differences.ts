/**
 * First derivatives by differences. A step is a fixed fraction of the variable's length, which is its size until a
 * sample shows that to be wrong; then the variable is calibrated, and keeps the correction.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Workspace } from '../../../bindings/workspace.js';
import type { Bounds } from '../../api/input/bounds.js';
import type { Task } from '../../run/task.js';
import { calibrate, isSmoothAt, MEANINGLESS, RUNG } from './calibration.js';
import { type Sampler, Stencil } from './stencil.js';

/** √ε and ∛ε, which balance truncation against rounding. */
export const FORWARD_STEP = 1.5e-8;
export const CENTRAL_STEP = 6e-6;

/** A change below this fraction of the function keeps fewer than four digits. */
const LOST_IN_ROUNDING = 1e4 * Number.EPSILON;
/** A gradient is lost if its largest entry keeps fewer than two. */
const LOST_TOGETHER = 1e2 * Number.EPSILON;
/** A forward step that changes the function by more than this share may be far too long. */
const ABRUPT = 1e-4;
/** The truncation error of a central difference is about the square of d2 / d1. */
const MOST_BEND = 3e-4;
/** Bounds within this fraction of a variable leave no room for four distinct samples, and so fix it as equal ones do. */
const NO_ROOM = 8 * Number.EPSILON;
/** A bound within this fraction of a variable's length may be a singularity, as 0 is of log x, and so set the length. */
const NEAR_BOUND = 1e-3;
/** The variable is checked again whenever its distance from that bound has changed by this factor. */
const NEW_DISTANCE = 30;
/** The outputs are linear in a variable if steps of the first fraction of its size leave less than the second unexplained. */
const [LONG_STEP, STRAIGHT] = [1 / 8, 1e-11];
/** After an abrupt change, a second difference of this many times the function spans all its features. */
const FAR_AWAY = 100;
/** A doubtful step is calibrated again once its effect has grown by this factor. */
const OUTGROWN = 1e3;

export interface DifferenceTraits {
  /** The derivative is expected to vanish, as a gradient does, so that curvature may exceed slope. */
  readonly slopeVanishes: boolean;
  /** The outputs at the first point are of their usual size, and so a yardstick for changes. */
  readonly startIsTypical: boolean;
  /** Steps then follow a singular bound only once the run is stuck: sooner they would lead it into minima of ‖F‖. */
  readonly seeksRoot?: boolean;
}

export class Differences {
  isCentral = false;
  /** Whether the last call looked further from the point than a forward step. */
  hasRoamed = false;
  /** The relative error of the last call, if that found the outputs linear in every variable, and else Infinity. */
  linearError = Infinity;
  private calibrateAll = false;
  private centralSamples = 2;
  /** True until every variable has had its turn. */
  private isFirst = true;
  private visits = 0;
  private startSize = 0;
  private readonly stencil: Stencil;
  /** What calibration found: a fraction of the size where that is too long, and a least length where it is too short. */
  private readonly shares: Float64Array;
  private readonly leastLengths: Float64Array;
  /** 1 for a variable whose last samples were doubtful. Calibration was tried then, and is not repeated. */
  private readonly doubtful: Uint8Array;
  /** The change of the outputs over the step that calibration chose. */
  private readonly effects: number[] = [];
  /** The distance from a near bound at which a variable was last checked. */
  private readonly distances: number[] = [];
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

  /**
   * The same for a function that was found to have this noise. Where its terms cancel, a step far below the noise may
   * see only one of them, and take that for a smooth function.
   */
  recalibrateFor(noise: number): void {
    this.recalibrate();
    this.shares.fill(1);
    this.stencil.noise = noise;
  }

  /** The same, and turns to differences of fourth order for good. */
  raiseOrder(): void {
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
    this.distances.length = 0;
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
    if (this.isFirst && this.traits.startIsTypical) this.startSize = size;
    const abrupt = this.isFirst && this.traits.startIsTypical ? ABRUPT * size : Infinity;
    const isHighestOrder = this.centralSamples === 4;
    const mindsBounds = this.traits.seeksRoot ? isHighestOrder : this.isCentral;
    this.linearError = isHighestOrder && !this.traits.slopeVanishes ? 0 : Infinity;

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
      const step = Math.max(CENTRAL_STEP * length, shortest);
      if (this.linearError < Infinity && (yield* this.isStraight(i, value, base))) {
        stencil.derivative(column);
        continue;
      }
      const distance = bounds && mindsBounds ? this.newDistance(bounds, i, value, length) : 0;
      if (distance > length || (distance > 0 && !(yield* isSmoothAt(stencil, i, step, base)))) {
        yield* this.calibrate(i, distance, base, column, Infinity);
        continue;
      }
      let change = -1;
      if (!this.isCentral && !this.calibrateAll) {
        const forward = stencil.sampleNow(i, Math.max(FORWARD_STEP * length, shortest), 1, base);
        if (typeof forward === 'boolean' ? forward : yield* forward) change = stencil.size(1);
      }
      if (change > lost && change <= abrupt) {
        largestChange = Math.max(largestChange, change);
        this.doubtful[i] = 0;
        stencil.derivative(column);
        continue;
      }

      this.hasRoamed = true;
      const central = !this.calibrateAll && change <= abrupt && stencil.sampleNow(i, step, this.centralSamples, base);
      if (typeof central === 'boolean' ? central : yield* central) {
        const wasDoubtful = this.doubtful[i] && !(stencil.size(1) > OUTGROWN * this.effects[i]);
        this.doubtful[i] = this.isSound(size) ? 0 : 1;
        if (wasDoubtful || !this.doubtful[i]) {
          stencil.derivative(column);
          continue;
        }
      }
      // A length that noise once called for is out of date when f has fallen, and its noise with it.
      const guess = this.calibrateAll && this.traits.slopeVanishes ? Math.min(length, this.size(i, value)) : length;
      yield* this.calibrate(i, guess, base, column, change > abrupt ? FAR_AWAY * size : Infinity);
    }
    const isLost = isCollective && !this.isCentral && !this.calibrateAll && largestChange <= LOST_TOGETHER * size;
    this.calibrateAll = false;
    stencil.noise = Number.MIN_VALUE;
    this.isFirst = (this.visits += count) < x.length;
    if (!isLost) return;
    this.isCentral = true;
    yield* this.differentiate(x, base, out, take, subset);
  }

  /** Searches for the length of variable i from a guess, and leaves the derivative in `out`. */
  private *calibrate(i: number, guess: number, base: Vector, out: Vector, mostCurvature: number): Task<void> {
    const x = this.sampler.x.values[i];
    const shortest = 2 * Number.EPSILON * Math.abs(x);
    const step = Math.max(CENTRAL_STEP * guess, shortest);
    const best = yield* calibrate(this.stencil, i, step, shortest, base, out, this.startSize, mostCurvature);
    this.setLength(i, x, guess * (best.step / step));
    this.effects[i] = best.change;
    // A step that has followed a kink down to the rounding of x shows nothing of it, while a long one straddles it.
    const isCornered = best.step < RUNG * shortest && best.roughness >= MEANINGLESS;
    if (isCornered && guess < this.size(i, x)) yield* this.calibrate(i, this.size(i, x), base, out, mostCurvature);
  }

  /** The distance from the nearer bound if it calls for a check of the step, and else 0. */
  private newDistance({ lower, upper }: Bounds, i: number, x: number, length: number): number {
    const distance = Math.min(x - lower[i], upper[i] - x);
    const last = this.distances[i];
    const isNew = last ? Math.max(distance / last, last / distance) > NEW_DISTANCE : distance < NEAR_BOUND * length;
    if (!isNew || !distance) return 0;
    this.hasRoamed = true;
    this.distances[i] = distance < NEAR_BOUND * this.size(i, x) ? distance : 0;
    return Math.min(distance, this.size(i, x));
  }

  /** Long steps give the columns of a linear model to full precision, which a line over timestamps needs. */
  private *isStraight(i: number, x: number, base: Vector): Task<boolean> {
    const { stencil } = this;
    this.hasRoamed = true;
    const isFinite = yield* stencil.sample(i, LONG_STEP * Math.max(this.size(i, x), this.leastLengths[i]), 4, base);
    const error = isFinite ? (stencil.size(2) + stencil.size(3) + stencil.size(4)) / stencil.size(1) : NaN;
    this.linearError = error < STRAIGHT ? Math.max(this.linearError, error) : Infinity;
    return error < STRAIGHT;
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
