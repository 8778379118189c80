/** Chooses the lines through a degenerate point that the probe classifies, and follows them along curved valleys. */
import type { Vector } from '../../bindings/arrays.js';
import { widthOf } from '../api/input/bounds.js';
import { DIVERGED, FLAT, NO_PROGRESS, type Outcome } from '../run/outcome.js';
import { perform, type Task } from '../run/task.js';
import { FAR, hasCollapsed, hasGrown, hasRunOff } from './divergence.js';
import type { LocalModel, Merit } from './local-model.js';
import { classify, type Line, type Trend } from './probe.js';

/** A variable is weak if moving it by its own size changes the model by less than this fraction of f. */
const WEAK = 1e-9;
/** The first distance along a line, which is about that of a second difference. */
const NEAREST = 8 ** -5;
/** The first distance from a point that is exactly zero. Its square does not underflow. */
export const SLIVER = 1e-100;
/** A line in several variables is followed for this distance. Further out their rounding would hide what it does. */
const VALLEY_LENGTH = 8;
/** Each correction gains about the relative distance from the point, since it uses the model of that point. */
const MOST_CORRECTIONS = 12;
/** A variable that has grown by this factor was carried further than a line can search closely. */
const CARRIED = 100;
/** The most samples of a level valley on the way to zero. */
const MOST_TO_ZERO = 8;
/** More weak variables than this are tried only together. */
const MOST_AXES = 100;

export class Lines {
  /** The direction of the next line. */
  readonly direction: Vector;
  private readonly offset: Vector;

  constructor(
    private readonly evaluator: Merit,
    private readonly model: Pick<LocalModel, 'newton' | 'valleys' | 'correct' | 'isTied'>,
  ) {
    this.direction = evaluator.workspace.vector(evaluator.n);
    this.offset = evaluator.workspace.vector(evaluator.n);
  }

  /**
   * Probes the directions about which the model says nothing, and gives the reason why the point is no minimum, if there
   * is one. That is `NO_PROGRESS` where a lower point has turned up, which is then the evaluator's best.
   * @param scope - Whether to probe the weak variables alone, also the valleys, or also those that are merely narrow.
   */
  *search(margin: number, scope: 'axes' | 'valleys' | 'doubts'): Task<Outcome | undefined> {
    const { evaluator, model, direction } = this;
    const hasValleys = scope !== 'axes';
    const weak = this.weakVariables(margin);
    const trends = new Set<Trend>();
    const valleys = hasValleys ? yield* perform(model.valleys(weak, scope === 'doubts')) : [];
    let isLost = false;
    for (const valley of valleys) {
      direction.values.set(valley.direction);
      this.normalize();
      let trend = yield* this.probe(margin, NEAREST, VALLEY_LENGTH, valley.isCurved);
      if (trend === 'unknown' && this.nearestByValue() < NEAREST) {
        const closer = yield* this.probe(margin, this.nearestByValue(), VALLEY_LENGTH, valley.isCurved);
        if (closer === 'falling' || closer === 'plateau') trend = closer;
      }
      if (trend === 'falling') return NO_PROGRESS;
      if (trend === 'level' && (yield* this.hasDip(margin, valley.isCurved))) return NO_PROGRESS;
      if (trend !== 'rising' || !valley.isWide) trends.add(trend);
      // A valley that bends too sharply to follow seems to rise.
      isLost ||= trend === 'unknown' || (trend === 'rising' && valley.isCurved && !valley.isWide);
    }
    const isInconclusive = trends.has('unknown') || (scope === 'doubts' && trends.has('rising'));
    if (isLost && hasCollapsed(evaluator, model.newton, margin)) return FLAT;
    if (trends.has('plateau') || (isInconclusive && hasRunOff(evaluator, model.newton))) return DIVERGED;

    trends.clear();
    for (const moved of this.axes(weak)) {
      const farthest = Math.min(FAR / Math.min(direction.maxNorm(), 1), Number.MAX_VALUE);
      // Variables at zero may have any size, however small.
      const isZero = moved.every((i) => evaluator.current.x.values[i] === 0);
      if (isZero && (yield* this.probe(margin, SLIVER, NEAREST, false)) === 'falling') return NO_PROGRESS;
      // A variable far below its typical size may act on the scale of its own value.
      const nearest = moved.length === 1 ? this.nearestByValue() : NEAREST;
      const trend = yield* this.probe(margin, nearest, farthest, hasValleys && weak.length < evaluator.n);
      if (trend === 'falling') return NO_PROGRESS;
      // What has carried a variable far away had an effect on it, and the line has missed where.
      trends.add(
        trend !== 'rising' &&
          moved.some(
            (i) =>
              hasGrown(evaluator, i, CARRIED) && !evaluator.isInRows?.(i) && widthOf(evaluator.bounds, i) === Infinity,
          )
          ? 'plateau'
          : trend,
      );
    }
    if (evaluator.differences && (yield* this.fallsBesideBounds(margin))) return NO_PROGRESS;
    const isSolved = evaluator.isSumOfSquares && evaluator.current.value === 0;
    const isConstant = !isSolved && weak.length === evaluator.n && trends.size === 1 && trends.has('level');
    return isConstant || trends.has('plateau') ? FLAT : undefined;
  }

  /** Classifies the straight line along a step, from the step's own length on if that is short. */
  along(step: Vector, margin: number): Task<Trend> {
    this.direction.copyFrom(step);
    const length = this.normalize();
    return this.probe(margin, Math.min(length, NEAREST), Math.max(Math.min(length, FAR), VALLEY_LENGTH), false);
  }

  /**
   * A valley that is level may have a dip that falls between the rungs of the probe, or beyond them. The likeliest places
   * are around the start, if the run was flung far from there, and on the way to where a variable is zero.
   */
  private *hasDip(margin: number, isCurved: boolean): Task<boolean> {
    const { current, typical, variables } = this.evaluator;
    const distances: number[] = [];
    let [towards, squared] = [0, 0];
    this.direction.values.forEach((move, i) => {
      const toZero = -current.x.values[i] / move;
      const isInReach = Math.abs(toZero) > NEAREST && Math.abs(toZero) < CARRIED;
      if (isInReach && distances.length < MOST_TO_ZERO) distances.push(toZero, toZero / 2);
      towards += (move * (variables.start[i] - current.x.values[i])) / typical.values[i] ** 2;
      squared += (move / typical.values[i]) ** 2;
    });
    const unit = 1 / Math.sqrt(squared);
    for (let away = unit / 2; away < Math.min(CARRIED * unit, 1 / 2); away *= 2) {
      distances.push(towards / squared + away, towards / squared - away);
    }
    for (const distance of distances) {
      const offset = Math.min(Math.abs(distance), this.room(Math.sign(distance))) * Math.sign(distance);
      if ((yield* this.riseAt(offset, isCurved ? margin : Infinity)) < -margin) return true;
    }
    return false;
  }

  /** The first distance along the direction at which no variable changes by more than half of its own value. */
  private nearestByValue(): number {
    const x = this.evaluator.current.x.values;
    const own = this.direction.values.reduce((least, move, i) => Math.min(least, Math.abs(x[i] / move) || 1), 1);
    return Math.min(Math.max(own / 2, SLIVER), NEAREST);
  }

  /** A difference from a bound steps over a minimum just beside it, as that of x − √(εx). A value there shows it. */
  private *fallsBesideBounds(margin: number): Task<boolean> {
    const { evaluator, offset } = this;
    const { current, bounds } = evaluator;
    if (!bounds) return false;
    current.gradient.values.forEach((slope, i) => {
      const size = evaluator.size(i);
      const visible = Math.min(Math.max((VALLEY_LENGTH * margin) / Math.abs(slope), SLIVER * size), size);
      offset.values[i] = evaluator.isActive(current, i) && widthOf(bounds, i) > 0 ? Math.sign(slope) * visible : 0;
    });
    return offset.maxNorm() > 0 && (yield* this.along(offset, margin)) === 'falling';
  }

  /** Gives the length that the direction had. */
  private normalize(): number {
    const { evaluator, direction } = this;
    const length = direction.sizeRelativeTo(evaluator.current.x, evaluator.typical);
    direction.setScaled(1 / length, direction);
    return length;
  }

  private *probe(margin: number, nearest: number, farthest: number, isCurved: boolean): Task<Trend> {
    // There is no line where the bounds hold every variable, or the model is not finite.
    if (!(this.direction.maxNorm() < Infinity && nearest > 0)) return 'rising';
    const line: Line = {
      riseAt: (distance) => this.riseAt(distance, isCurved && Math.abs(distance) <= VALLEY_LENGTH ? margin : Infinity),
      room: (sign) => this.room(sign),
      nearest,
      farthest,
      margin,
    };
    const { evaluator } = this;
    if (evaluator.isLineBent) evaluator.isLineBent = false;
    const trend = yield* classify(line);
    return trend !== 'falling' && evaluator.isLineBent ? 'rising' : trend;
  }

  private room(sign: number): number {
    const { evaluator, offset } = this;
    offset.setScaled(sign, this.direction);
    return evaluator.box?.breakpoint('last', evaluator.current.x, offset) ?? Infinity;
  }

  /** A valley may fall while every straight line rises. So a rise above `margin` is corrected back to the floor. */
  private *riseAt(distance: number, margin: number): Task<number> {
    const { evaluator, model, offset } = this;
    offset.setScaled(distance, this.direction);
    for (let count = 0, last = Infinity; count <= MOST_CORRECTIONS; count++) {
      evaluator.place(evaluator.probe, 1, offset);
      if (!(evaluator.probe.x.maxNorm() < Infinity)) break;
      yield* evaluator.evaluate(evaluator.probe);
      const rise = evaluator.probe.value - evaluator.current.value;
      if (!(rise < last)) break;
      if (rise <= margin || !model.correct) return rise;
      // What a correction cannot halve is the rise of the floor itself.
      if ((yield* model.correct(offset)) < rise / 2) return rise;
      last = rise;
    }
    return NaN;
  }

  /** The variables that have neither a slope nor a curvature of their own. */
  weakVariables(margin: number): number[] {
    const { evaluator } = this;
    const { current, bounds } = evaluator;
    const [curvatures, slopes] = [this.model.newton.curvatures.values, current.gradient.values];
    let least = Math.max(WEAK * Math.abs(current.value), margin);
    if (current.value === 0) {
      // A value of exactly zero shows nothing of its rounding, which may be that of any term that f has had.
      const largest = curvatures.reduce((most, curvature, i) => Math.max(most, curvature * evaluator.size(i) ** 2), 0);
      least = Math.max(least, WEAK * Math.max(largest, evaluator.valueScale));
    }
    const weak: number[] = [];
    for (let i = 0; i < evaluator.n; i++) {
      const size = evaluator.size(i);
      if (!(curvatures[i] * size * size <= least) || widthOf(bounds, i) === 0 || this.model.isTied?.(i)) continue;
      // A faint slope may be an error of differences, and does not show which way is down.
      if (Math.abs(slopes[i]) * size <= least) weak.push(i);
    }
    return weak;
  }

  /**
   * Aims along each weak variable, and then along all together, and yields the variables that move. A product such as
   * xyz changes only where all its variables do, and takes its sign from theirs.
   */
  private *axes(weak: readonly number[]): Generator<readonly number[]> {
    const { evaluator, direction } = this;
    const { bounds } = evaluator;
    const x = (i: number): number => evaluator.current.x.values[i];
    const inward = (i: number): number => (x(i) === bounds?.upper[i] ? -1 : 1) * evaluator.size(i);
    const aim = (moved: readonly number[], move: (i: number, k: number) => number): readonly number[] => {
      direction.fill(0);
      moved.forEach((i, k) => (direction.values[i] = move(i, k)));
      return moved;
    };
    if (weak.length <= MOST_AXES) for (const i of weak) yield aim([i], inward);
    if (weak.length < 2) return;
    const turned = weak.find((i) => x(i) !== bounds?.lower[i] && x(i) !== bounds?.upper[i]);
    yield aim(weak, inward);
    yield aim(weak, (i, k) => (-1) ** k * inward(i));
    if (turned !== undefined) yield aim(weak, (i) => (i === turned ? -1 : 1) * inward(i));
    if (weak.some((i) => x(i) !== 0)) yield aim(weak, x);
  }
}
