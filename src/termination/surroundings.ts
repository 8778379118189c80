/**
 * Looks around a stationary point in the directions about which its model says nothing. A vanishing gradient there
 * may be a minimum, a variable without effect, a plateau, an inflection or a saddle, and only values of f can tell.
 * A lower value that turns up becomes the evaluator's best point, from which the driver starts again.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { Evaluator } from '../problem/evaluator.js';
import { widthOf } from '../api/input/bounds.js';
import { DIVERGED, FLAT, NO_PROGRESS, type Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';
import { arbitrary } from './arbitrary.js';
import { hasGrown, hasVanished } from './divergence.js';
import { isHinge } from './hinge.js';
import type { Remainder } from './settled.js';

/** A variable is weak if moving it by its own size changes the model by less than this fraction of f. */
const WEAK = 1e-9;
/** Distances, in sizes of the variables, grow by this ratio between these limits. */
const RATIO = 8;
const NEAREST = RATIO ** -5;
const FARTHEST = RATIO;
const SPOT_DISTANCE = 1e-3;
/** Halvings in search of a dip at the rim of a plateau. */
const BISECTIONS = 12;
/** Values differ if they do by this many times the noise and the decrease that is known to remain. */
const MARGIN = 100;
/** So many Newton steps, or this fraction of x, back up a tail, f has risen this many times as much as that far ahead. */
const [TAIL_STEPS, TAIL_SHARE, LOPSIDED] = [100, 0.99, 1e8];

/** What f does along a ray. A ray is closed by a bound or by the edge of the function's domain. */
type Trend = 'falls' | 'rises' | 'level' | 'closed';

export class Surroundings {
  private readonly direction: Vector;
  private margin = 0;
  private hasFollowedSlope = false;

  /** @param weakShare - A variable is also weak if its effect is below this fraction of f or of its fall so far. */
  constructor(
    private readonly evaluator: Evaluator,
    private readonly weakShare = 0,
  ) {
    this.direction = evaluator.workspace.vector(evaluator.n);
  }

  /** Gives the reason why a point that passed the model's test is no solution, if there is one. */
  *objection(remainder: Remainder, suspects: Iterable<Vector> = []): Task<Outcome | undefined> {
    const { evaluator, direction } = this;
    const { current, n } = evaluator;
    this.margin = MARGIN * (evaluator.noise(current) + remainder.decrease);
    for (const suspect of suspects) {
      direction.setScaled(1 / suspect.sizeRelativeTo(current.x, evaluator.typical), suspect);
      if ((yield* this.line()) === 'falls') return NO_PROGRESS;
    }

    const weak = this.weakVariables(remainder.curvatures.values);
    // Too many to try one at a time are tried together only.
    const groups = weak.length > 1 ? [weak] : [];
    if (weak.length <= 100) groups.unshift(...weak.map((i) => [i]));
    let isFlat = weak.length === n;
    for (const group of groups) {
      for (const signOf of this.signPatterns(group)) {
        direction.fill(0);
        group.forEach((i, k) => (direction.values[i] = signOf(i, k) * evaluator.size(i)));
        const trend = yield* this.line();
        if (trend === 'falls') return NO_PROGRESS;
        if (trend === 'plateau') return FLAT;
        if (trend !== 'level') isFlat = false;
        else if (group.some((i) => hasGrown(evaluator, i) && !evaluator.isActive(current, i))) return DIVERGED;
      }
    }
    if (isFlat) return FLAT;
    if (evaluator.trustsUser) yield* this.spotCheck(remainder);
    // That check may have found a lower point, or a nonmonotone run may have left a deeper basin behind.
    return this.hasSeenLower() ? NO_PROGRESS : undefined;
  }

  /** Whether a long step that gains nothing leads out along a tail such as that of exp(−x). */
  *isStepAlongTail({ step, decrease }: Remainder): Task<boolean> {
    const { current, typical } = this.evaluator;
    return (
      step.sizeRelativeTo(current.x, typical) > SPOT_DISTANCE && (yield* this.isLopsided(step, TAIL_STEPS, decrease))
    );
  }

  /** The same for a direction of no curvature, where the tail is already level within rounding. */
  *isValleyAlongTail(valley: Vector): Task<boolean> {
    const { evaluator } = this;
    const { current, typical } = evaluator;
    // Only a run that has travelled can have gone out along a tail.
    if (!(current.x.sizeRelativeTo(typical, typical) > 1)) return false;
    const whole = TAIL_SHARE / valley.sizeRelativeTo(current.x, typical);
    // There is no valley where the bounds hold every variable.
    if (!(whole < Infinity)) return false;
    const distance = this.straightPart(valley, whole);
    return yield* hasVanished(evaluator)
      ? this.isVanishingTail(valley, distance)
      : this.isLopsided(valley, distance, 0);
  }

  /** The distance within which no bound bends the line notably. A bend would lead up the wall of a level valley. */
  private straightPart(line: Vector, distance: number): number {
    const { evaluator } = this;
    const { bounds, current } = evaluator;
    if (!bounds) return distance;
    return line.values.reduce((least, move, i) => {
      if (distance * Math.abs(move) <= SPOT_DISTANCE * evaluator.size(i)) return least;
      const room = Math.min(current.x.values[i] - bounds.lower[i], bounds.upper[i] - current.x.values[i]);
      return Math.min(least, room / Math.abs(move));
    }, distance);
  }

  /** Whether f is next to nothing on one side, and on the other climbs back as a tail does, not as a hinge. */
  private *isVanishingTail(line: Vector, distance: number): Task<boolean> {
    const { current, valueScale } = this.evaluator;
    this.direction.copyFrom(line);
    const rises = [yield* this.riseAt(distance), yield* this.riseAt(-distance)];
    const level = MARGIN * Math.max(Math.min(...rises), Math.abs(current.value));
    const sign = rises[0] > rises[1] ? 1 : -1;
    const rise = Math.max(...rises);
    if (!(rise > LOPSIDED * level && rise > valueScale / LOPSIDED && rise < Infinity)) return false;
    if (this.reach(-sign) < Infinity) return false;
    let [near, far] = [0, sign * distance];
    for (let k = 0; k < BISECTIONS; k++) {
      const middle = (near + far) / 2;
      if ((yield* this.riseAt(middle)) > level) far = middle;
      else near = middle;
    }
    return !(yield* isHinge(near, far, (at) => this.riseAt(at)));
  }

  /** Whether f is level at this distance on one side, but for the error of the line, and far higher on the other. */
  private *isLopsided(line: Vector, distance: number, decrease: number): Task<boolean> {
    const { evaluator } = this;
    this.direction.copyFrom(line);
    const rises = [yield* this.riseAt(distance), yield* this.riseAt(-distance)];
    const [lesser, greater] = [Math.min(...rises), Math.max(...rises)];
    // A tail that a bound ends has a lowest point.
    if (greater === Infinity || this.reach(lesser === rises[0] ? 1 : -1) < Infinity) return false;
    const { current, startValue } = evaluator;
    const margin = MARGIN * (evaluator.noise(current) + decrease);
    const isLevel = lesser <= margin + WEAK * Math.min(Math.abs(current.value), startValue - current.value);
    return isLevel && greater > LOPSIDED * Math.max(lesser, margin);
  }

  /** Whether the best point is lower than the current one by more than the last `objection` would excuse. */
  hasSeenLower(): boolean {
    const { current, best } = this.evaluator;
    return best.value < current.value - this.margin - WEAK * Math.abs(current.value);
  }

  /** Whether a point at some distance is lower by more than noise, however little that is beside what may remain. */
  hasSeenSlope(): boolean {
    const { evaluator, direction } = this;
    const { current, best } = evaluator;
    direction.setCombination(1, best.x, -1, current.x);
    const isApart = direction.sizeRelativeTo(current.x, evaluator.typical) > SPOT_DISTANCE;
    return isApart && best.value < current.value - MARGIN * evaluator.noise(current);
  }

  /**
   * Whether the run should go on from the best point. A slope within the margin counts only once, since it may be
   * noise: along a true one, the run comes to where nothing is lower.
   */
  offersBetter(): boolean {
    const { current, best } = this.evaluator;
    if (this.hasSeenLower()) return true;
    if (!this.hasSeenSlope() || (this.hasFollowedSlope && best.value >= current.value - this.margin)) return false;
    return (this.hasFollowedSlope = true);
  }

  isWeak(i: number, curvature: number): boolean {
    const { evaluator } = this;
    const { current, bounds } = evaluator;
    const size = evaluator.size(i);
    const least = Math.max(WEAK * Math.abs(current.value), this.weakShare * evaluator.valueScale);
    if (!(curvature * size * size <= least) || widthOf(bounds, i) === 0) return false;
    // A faint slope may be an error of differences, and does not show that a bound holds the variable.
    const isPressed = evaluator.isNegligible(i, evaluator.roomDownhill(i));
    return !(isPressed && Math.abs(current.gradient.values[i]) * size > WEAK * evaluator.valueScale);
  }

  /** A product such as xyzw changes only where all its variables do, and takes its sign from theirs. */
  private signPatterns(group: number[]): ((i: number, k: number) => number)[] {
    const { bounds, current } = this.evaluator;
    const x = current.x.values;
    const inward = (i: number): number => (x[i] === bounds?.upper[i] ? -1 : 1);
    if (group.length === 1) return [inward];
    const turned = group.find((i) => x[i] !== bounds?.lower[i] && x[i] !== bounds?.upper[i]);
    const patterns = [inward, (i: number, k: number) => (-1) ** k * inward(i)];
    return turned === undefined ? patterns : [...patterns, (i) => (i === turned ? -1 : inward(i))];
  }

  private weakVariables(curvatures: Float64Array): number[] {
    const weak: number[] = [];
    for (let i = 0; i < curvatures.length; i++) if (this.isWeak(i, curvatures[i])) weak.push(i);
    return weak;
  }

  /** Evaluates f on both sides of the point. A supplied derivative that is plainly wrong vanishes on a slope. */
  private *spotCheck({ curvatures }: Remainder): Task<void> {
    this.aimArbitrarily(curvatures.values);
    for (const sign of [1, -1]) yield* this.compare((sign * SPOT_DISTANCE) / Math.sqrt(this.evaluator.n));
  }

  private aimArbitrarily(curvatures: Float64Array): void {
    const { current, typical, valueScale } = this.evaluator;
    const [direction, x, floors] = [this.direction.values, current.x.values, typical.values];
    for (let i = 0; i < direction.length; i++) {
      const size = Math.max(Math.abs(x[i]), floors[i]);
      direction[i] = Math.min(size, Math.sqrt(valueScale / curvatures[i]) || Infinity) * arbitrary(i);
    }
  }

  /** Both rays along `direction`. A plateau is level on one side and rises on the other. */
  private *line(): Task<Trend | 'plateau'> {
    const forward = yield* this.ray(1);
    if (forward.trend === 'falls') return 'falls';
    const backward = yield* this.ray(-1);
    if (backward.trend === 'falls') return 'falls';
    if (forward.trend !== 'level' && backward.trend !== 'level') return 'rises';

    const other = forward.trend === 'level' ? backward : forward;
    let { near, far } = other;
    for (let k = 0; k < BISECTIONS && other.trend !== 'level' && near !== 0; k++) {
      const middle = (near + far) / 2;
      const trend = yield* this.compare(middle);
      if (trend === 'falls') return 'falls';
      if (trend === 'level') near = middle;
      else far = middle;
    }
    if (other.trend !== 'rises') return 'level';
    // A side that a bound ends before f could have risen, as it did on the other, is no plateau.
    if (this.reach(-Math.sign(far)) <= RATIO * Math.abs(far)) return 'rises';
    return (yield* isHinge(near, far, (distance) => this.riseAt(distance))) ? 'rises' : 'plateau';
  }

  /** The distance along the ray at which the bounds have stopped every variable. */
  private reach(sign: number): number {
    const { box, current } = this.evaluator;
    const { direction } = this;
    direction.setScaled(sign, direction);
    const distance = box?.breakpoint('last', current.x, direction) ?? Infinity;
    direction.setScaled(sign, direction);
    return distance;
  }

  /** Goes out until f changes, which it does between the distances `near` and `far`. A fall is followed down. */
  private *ray(sign: number): Task<{ trend: Trend; near: number; far: number }> {
    const { probe, current } = this.evaluator;
    let near = 0;
    let far = sign * NEAREST;
    let trend = yield* this.compare(far);
    // A variable that started at zero may have a far smaller size than was assumed. A sum of squares shows that.
    const isTooFar = (): boolean => !this.weakShare && trend === 'rises' && probe.value > 2 * current.value;
    while (isTooFar() && current.value > this.margin && Math.abs(far) > Number.EPSILON) {
      trend = yield* this.compare((far /= RATIO));
    }
    while (trend === 'level' && Math.abs(far) < FARTHEST) trend = yield* this.compare((far = RATIO * (near = far)));
    for (let last = Infinity; trend === 'falls' && probe.value < last && Math.abs(far) < 1;) {
      last = probe.value;
      yield* this.compare((far *= RATIO));
    }
    return { trend, near, far };
  }

  private *riseAt(distance: number): Task<number> {
    const { evaluator } = this;
    evaluator.place(evaluator.probe, distance, this.direction);
    yield* evaluator.evaluate(evaluator.probe);
    return evaluator.probe.value - evaluator.current.value;
  }

  private *compare(distance: number): Task<Trend> {
    const { evaluator, margin } = this;
    const { current, probe } = evaluator;
    evaluator.place(probe, distance, this.direction);
    if (probe.x.values.every((x, i) => x === current.x.values[i])) return 'closed';
    yield* evaluator.evaluate(probe);
    const change = probe.value - current.value;
    return change === Infinity ? 'closed' : change > margin ? 'rises' : change < -margin ? 'falls' : 'level';
  }
}
