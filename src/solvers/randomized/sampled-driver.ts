/**
 * Algorithm 2.1 of Bellavia, Malaspina and Morini. Each iteration draws a model, solves it inexactly for s, and makes
 * one trial at x + ts. The step length t carries over, and also sets how accurate the next sample must be.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { Lsmr, type LsmrSettings } from '../../../bindings/sparse/lsmr.js';
import { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import type { LinearMap } from '../../derivatives/jacobian/form.js';
import type { Solver, Turn } from '../../problem/method.js';
import type { Residuals } from '../../problem/residuals.js';
import type { Callback } from '../../api/input/checks.js';
import { NO_PROGRESS, OUT_OF_BUDGET, type Outcome } from '../../run/outcome.js';
import { optional, type Task } from '../../run/task.js';
import { ConjugateResiduals } from './conjugate-residuals.js';
import { Ending } from './ending.js';
import type { Sample, Sampler } from './sample.js';

/** By this factor samples grow when they have stopped helping, which halves their error. */
const SAMPLE_GROWTH = 4;
/** With J itself the inner solve is all the error there is. By default η then falls by this factor, to this floor. */
const TIGHTENING = 0.1;
const LEAST_FORCING = 1e-14;
/**
 * A step on J itself that fails at this length has a poor direction, which shortening cannot mend. By default λ then
 * rises by this factor, from this value, and it falls again with each full step.
 */
const POOR_LENGTH = 0.25;
const DAMPING_FACTOR = 10;
const LEAST_DAMPING = 1e-10;
/** LSMR ends within n iterations but for rounding, which on an ill-conditioned matrix delays it a few times over. */
const INNER_ROUNDS = 4;
const SPARE_INNER_ITERATIONS = 20;

export interface SampledSettings {
  readonly stepTolerance: number;
  readonly symmetric: boolean;
  readonly tightens: boolean;
  readonly regularization: number | undefined;
  readonly slopeShare: number;
  readonly contraction: number;
  readonly largestStepLength: number;
  readonly patience: number;
  readonly scaled: boolean;
  readonly onStep: Callback | undefined;
}

export class SampledDriver implements Solver {
  private readonly evaluator: Residuals;
  private readonly ending: Ending;
  private readonly lsmr: Lsmr;
  private readonly conjugate: ConjugateResiduals | undefined;
  private readonly step: Vector;
  /** J̃ᵀR̃. */
  private readonly gradient: Vector;
  /** The unit of each variable in the inner solve. */
  private readonly scale: Vector;
  private readonly scratch: Vector;
  private innerIterations = 0;
  private t: number;
  private exactForcing: number;
  private lastGradientNorm: number | undefined;
  /** After a trial at which f was not finite, the size that the next may have, whatever its direction. */
  private longestMove = Infinity;
  private damping = 0;
  private leastSize = 1;
  private slowTrials = 0;
  private valueToHalve = Infinity;

  constructor(
    readonly name: string,
    private readonly sample: Sample,
    private readonly sampler: Sampler,
    private readonly settings: SampledSettings,
  ) {
    const { workspace, m, n } = (this.evaluator = sample.evaluator);
    this.ending = new Ending(this.evaluator);
    this.lsmr = new Lsmr(workspace, m, n);
    this.conjugate = settings.symmetric ? new ConjugateResiduals(workspace, n) : undefined;
    [this.step, this.gradient, this.scale, this.scratch] = [0, 1, 2, 3].map(() => workspace.vector(n));
    this.t = settings.largestStepLength;
    this.exactForcing = settings.stepTolerance;
  }

  *descend({ budget, isRestart }: Turn): Task<Outcome> {
    const { sampler, settings, step } = this;
    this.ending.reset();
    if (isRestart) this.renew();
    for (;;) {
      if (sampler.needsJacobian && !(yield* this.requireJacobian())) return NO_PROGRESS;
      let size = Math.ceil(Math.max(sampler.size(this.t, this.lastGradientNorm), this.leastSize));
      if (!(size < sampler.population && (yield* this.solveSample(size)))) {
        size = sampler.population;
        if (!(yield* this.requireJacobian())) return NO_PROGRESS;
        yield* this.solveWhole();
      }
      const slope = this.gradient.dot(step);
      settings.onStep?.({ sampleSize: size, stepLength: this.t, innerIterations: this.innerIterations });

      const verdict = yield* this.ending.review(step, -slope / 2);
      if (verdict === 'renewed') this.renew();
      else if (verdict) return verdict;
      else if (budget.isSpent) return OUT_OF_BUDGET;
      else {
        const before = this.t;
        yield* this.tryStep(slope);
        if (size === sampler.population && settings.scaled) this.adaptDamping(before);
        this.watchProgress(size);
      }
    }
  }

  /** Starts afresh where the run has been stuck. */
  private renew(): void {
    const { settings } = this;
    [this.t, this.damping] = [settings.largestStepLength, 0];
    if (settings.patience < Infinity) this.leastSize = Infinity;
  }

  private *requireJacobian(): Task<boolean> {
    const { evaluator } = this;
    if (Number.isNaN(evaluator.current.optimality)) {
      yield* evaluator.monitor.iterations > 0
        ? evaluator.differentiate(evaluator.current)
        : evaluator.differentiateStart();
    }
    return Number.isFinite(evaluator.current.optimality);
  }

  /** False if the sample is not finite. */
  private *solveSample(size: number): Task<boolean> {
    const { evaluator, sample } = this;
    yield* optional(this.sampler.draw(size));
    if (!this.sampler.needsJacobian) sample.applyLoss();
    sample.measure();
    if (!Number.isFinite(sample.columnNorms.maxNorm())) return false;
    // The evaluator's measure of rounding needs them, and has none before its first Jacobian.
    if (evaluator.version === 0) evaluator.columnNorms.copyFrom(sample.columnNorms);
    sample.matrix.multiplyTransposed(sample.rightSide, this.gradient);
    const inner = this.prepareInner(sample.columnNorms, this.settings.stepTolerance);
    yield* this.solveInner(sample.matrix, sample.rightSide, inner);
    return true;
  }

  private *solveWhole(): Task<void> {
    const { evaluator } = this;
    this.gradient.copyFrom(evaluator.current.gradient);
    const inner = this.prepareInner(evaluator.columnNorms, this.exactForcing);
    if (this.settings.tightens) this.exactForcing = Math.max(TIGHTENING * this.exactForcing, LEAST_FORCING);
    yield* this.solveInner(evaluator, evaluator.current.outputs, inner);
  }

  /** Sets the step that nearly minimizes ‖As + r‖: (10), (17) and (18). */
  private *solveInner(A: LinearMap, r: Vector, inner: LsmrSettings): Task<void> {
    const { conjugate, lsmr, step } = this;
    const isSolved =
      conjugate && !inner.damping && (yield* conjugate.solve(A, r, inner, step)) && step.dot(this.gradient) > 0;
    if (!isSolved && A instanceof CsrMatrix) lsmr.solve(A, r, inner, step);
    else if (!isSolved) {
      for (let wants = lsmr.start(r, inner, step); wants; wants = lsmr.advance()) {
        const { direction, product } = lsmr;
        yield* optional(lsmr.isTransposed ? A.multiplyTransposed(direction, product) : A.multiply(direction, product));
      }
    }
    this.innerIterations = (isSolved ? conjugate : lsmr).iterations;
    step.setScaled(-1, step);
  }

  /** The scaled form gives the columns unit norm, but keeps a variable of little effect from being sent far away. */
  private prepareInner(columnNorms: Vector, tolerance: number): LsmrSettings {
    const { evaluator, scale, scratch, settings } = this;
    const { m, n, seeksRoot, current } = evaluator;
    const share = current.outputs.norm() / Math.sqrt(n);
    scale.fill(1);
    if (settings.scaled) {
      columnNorms.values.forEach((norm, j) => (scale.values[j] = 1 / (Math.max(norm, share / evaluator.size(j)) || 1)));
    }
    scratch.setProducts(this.gradient, scale);
    this.lastGradientNorm = scratch.norm();
    // The paper's f for least squares is a mean (1).
    const damping = Math.sqrt((settings.regularization ?? this.damping) * (settings.scaled || seeksRoot ? 1 : m));
    const cutoff = settings.scaled ? evaluator.rankTolerance : 0;
    return { tolerance, maxIterations: INNER_ROUNDS * n + SPARE_INNER_ITERATIONS, damping, scale, cutoff };
  }

  /** (7), with the rounding error of f allowed for. */
  private *tryStep(slope: number): Task<void> {
    const { evaluator, settings, step } = this;
    const { current, trial } = evaluator;
    const size = step.sizeRelativeTo(current.x, evaluator.typical);
    const t = Math.min(this.t, this.longestMove / size);
    let isAccepted = false;
    if (slope < 0 && size < Infinity) {
      evaluator.monitor.checkIterations();
      evaluator.place(trial, t, step);
      yield* evaluator.evaluate(trial);
      isAccepted = trial.value <= current.value + settings.slopeShare * t * slope + evaluator.noise(current);
      if (isAccepted && this.sampler.needsJacobian) isAccepted = yield* evaluator.differentiate(trial);
      if (trial.value === Infinity) this.longestMove = settings.contraction * t * size;
    }
    this.t = isAccepted
      ? Math.min(settings.largestStepLength, this.t / settings.contraction)
      : settings.contraction * this.t;
    if (!isAccepted) return;
    this.longestMove = Infinity;
    evaluator.acceptTrial();
    yield* optional(evaluator.completeIteration());
  }

  /** @param tried - The step length of the last trial. */
  private adaptDamping(tried: number): void {
    const { t, damping } = this;
    const { largestStepLength } = this.settings;
    if (t < tried && tried <= POOR_LENGTH * largestStepLength)
      this.damping = Math.max(DAMPING_FACTOR * damping, LEAST_DAMPING);
    else if (t === tried) this.damping = damping > LEAST_DAMPING ? damping / DAMPING_FACTOR : 0;
  }

  /**
   * Where the residuals do not vanish, a sample of bounded size leaves an error in the gradient that never falls. So,
   * unlike in the paper, samples grow for good whenever f has not halved for a while.
   */
  private watchProgress(size: number): void {
    const { value } = this.evaluator.current;
    const hasHalved = value <= this.valueToHalve / 2;
    if (!hasHalved && ++this.slowTrials < this.settings.patience) return;
    if (!hasHalved) this.leastSize = Math.max(this.leastSize, SAMPLE_GROWTH * size);
    [this.valueToHalve, this.slowTrials] = [value, 0];
  }
}
