/**
 * An active-set method that frees and fixes many variables at once, so that it needs few factorizations.
 *
 * Every iterate is the minimum on its face. An iteration frees all variables with a downhill slope, and then fixes all
 * that come out negative until none does, much as in Portugal, Júdice and Vicente, "A comparison of block pivoting and
 * interior-point algorithms for linear least squares problems with nonnegative variables". Unlike theirs, the iterates
 * are feasible and ‖r‖ falls: where that exchange fails, projected searches lead to the next face. So no face comes
 * twice.
 * If that takes many faces, an interior-point method proposes a face, once.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { type FaceFactors, FaceSolver } from './face.js';
import { guessFromInside } from './interior-guess.js';
import type { NnlsProblem } from './problem.js';

/** A projected search shortens its step by this factor, and at most so many times before it takes the first bound. */
const SHORTENING = 0.5;
const MOST_SHORTENINGS = 30;
/** This many face solves cost about as much as the interior-point method. */
const FACES_BEFORE_GUESS = 30;
/**
 * The limit on restarts from fresh residuals, which keeps rounding errors from causing a cycle. One is usually enough.
 */
const MOST_RECOVERIES = 5;

export class BlockPivoting {
  private readonly face: FaceSolver;
  /** 1 for a free variable, and 0 for one that is fixed at zero. */
  private readonly free: Vector;
  /** The minimum on the face of `free`. */
  private readonly target: Vector;
  /**
   * The face and its minimum when variables had just been freed, from which a search starts if the block exchange
   * fails.
   */
  private readonly widest: Vector;
  private readonly firstTarget: Vector;
  /** The feasible point of a search. */
  private readonly point: Vector;
  private readonly step: Vector;
  private readonly image: Vector;
  /** At x, and at `point`. */
  private readonly residuals: Vector;
  private readonly pointResiduals: Vector;
  /** The faces that may be solved before the interior-point method is asked. */
  private facesLeft: number;
  private recoveries = 0;

  constructor(
    private readonly problem: NnlsProblem,
    private readonly factors: FaceFactors,
  ) {
    const { workspace, m, n } = problem;
    const vectors = (count: number, length: number): Vector[] =>
      Array.from({ length: count }, () => workspace.vector(length));
    this.facesLeft = factors.planWhole ? FACES_BEFORE_GUESS : Infinity;
    this.face = new FaceSolver(problem, factors);
    [this.free, this.target, this.widest, this.firstTarget, this.point, this.step] = vectors(6, n);
    [this.image, this.residuals, this.pointResiduals] = vectors(3, m);
  }

  /** Runs from x = 0. */
  run(): void {
    const { problem, face, target, residuals } = this;
    const { x } = problem;
    residuals.setScaled(-1, problem.b);
    while (this.iterate() || this.recover()) {
      x.copyFrom(target);
      residuals.copyFrom(face.residuals);
      problem.endIteration();
    }
  }

  /** Returns whether it found a target that is better than x. */
  private iterate(): boolean {
    if (!this.freeDownhill()) return false;
    this.problem.beginIteration();
    return this.improve() || (this.facesLeft <= 0 && (this.tryInteriorGuess() || this.resume()));
  }

  /** Looks for a better face within the free one. Returns whether the target is its minimum. */
  private improve(): boolean {
    const { problem, free, target, widest, firstTarget } = this;
    target.copyFrom(problem.x);
    this.solveFace();
    widest.copyFrom(free);
    firstTarget.copyFrom(target);
    this.fixNegative();
    if (this.isTargetBetter()) return true;
    free.copyFrom(widest);
    target.copyFrom(firstTarget);
    this.point.copyFrom(problem.x);
    this.pointResiduals.copyFrom(this.residuals);
    this.search();
    return this.isTargetBetter();
  }

  /** Looks for a better face from the guess of the interior-point method. */
  private tryInteriorGuess(): boolean {
    const { problem, point, pointResiduals } = this;
    this.facesLeft = Infinity;
    const factorization = this.factors.planWhole?.();
    if (!factorization) return false;
    guessFromInside(problem, factorization, point);
    problem.a.multiply(point, pointResiduals);
    pointResiduals.addScaled(-1, problem.b);
    this.free.values.set(point.values.map(Math.sign));
    this.target.copyFrom(point);
    this.solveFace();
    this.search();
    return this.isTargetBetter();
  }

  /** Repeats the iteration that ran out of faces, after the interior-point guess has failed. */
  private resume(): boolean {
    return this.freeDownhill() && this.improve();
  }

  /**
   * Tries again if x is not optimal. The updated residuals drift from the true ones if a solve passes through large
   * values.
   */
  private recover(): boolean {
    const { problem } = this;
    if (this.recoveries++ >= MOST_RECOVERIES || problem.isOptimal()) return false;
    problem.beginIteration();
    this.residuals.copyFrom(problem.residuals);
    this.facesLeft = Infinity;
    this.freeDownhill();
    return this.improve();
  }

  private solveFace(): void {
    this.facesLeft--;
    this.face.solve(this.free, this.target);
  }

  /** Frees the positive variables and those with a downhill slope. Returns whether there are any of the latter. */
  private freeDownhill(): boolean {
    const { problem, residuals, step } = this;
    problem.countEvaluation();
    const size = residuals.norm();
    if (size <= problem.negligible) return false;
    problem.a.multiplyTransposed(residuals, step);
    const [x, g, norms, free] = [problem.x.values, step.values, problem.norms.values, this.free.values];
    const flat = problem.leastCosine * size;
    let isAnyFreed = false;
    for (let j = 0; j < x.length; j++) {
      const isFreed = x[j] === 0 && g[j] < -flat * norms[j];
      free[j] = isFreed || x[j] > 0 ? 1 : 0;
      isAnyFreed ||= isFreed;
    }
    return isAnyFreed;
  }

  /** Fixes the variables that are not clearly positive in the target, and solves again, until there are none. */
  private fixNegative(): void {
    while (this.facesLeft > 0 && this.fix(() => true)) this.solveFace();
  }

  /** Descends from the point, fixing the variables that reach zero, to the minimum of a face. */
  private search(): void {
    const { target, point } = this;
    while (this.facesLeft > 0 && target.values.some((entry) => entry < 0)) {
      this.advance();
      const { values } = point;
      this.fix((j) => values[j] === 0);
      this.solveFace();
    }
    this.fixNegative();
  }

  /**
   * Fixes those free variables that are not clearly positive in the target and pass a test. Returns whether any did.
   */
  private fix(passes: (j: number) => boolean): boolean {
    const { negligible, norms } = this.problem;
    const [free, target, lengths] = [this.free.values, this.target.values, norms.values];
    let isAnyFixed = false;
    for (let j = 0; j < free.length; j++) {
      if (free[j] === 0 || target[j] * lengths[j] > negligible || !passes(j)) continue;
      free[j] = target[j] = 0;
      isAnyFixed = true;
    }
    return isAnyFixed;
  }

  /** Moves the point down the projected path to the target, at least as far as the first bound. */
  private advance(): void {
    const { problem, image, pointResiduals } = this;
    const [point, target, step] = [this.point.values, this.target.values, this.step.values];
    const reachOf = (j: number): number => (target[j] < 0 ? point[j] / (point[j] - target[j]) : Infinity);
    let first = 1;
    for (let j = 0; j < point.length; j++) first = Math.min(first, reachOf(j));
    for (let trial = 0; ; trial++) {
      const fraction = trial < MOST_SHORTENINGS ? Math.max(SHORTENING ** trial, first) : first;
      for (let j = 0; j < point.length; j++) {
        step[j] = reachOf(j) <= fraction ? -point[j] : Math.max(fraction * (target[j] - point[j]), -point[j]);
      }
      problem.a.multiply(this.step, image);
      if (fraction === first || this.decrease(pointResiduals) > 0) break;
    }
    this.point.addScaled(1, this.step);
    pointResiduals.addScaled(1, image);
  }

  /** Whether the target lowers ‖r‖ by more than the rounding of the step to it explains. */
  private isTargetBetter(): boolean {
    const { problem, step, image, residuals } = this;
    // A block exchange or a search that was cut short leaves a target that may not be feasible.
    if (this.facesLeft <= 0) return false;
    step.setCombination(1, this.target, -1, problem.x);
    problem.a.multiply(step, image);
    const noise = Number.EPSILON * residuals.norm() * step.norm();
    return image.norm() > problem.negligible && this.decrease(residuals) > noise;
  }

  /** By how much ½‖r‖² falls when `image` is added to r, without the cancellation of a difference. */
  private decrease(residuals: Vector): number {
    return -residuals.dot(this.image) - this.image.dot(this.image) / 2;
  }
}
