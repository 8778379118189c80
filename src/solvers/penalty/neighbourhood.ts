/**
 * Looks around a stationary point where the measured curvature is negative or says nothing. Only values can tell a
 * minimum from a saddle or an inflection there, of f on the feasible set or of the violation. A better point that turns
 * up becomes the current one.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { arbitrary } from '../../termination/arbitrary.js';
import { isHinge } from '../../termination/hinge.js';
import type { Iterate } from '../../problem/iterate.js';
import type { Task } from '../../run/task.js';
import type { PenaltyModel } from './model.js';
import type { ReducedHessian } from './reduced-hessian.js';

/** A direction is weak if its curvature is below this fraction of the scale of f, or this many times its own error. */
const [WEAK, ERROR_MARGIN] = [1e-4, 10];
/** A smaller part of a pattern is error. */
const LEAST_PART = 1e-6;
/** So many weak directions are tried one at a time, and all of them together. */
const MOST_SINGLE = 10;
/** A variable is weak if this fraction of it lies in the weak directions. */
const MOSTLY = 0.99;
/** Scaled distances grow by this ratio from the nearest: to the farthest while nothing changes, and on while things improve. */
const [RATIO, NEAREST, FARTHEST, MOST_RUNGS] = [8, 8 ** -3, 8, 30];
/** Values differ if they do by this many rounding errors. */
const NOISE_MARGIN = 100;
/** Halvings in search of a dip at the rim of a plateau. */
const BISECTIONS = 12;
/** The most steps back to the feasible set. */
const MOST_CORRECTIONS = 8;

/** What happens along a ray. It is closed if no feasible point turns up along it. */
type Trend = 'falls' | 'rises' | 'level' | 'closed';

export class Neighbourhood {
  private readonly direction: Vector;
  private seeksFeasibility = false;
  private margin = 0;
  /** Whether the rays of a line have met no limit or hinge. One that has may rise on one side only without being a plateau. */
  private isStraight = true;

  constructor(
    private readonly model: PenaltyModel,
    private readonly hessian: ReducedHessian,
  ) {
    const { workspace, n } = model.evaluator.objective;
    this.direction = workspace.vector(n);
  }

  /** Gives `level` if f has no slope and shows no change in any direction, or is on a plateau. */
  findLowerValue(excused: number): Task<Trend> {
    this.seeksFeasibility = false;
    this.margin = NOISE_MARGIN * this.model.noise + excused;
    return this.search();
  }

  *findLessViolation(excused: number): Task<boolean> {
    const { model } = this;
    this.seeksFeasibility = true;
    this.margin = NOISE_MARGIN * model.violationNoise + excused;
    return (yield* this.search()) === 'falls';
  }

  private *search(): Task<Trend> {
    const { model, direction } = this;
    let isLevel = model.scales.slope === 0 && this.hessian.dimension > 0;
    let hasRisen = false;
    let isPlateau = false;
    for (const isOpen of this.candidates()) {
      direction.setScaled(1 / direction.maxNorm(), direction);
      direction.setProducts(direction, model.scales.variables);
      const trends: Trend[] = [];
      this.isStraight = true;
      for (const sign of [1, -1]) {
        const trend = yield* this.ray(sign, isOpen);
        if (trend === 'falls') return trend;
        trends.push(trend);
      }
      hasRisen ||= trends.includes('rises');
      isPlateau ||= this.isStraight && trends.includes('rises') && trends.includes('level');
    }
    isLevel &&= !hasRisen;
    return isLevel || isPlateau ? 'level' : 'rises';
  }

  /** Puts each direction to try in `direction`, and yields whether it keeps to the held rows. */
  private *candidates(): Generator<boolean> {
    const { model, direction } = this;
    const { evaluator, scales, solution } = model;
    const { directions, curvatures, dimension, error } = this.hessian;
    const scale = Math.max(evaluator.valueScale, scales.slope, solution.pressure, this.hessian.steepest);
    let weak = 0;
    while (weak < dimension && curvatures[weak] <= WEAK * scale + ERROR_MARGIN * error) weak++;
    // A product such as xyz changes only where all its variables do, and the bounds may allow only one sign of each.
    const patterns = [arbitrary, (j: number) => this.inward(j), (j: number) => (j === 0 ? -1 : 1)];
    for (const pattern of weak > 1 ? patterns : []) if (this.project(pattern, weak)) yield true;
    for (let i = 0; i < Math.min(weak, MOST_SINGLE); i++) {
      direction.copyFrom(directions.row(i));
      yield true;
    }
    // A variable that has lost its effect is tried alone, since an eigenvector has traces of those that have not.
    for (let j = 0, count = 0; weak > 0 && j < evaluator.n && count < MOST_SINGLE; j++) {
      if (!this.project((k) => +(k === j), weak) || direction.values[j] < MOSTLY) continue;
      count++;
      direction.fill(0);
      direction.values[j] = 1;
      yield true;
    }
    // In a corner, as that of xy at 0, every other ray may run along a bound.
    if (scales.slope === 0 && weak > 0 && weak < dimension && this.project((j) => this.inward(j), dimension))
      yield true;
    // Spot checks along the held rows and across them. With a derivative that is plainly wrong, a run ends on a slope.
    if (weak < dimension && this.project(arbitrary, dimension)) yield true;
    if (dimension < evaluator.n && this.project(arbitrary, evaluator.n)) yield false;
  }

  /** Makes `direction` the part of a pattern that lies in the first few eigenvectors. False if it has none there. */
  private project(pattern: (j: number) => number, count: number): boolean {
    const { direction } = this;
    direction.fill(0);
    for (let i = 0; i < count; i++) {
      const row = this.hessian.directions.row(i);
      direction.addScaled(
        row.values.reduce((sum, entry, j) => sum + entry * pattern(j), 0),
        row,
      );
    }
    return direction.maxNorm() > LEAST_PART;
  }

  private inward(j: number): number {
    const { bounds, current } = this.model.evaluator.objective;
    return current.x.values[j] === bounds?.upper[j] ? -1 : 1;
  }

  /** Goes out until something changes. A fall is followed down, and its end made the current point. */
  private *ray(sign: number, isOpen: boolean): Task<Trend> {
    const { evaluator } = this.model;
    const here = this.height(evaluator.current);
    const share = Math.min(this.direction.sizeRelativeTo(evaluator.current.x, this.model.scales.first), 1);
    const farthest = FARTHEST ** (this.seeksFeasibility ? 4 : 1) / share;
    let distance = sign * NEAREST;
    let height = yield* this.visit(distance, isOpen);
    while (Math.abs(height - here) <= this.margin && Math.abs(distance) < farthest) {
      height = yield* this.visit((distance *= RATIO), isOpen);
    }
    // A dip may lie at the rim of a plateau, between the last level point and the first that is not.
    let [near, far] = [distance / RATIO, distance];
    for (let k = 0; k < BISECTIONS && height > here + this.margin && Math.abs(near) >= NEAREST; k++) {
      const middle = (near + far) / 2;
      const there = yield* this.visit(middle, isOpen);
      if (there < here - this.margin) [distance, height] = [middle, there];
      else if (there > here + this.margin) far = middle;
      else near = middle;
    }
    if (this.isStraight && height > here + this.margin && Math.abs(near) >= NEAREST) {
      this.isStraight = !(yield* isHinge(near, far, (at) => this.riseAt(at, isOpen))) && this.isStraight;
    }
    if (height === Infinity) return Math.abs(distance) > NEAREST ? 'level' : 'closed';
    if (height >= here - this.margin) return height > here + this.margin ? 'rises' : 'level';

    for (let rung = 0; rung < MOST_RUNGS; rung++) {
      evaluator.copy(evaluator.probe, evaluator.trial);
      const further = yield* this.visit((distance *= RATIO), isOpen);
      if (!(further < height) || (!this.seeksFeasibility && Math.abs(distance) > farthest)) break;
      height = further;
    }
    if (!(yield* evaluator.differentiate(evaluator.trial))) return 'closed';
    evaluator.objective.acceptTrial();
    return 'falls';
  }

  private *riseAt(distance: number, isOpen: boolean): Task<number> {
    return (yield* this.visit(distance, isOpen)) - this.height(this.model.evaluator.current);
  }

  /** Evaluates the probe at this distance, in search of a lower f once it is back on the feasible set. */
  private *visit(distance: number, isOpen: boolean): Task<number> {
    const { model } = this;
    const { evaluator, solution } = model;
    const { probe, current, rows } = evaluator;
    const { values } = evaluator.at(probe);
    evaluator.objective.place(probe, distance, this.direction);
    const move = this.direction.values;
    const isClear = (x: number, j: number): boolean =>
      move[j] === 0 || (x !== evaluator.objective.bounds?.lower[j] && x !== evaluator.objective.bounds?.upper[j]);
    const isStopped = !probe.x.values.every(isClear);
    for (let count = 0, last = Infinity; !this.seeksFeasibility && rows.count > 0; count++) {
      yield* rows.evaluate(probe.x, values);
      const slack = model.violation(probe);
      const isFeasible = evaluator.isFeasible(probe, true);
      this.isStraight &&= isFeasible;
      if (isFeasible && (count > 0 || !isOpen || solution.pressure === 0)) break;
      if (count === MOST_CORRECTIONS || !(slack < last)) return Infinity;
      last = count > 0 ? slack : Infinity;
      const correction = yield* model.restore(
        probe.x,
        values,
        Math.abs(distance),
        isOpen ? this.hessian.held : undefined,
      );
      if (!correction) return Infinity;
      evaluator.objective.shift(probe.x, 1, correction.step, probe.x);
    }
    if (probe.x.values.every((x, j) => x === current.x.values[j])) return Infinity;
    yield* evaluator.evaluate(probe);
    // A bound cannot bend the ray of one variable, so a rise there counts.
    const isOwnRise = probe.value > current.value + this.margin && this.direction.values.filter(Boolean).length === 1;
    this.isStraight &&= probe.value < Infinity && (!isStopped || isOwnRise);
    return probe.value < Infinity ? this.height(probe) : Infinity;
  }

  /** v, or else f with the least price of violation that makes up for what f gains by it. */
  private height(point: Iterate): number {
    const violation = this.model.violation(point);
    return this.seeksFeasibility ? violation : point.value + 2 * this.model.solution.pressure * violation;
  }
}
