/** Runs simplex searches, each from the best point so far, until restarts and a poll find nothing lower. */
import type { Vector } from '../../../bindings/arrays.js';
import { judgeDivergence } from '../../termination/divergence.js';
import { MinimumTest } from '../../termination/minimum.js';
import { isAtPole } from '../../termination/pole.js';
import type { Solver } from '../../problem/method.js';
import type { Objective } from '../../problem/objective.js';
import { FLAT, JUMP, KINK, NO_PROGRESS, type Outcome, UNBOUNDED } from '../../run/outcome.js';
import { optional, type Task } from '../../run/task.js';
import { Compass, roundingOf } from './compass.js';
import { Simplex } from './simplex.js';

const NOTHING_LOWER: Outcome = {
  status: 'converged',
  message: 'Neither restarts nor a poll around the returned point found a lower one, to the tolerance.',
};

/** The sizes of successive restarts: a large simplex steps over ripples, and a small one fits into a bent valley. */
const RESTART_SIZES = [1e-1, 1e-3, 1e-2, 1e-4];
/** A search is restarted after this many iterations per vertex, since a simplex that has degenerated only crawls. */
const PATIENCE = 40;
/** A variable on its way to zero is resolved as if it had this fraction of its typical size. */
const SMALLEST_FRACTION = 1e-3;
/** A bound is tried once a variable is within this fraction of its size from it. */
const NEAR_BOUND = 0.1;

export interface SimplexSettings {
  readonly adaptive: boolean;
  readonly firstSize: number;
  readonly restarts: number | undefined;
  readonly seed: number;
}

export class SimplexDriver implements Solver {
  /** Turning the simplex and searching again is a part of the method, with the parameter `restarts`. */
  readonly isExhaustive = true;
  private readonly compass: Compass;
  private readonly simplex: Simplex;
  private readonly test: MinimumTest;
  /** The least size of each variable, for tolerances. */
  private readonly floor: Vector;
  /** Where the last progress was made, and f there. */
  private readonly anchor: Vector;
  private anchorValue = Infinity;

  constructor(
    readonly name: string,
    private readonly evaluator: Objective,
    private readonly settings: SimplexSettings,
  ) {
    this.compass = new Compass(evaluator, settings.seed);
    this.simplex = new Simplex(evaluator, settings.adaptive);
    this.test = new MinimumTest(evaluator, { scale: evaluator.typical, stepsBy: 'values' });
    this.floor = evaluator.workspace.vector(evaluator.n);
    this.anchor = evaluator.workspace.vector(evaluator.n);
  }

  *descend(): Task<Outcome> {
    const { evaluator, compass, settings } = this;
    const { restarts = Math.max(compass.free.length, RESTART_SIZES.length) } = settings;
    if (compass.free.length === 0) {
      yield* evaluator.differentiate(evaluator.current);
      return NOTHING_LOWER;
    }
    evaluator.nearValue = evaluator.startValue;
    yield* compass.widenSizes();
    this.floor.setScaled(SMALLEST_FRACTION, evaluator.typical);

    let outcome = yield* this.searchWithFace(compass.axes(), settings.firstSize);
    this.dropAnchor();
    for (let restart = 0, fruitless = 0; !outcome; restart++) {
      if (fruitless++ < restarts) {
        outcome = yield* this.searchWithFace(compass.turned(), RESTART_SIZES[restart % RESTART_SIZES.length]);
      } else {
        yield* compass.poll(compass.axes());
        yield* compass.poll(compass.turned());
        if (!this.hasProgressed()) {
          outcome = yield* this.judge();
          fruitless = 0;
        }
      }
      if (!outcome && this.hasProgressed()) {
        fruitless = 0;
        this.dropAnchor();
      }
    }
    return outcome;
  }

  /** A bound that holds a variable is a kink of the mirrored function, so a search along the face is far quicker. */
  private *searchWithFace(directions: readonly Vector[], length: number): Task<Outcome | undefined> {
    const outcome = yield* this.search(directions, length);
    if (outcome) return outcome;
    yield* this.landOnBounds();
    const face = this.compass.axesOfFace();
    const isProper = face.length > 0 && face.length < directions.length;
    return isProper && this.hasProgressed() ? yield* this.search(face, length) : undefined;
  }

  /** Moves a fresh simplex until it has collapsed. An iteration is one move per vertex, about the cost of a gradient. */
  private *search(directions: readonly Vector[], length: number): Task<Outcome | undefined> {
    const { evaluator, simplex } = this;
    const vertexCount = directions.length + 1;
    // At a kink a simplex must get far smaller than the distance that is left before it can turn.
    const leastExtent = Math.max(evaluator.tolerance ** 1.5, roundingOf(vertexCount));
    evaluator.monitor.checkIterations();
    yield* simplex.span(directions, length);
    for (let iteration = 0; iteration < PATIENCE * vertexCount; iteration++) {
      evaluator.monitor.checkIterations();
      for (let k = 0; k < vertexCount; k++) yield* simplex.move();
      evaluator.current.moveTo(evaluator.best);
      yield* optional(evaluator.completeIteration());
      const outcome = judgeDivergence(evaluator, false);
      if (outcome) return outcome;
      if (simplex.spread <= roundingOf(evaluator.current.value) || simplex.extent(this.floor) <= leastExtent) break;
    }
    return undefined;
  }

  private dropAnchor(): void {
    const { current, best } = this.evaluator;
    current.moveTo(best);
    this.anchor.copyFrom(best.x);
    this.anchorValue = best.value;
  }

  /** Whether the best point is lower than the anchor beyond rounding, and away from it beyond the tolerance. */
  private hasProgressed(): boolean {
    const { best, trial, tolerance } = this.evaluator;
    trial.x.setCombination(1, best.x, -1, this.anchor);
    const isLower = best.value < this.anchorValue - roundingOf(best.value);
    return isLower && trial.x.sizeRelativeTo(best.x, this.floor) > tolerance;
  }

  /**
   * Makes the best point current, and puts each variable on a bound near it unless f is higher there.
   * @param asksSlope - Whether the slope decides within the tolerance of the bound, where noise may mislead the values.
   */
  private *landOnBounds(asksSlope = false): Task<void> {
    const { evaluator } = this;
    const { bounds, best } = evaluator;
    evaluator.current.moveTo(best);
    if (!bounds) return;
    for (const i of this.compass.free) {
      const { trial, current } = evaluator;
      const x = current.x.values[i];
      const bound = x - bounds.lower[i] < bounds.upper[i] - x ? bounds.lower[i] : bounds.upper[i];
      if (bound === x || Math.abs(bound - x) > NEAR_BOUND * evaluator.size(i)) continue;
      trial.x.copyFrom(current.x);
      trial.x.values[i] = bound;
      yield* evaluator.evaluate(trial);
      let isWanted = trial.value <= best.value + roundingOf(best.value);
      const isClose = Math.abs(bound - x) <= evaluator.tolerance * Math.max(Math.abs(x), this.floor.values[i]);
      if (!isWanted && asksSlope && isClose && trial.value < Infinity) {
        isWanted = (yield* evaluator.differentiate(trial)) && evaluator.isActive(trial, i);
      }
      if (isWanted) evaluator.acceptTrial();
    }
  }

  /**
   * Puts a point around which nothing is lower to the certificate, and gives nothing if the search must go on. Where
   * derivatives cannot tell, as at a kink, the restarts and the poll are the evidence.
   */
  private *judge(): Task<Outcome | undefined> {
    const { evaluator, floor } = this;
    const divergence = judgeDivergence(evaluator, true);
    if (divergence) return divergence;
    evaluator.turnCentral();
    yield* this.landOnBounds(true);
    if (!(yield* evaluator.differentiate(evaluator.current))) return NOTHING_LOWER;
    // The certificate would take a pole at zero for a tiny answer, and have the search follow it for ever.
    if (yield* isAtPole(evaluator, evaluator.trial.x)) return UNBOUNDED;
    const verdict = yield* this.test.examine(true);
    floor.setScaled(SMALLEST_FRACTION, evaluator.typical);
    if (typeof verdict !== 'object') return undefined;
    if (verdict !== NO_PROGRESS && verdict !== KINK && verdict !== JUMP) return verdict;
    yield* this.compass.narrowSizes();
    floor.setScaled(SMALLEST_FRACTION, evaluator.typical);
    if (this.hasProgressed()) return undefined;
    if (yield* this.compass.isLevelAround()) return FLAT;
    yield* this.landOnBounds(true);
    yield* evaluator.differentiate(evaluator.current);
    return NOTHING_LOWER;
  }
}
