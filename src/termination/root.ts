/**
 * The certificate of a root, for every method: a small backward error in each equation, and values beyond the point that
 * confirm it. How far the residuals have fallen since the start proves nothing.
 *
 * The backward error is |Fᵢ| / Σⱼ |Jᵢⱼ·xⱼ|, the relative change of x that would account for the residual, whatever the
 * units. Oettli and Prager, "Compatibility of approximate solution of linear equations with given error bounds for
 * coefficients and right-hand sides".
 */
import type { Vector } from '../../bindings/arrays.js';
import { Svd } from '../../bindings/dense/svd.js';
import { withWorkspace } from '../../bindings/workspace.js';
import type { Iterate } from '../problem/iterate.js';
import { NOISE_MARGIN } from '../problem/noise.js';
import type { Residuals } from '../problem/residuals.js';
import { DIVERGED, NO_PROGRESS, NOT_A_ROOT, type Outcome, ROOT_FOUND } from '../run/outcome.js';
import { optional, type Task } from '../run/task.js';
import { arbitrary } from './arbitrary.js';
import type { Convergence, Proposal, Verdict } from './convergence.js';
import { hasGrown, RUN_OFF } from './divergence.js';
import { Lines } from './lines.js';
import { GaussNewtonLocalModel, type Linearization } from './models/gauss-newton.js';
import { sampleNoise } from './sample-noise.js';
import { findOversized, resize, tryZeros } from './zeros.js';

/** A backward error up to this is rounding. */
const ROUNDING = 2 * Number.EPSILON;
/** Values are taken this many tolerances, or backward errors, from the point. */
const DISTANCE = 100;
/** There the linear model must be right to the inverse of this factor, or else each residual must have grown by it. */
const GROWTH = 10;
/** At a root of any multiplicity up to 4, each Newton step leaves less than this fraction of the backward error. */
const CONTRACTION = 0.8;
/** No noise is measured where the backward error is above this, which is that of very few digits. */
const LARGEST_NOISE = 1e-3;

export class RootTest implements Convergence {
  private readonly evaluator: Residuals;
  private readonly model: GaussNewtonLocalModel;
  private readonly lines: Lines;
  private readonly direction: Vector;
  private readonly terms: Vector;
  /** Whether the solver's last step was Newton's, and negligible in every variable. */
  private isStepNegligible = false;
  /** After a false alarm, the value that must be reached before the next. */
  private alarmLevel = Infinity;
  private hasPolished = false;

  constructor(private readonly linearization: Linearization) {
    const { evaluator } = linearization;
    this.evaluator = evaluator;
    this.model = new GaussNewtonLocalModel(linearization);
    this.lines = new Lines(evaluator, this.model);
    this.direction = evaluator.workspace.vector(evaluator.n);
    this.terms = evaluator.workspace.vector(evaluator.m);
  }

  /** The cheap test goes by the typical sizes, since a variable on its way to zero has no size of its own. */
  isNear({ move, onBoundary, predictedDecrease }: Proposal): boolean {
    const { evaluator, direction: floors } = this;
    const { current, tolerance, typical, startValue } = evaluator;
    const isNewton = !onBoundary && predictedDecrease >= current.value / 2;
    const hasFallen = current.value <= tolerance ** 2 * startValue;
    this.isStepNegligible = isNewton && move.sizeRelativeTo(current.x, current.x) <= tolerance;
    if (current.outputs.norm() <= 2 * evaluator.rounding(current) && this.backwardError(0) <= ROUNDING) {
      // Where x is mostly an offset, its last bits still show in F, and are worth one more step.
      const isDone = this.hasPolished || hasFallen || evaluator.monitor.iterations === 0;
      this.hasPolished = true;
      return isDone;
    }
    if (!isNewton || !hasFallen || current.value > this.alarmLevel) return false;
    floors.setScaled(Math.sqrt(tolerance) || Number.EPSILON, typical);
    // Convergence is quadratic, so the extra digits cost one more step at most.
    return (
      move.sizeRelativeTo(current.x, floors) <= tolerance &&
      this.backwardError(Math.sqrt(tolerance)) <= tolerance ** 1.5
    );
  }

  *examine(isStuck: boolean): Task<Verdict> {
    const { evaluator } = this;
    const before = evaluator.current.value;
    const isAccurate = !isStuck && this.isStepNegligible && this.backwardError(0) <= evaluator.tolerance;
    if (!isAccurate && this.backwardError(0) > ROUNDING && (yield* tryZeros(evaluator))) this.linearization.prepare();
    const { value } = evaluator.current;
    const isSmall = isAccurate || this.backwardError(0) <= NOISE_MARGIN * ROUNDING;
    if (evaluator.current.outputs.maxNorm() === 0 || (isSmall && (yield* this.isLinear()))) return yield* this.accept();
    if (yield* this.rescale()) return 'restart';
    if (!isStuck && this.backwardError(0) > ROUNDING) {
      this.alarmLevel = value / DISTANCE ** 2;
      return 'continue';
    }
    if (value < before / 2 && !isSmall) return 'restart';
    return yield* this.judgeDegenerate();
  }

  /** For a root that is singular, noisy or not smooth, and for a minimum of ‖F‖ that is none. */
  private *judgeDegenerate(): Task<Outcome> {
    const { evaluator, model } = this;
    if (evaluator.raiseOrder()) yield* evaluator.differentiate(evaluator.current);
    yield* model.solve();
    yield* this.refine();
    if (yield* this.isWithinNoise()) return yield* this.accept();
    // Where a variable has lost its effect, a look around may find a way on.
    yield* this.lines.search(this.margin, 'valleys');
    return NOT_A_ROOT;
  }

  /** Where the rounding of some equations hides the others from ‖F‖, the backward error can still guide Newton's method. */
  private *refine(): Task<void> {
    const { evaluator, model } = this;
    for (let last = Infinity, error; (error = this.backwardError(0)) > evaluator.tolerance; last = error) {
      if (!(this.isRounding(evaluator.current) && error < CONTRACTION * last)) return;
      evaluator.place(evaluator.trial, 1, model.newton.step);
      yield* evaluator.evaluate(evaluator.trial);
      if (!(this.isRounding(evaluator.trial) && (yield* evaluator.differentiate(evaluator.trial)))) return;
      evaluator.acceptTrial();
      yield* model.solve();
    }
  }

  private isRounding(point: Iterate): boolean {
    return point.outputs.norm() <= NOISE_MARGIN * this.evaluator.rounding(point);
  }

  /** Residuals such as tanh x − 1 vanish only at infinity, but in floating point long before. */
  private *accept(): Task<Outcome> {
    const { evaluator } = this;
    const { current, tolerance, startValue } = evaluator;
    const hasFallen = current.value <= tolerance ** 2 * startValue;
    const hasRunOff = !hasFallen && current.x.values.some((_, j) => hasGrown(evaluator, j, RUN_OFF ** 2));
    // Far out, the rounding of the equations that J sees would excuse one that it has lost sight of.
    if (hasRunOff && (yield* this.isSingular())) return DIVERGED;
    this.model.measureCurvatures();
    const objection = yield* this.lines.search(this.margin + DISTANCE * current.value, 'axes');
    return objection && objection !== NO_PROGRESS ? DIVERGED : ROOT_FOUND;
  }

  /** Whether the equations are dependent, each in the units of its own terms. */
  private *isSingular(): Task<boolean> {
    const { evaluator, terms } = this;
    const { m, n, form, rankTolerance } = evaluator;
    if (form !== 'dense') return (yield* this.model.nullSpace()).length > 0;
    this.backwardError(1);
    return withWorkspace((workspace) => {
      const [scaled, svd] = [workspace.matrix(n, m), new Svd(workspace, n, m)];
      const [entries, sizes] = [evaluator.jacobian.values, terms.values];
      scaled.values.set(entries.map((entry, k) => (entry * evaluator.size(Math.floor(k / m))) / sizes[k % m]));
      svd.factor(scaled);
      return !(svd.values.values[Math.min(m, n) - 1] > rankTolerance);
    });
  }

  private get margin(): number {
    return DISTANCE * this.evaluator.noise(this.evaluator.current);
  }

  private *isWithinNoise(): Task<boolean> {
    const { evaluator, terms } = this;
    const { current, tolerance, form } = evaluator;
    // An iterative step is accurate in norm only, so it cannot resolve an equation whose terms all but vanish.
    const error = this.backwardError(form === 'dense' ? 0 : 1);
    const isSmall = error <= (this.isRounding(current) ? tolerance : tolerance ** 1.5);
    if (error <= NOISE_MARGIN * ROUNDING || (isSmall && (yield* this.isExplained()))) {
      return yield* this.growsOutward(current.outputs.values.slice(), 0);
    }
    if (!(this.backwardError(1) <= LARGEST_NOISE)) return false;
    this.backwardError(0);
    const excess = current.outputs.values.map((F, i) => {
      const least = Math.abs(F) / NOISE_MARGIN;
      return least > ROUNDING * terms.values[i] ? least : 0;
    });
    const worst = excess.reduce((k, least, i) => (least / terms.values[i] > excess[k] / terms.values[k] ? i : k), 0);
    // Over the larger change, curvature may pass for noise.
    for (const change of [excess[worst], excess[worst] / DISTANCE]) {
      if (yield* this.isSmoothWithin(worst, change)) return false;
    }
    const noise = yield* sampleNoise(
      evaluator,
      this.direction,
      excess.map((least) => least || Infinity),
    );
    if (!excess.every((least, i) => least <= noise[i])) return false;
    return yield* this.growsOutward(
      noise.map((level, i) => Math.max(NOISE_MARGIN * level, Math.abs(current.outputs.values[i]))),
      LARGEST_NOISE / GROWTH,
    );
  }

  /** Whether a short Newton step would take most of every residual that is more than rounding. Needs the terms. */
  private *isExplained(): Task<boolean> {
    const { evaluator, terms } = this;
    const { current, trial, typical, tolerance } = evaluator;
    const { step } = this.model.newton;
    if (!(step.sizeRelativeTo(current.x, typical) <= DISTANCE * tolerance)) return false;
    yield* optional(evaluator.multiply(step, trial.outputs));
    const [changes, sizes] = [trial.outputs.values, terms.values];
    return current.outputs.values.every(
      (F, i) => Math.abs(F + changes[i]) <= Math.max(Math.abs(F) / 2, NOISE_MARGIN * ROUNDING * sizes[i]),
    );
  }

  /** Whether F follows its linear model well beyond the Newton step, so that the step leads to a root (Kantorovich). */
  private *isLinear(): Task<boolean> {
    const { terms } = this;
    const distance = this.aim(0);
    const miss = yield* this.missAt(distance);
    this.backwardError(1);
    return miss.maxNorm() < Infinity && miss.sizeRelativeTo(terms, terms) <= distance / GROWTH;
  }

  /**
   * Whether equation i follows its linear model over a change this small, which it could not with that much noise. From
   * afar, the waves of a function whose variable is mostly an offset look like noise too.
   */
  private *isSmoothWithin(i: number, change: number): Task<boolean> {
    const { evaluator, direction } = this;
    for (const sign of [1, -1]) {
      this.aim(0);
      yield* optional(evaluator.multiply(direction, evaluator.trial.outputs));
      const distance = (sign * change) / evaluator.trial.outputs.values[i];
      if (!(Math.abs(distance) < 1 && Math.abs((yield* this.missAt(distance)).values[i]) <= change / GROWTH))
        return false;
    }
    return true;
  }

  /** By how much F misses its linear model at a distance along the direction, which is overwritten. */
  private *missAt(distance: number): Task<Vector> {
    const { evaluator, direction } = this;
    const { current, probe } = evaluator;
    const miss = evaluator.trial.outputs;
    evaluator.place(probe, distance, direction);
    direction.setCombination(1, probe.x, -1, current.x);
    yield* optional(evaluator.multiply(direction, miss));
    evaluator.place(probe, 1, direction);
    miss.setCombination(1, yield* evaluator.evaluate(probe), -1, miss);
    miss.addScaled(-1, current.outputs);
    return miss;
  }

  /**
   * A jump in F, or an x too large to resolve it, gives terms or noise that would excuse any residual. Near a root each
   * residual soon grows far beyond its level.
   */
  private *growsOutward(levels: Float64Array, error: number): Task<boolean> {
    const { evaluator, direction, terms: largest } = this;
    const { probe } = evaluator;
    const distance = this.aim(error);
    largest.fill(Number.MIN_VALUE);
    for (const sign of [-1, 1]) {
      evaluator.place(probe, sign * distance, direction);
      const outputs = yield* evaluator.evaluate(probe);
      if (probe.value < Infinity) largest.addAbsolute(1, outputs);
    }
    return levels.every((level, i) => GROWTH * Math.abs(level) <= largest.values[i]);
  }

  /** Sets an arbitrary direction, and gives a distance along it that is far beyond the tolerance and this error. */
  private aim(error: number): number {
    const { evaluator, direction } = this;
    direction.values.forEach((_, j, all) => (all[j] = arbitrary(j) * evaluator.size(j)));
    return DISTANCE * Math.max(Math.min(Math.max(evaluator.tolerance, 1e-8), LARGEST_NOISE), error);
  }

  /** Lowers the typical sizes of tiny variables, unless F is too noisy to resolve them. */
  private *rescale(): Task<boolean> {
    const { evaluator, terms } = this;
    const { current, columnNorms, form } = evaluator;
    const find = (noise?: Float64Array): [number, number][] => {
      this.backwardError(0);
      terms.addAbsolute(1, current.outputs);
      noise?.forEach((entry, i) => (terms.values[i] += entry / Number.EPSILON));
      const norm = terms.norm();
      return findOversized(evaluator, (j) =>
        form === 'dense' ? 1 / evaluator.jacobian.row(j).sizeRelativeTo(terms, terms) : norm / columnNorms.values[j],
      );
    };
    if (find().length === 0) return false;
    const wanted = terms.values.map((size) => Number.EPSILON * size);
    return yield* resize(evaluator, find(yield* sampleNoise(evaluator, this.direction, wanted)));
  }

  /** Leaves the terms in `terms`. No |xⱼ| counts as less than `floor` times its typical size. */
  private backwardError(floor: number): number {
    const { evaluator, terms } = this;
    terms.fill(Number.MIN_VALUE);
    evaluator.addTermSizes(floor, terms);
    return evaluator.current.outputs.sizeRelativeTo(terms, terms);
  }
}
