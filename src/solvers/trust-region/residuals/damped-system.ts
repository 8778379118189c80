/**
 * Minimizes ‖Js + r‖² + λ‖Ds‖² over some of the variables, by LSMR on A = [J; √λ·D]·C, where C gives the columns
 * about unit length.
 *
 * Where the triangle R of A = QR is sparse, LSMR runs on AR⁻¹ and ends within a few iterations, whatever the condition.
 * A costly R is computed only once the plain iteration has failed to finish in the time that R would take.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { Lsmr, type LsmrSettings } from '../../../../bindings/sparse/lsmr.js';
import type { CsrMatrix } from '../../../../bindings/sparse/matrix.js';
import { SparseQr } from '../../../../bindings/sparse/qr.js';
import type { PricedPlan } from '../../../../bindings/sparse/qr-analysis.js';
import type { Residuals } from '../../../problem/residuals.js';
import type { Pattern } from '../../../api/input/pattern.js';
import { finishKernel } from '../../../run/slices.js';
import { optional, type Task } from '../../../run/task.js';
import { planQr } from './qr-plan.js';

/** In exact arithmetic LSMR ends after as many iterations as J has rank. Rounding can take a few times that. */
const ITERATIONS_PER_RANK = 4;
const SPARE_ITERATIONS = 40;
const MOST_PRECONDITIONED = 200;
/** An iteration takes about the time of this many products with J. */
const PRODUCTS_PER_ITERATION = 4;
/** The plain iteration is not tried if it would have to end within fewer than this many. */
const FEWEST_PLAIN = 20;
/** Keeps every pivot positive, and is itself lost in rounding. */
const LEAST_SHIFT = Number.EPSILON / 16;
/** A pivot up to this is the rounding error of a zero, after many rotations. */
const ZERO_PIVOT = 1e-13;
/** In sizes of the variables. A step along a singular value that is only an error is longer by many orders. */
const LONGEST_CREDIBLE = 1e3;

export class DampedSystem {
  /** Whether the last solve reached its tolerance. */
  isSolved = true;
  /** Whether J may have dependent columns, as far as the last undamped solve could tell. */
  mayBeSingular = true;
  private readonly lsmr: Lsmr;
  /** The diagonals of C and of √λ·D. */
  private readonly scale: Vector;
  private readonly damping: Vector;
  private readonly rightSide: Vector;
  private readonly work: Vector;
  private readonly qr: SparseQr | undefined;
  private planned: Pattern | undefined;
  private plan: PricedPlan | undefined;
  private isAdopted = false;
  private needsFactor = false;
  private isDamped = false;
  /** The Jacobian and the shift of the factor, which is for the present scale and damping. */
  private factored = { version: NaN, shift: NaN };
  /** The last Jacobian whose columns were found dependent. */
  private singularVersion = NaN;

  constructor(
    private readonly evaluator: Residuals,
    private readonly weights: Vector,
  ) {
    const { workspace, m, n } = evaluator;
    this.lsmr = new Lsmr(workspace, m + n, n);
    this.scale = workspace.vector(n);
    this.damping = workspace.vector(n);
    this.rightSide = workspace.vector(m + n);
    this.work = workspace.vector(n);
    this.qr = evaluator.sparse && new SparseQr(workspace, m, this.scale);
    this.replan();
    // Room that is reserved later moves the whole workspace.
    if (this.plan && this.plainIterations(this.plan) < FEWEST_PLAIN) this.qr?.reserve(this.plan);
  }

  /** @param free - 0 for each variable whose step is to be 0. */
  *solve(lambda: number, free: Vector, residuals: Vector, tolerance: number, step: Vector): Task<void> {
    const { evaluator, scale, qr } = this;
    const { m, n, rankTolerance } = evaluator;
    this.isDamped = lambda > 0;
    this.setScales(lambda, free);
    this.rightSide.part(0, m).setScaled(-1, residuals);
    this.replan();
    const { plan } = this;
    const most = plan ? this.plainIterations(plan) : ITERATIONS_PER_RANK * Math.min(m, n) + SPARE_ITERATIONS;
    if (!this.needsFactor && most >= FEWEST_PLAIN) {
      yield* this.iterate({ tolerance, maxIterations: most, scale, cutoff: rankTolerance }, undefined, step);
      this.mayBeSingular = true;
      if (this.isSolved) return;
    }
    if (!plan || !qr) return;
    this.needsFactor = true;
    if (!this.isAdopted) qr.adopt(plan);
    this.isAdopted = true;
    yield* this.solveByFactor(qr, plan, tolerance, step);
  }

  private *solveByFactor(qr: SparseQr, plan: PricedPlan, tolerance: number, step: Vector): Task<void> {
    const { evaluator, isDamped } = this;
    const { rankTolerance, version } = evaluator;
    const maxIterations = MOST_PRECONDITIONED;
    if (plan.omitsRows) {
      // Those rows, and the repairs of the rank that R lacks without them, change few singular values. Some become
      // large and swell the first gradient, against which the tolerance is measured.
      this.mayBeSingular = (yield* this.factor(qr, LEAST_SHIFT, Math.sqrt(rankTolerance))) < Math.sqrt(rankTolerance);
      const settings = { tolerance: tolerance ** 2, maxIterations: 2 * maxIterations, cutoff: rankTolerance };
      return yield* this.iterate(settings, qr, step);
    }
    if (isDamped || this.singularVersion !== version) {
      const pivot = yield* this.factor(qr, LEAST_SHIFT, 0);
      if (!isDamped) this.mayBeSingular = !(pivot > rankTolerance);
      if (isDamped || pivot > ZERO_PIVOT) {
        yield* this.iterate({ tolerance, maxIterations }, qr, step);
        if (isDamped || this.isCredible(step)) return;
      }
      this.singularVersion = version;
    }
    // With the shift, singular values of A above it become 1, and those that count as zero fall below it.
    const shift = Math.sqrt(rankTolerance);
    this.mayBeSingular = true;
    yield* this.factor(qr, shift, 0);
    yield* this.iterate({ tolerance, maxIterations, cutoff: shift }, qr, step);
  }

  private *iterate(settings: LsmrSettings, qr: SparseQr | undefined, step: Vector): Task<void> {
    const { evaluator, lsmr, damping, work, isDamped } = this;
    const { m, n } = evaluator;
    const rows = isDamped ? m + n : m;
    let floor = 0;
    for (let wanted = lsmr.start(this.rightSide, { ...settings, rows }, step); wanted; wanted = lsmr.advance()) {
      // With a factor the first iteration gives the well-determined part of the step, however small, and no more.
      if (!lsmr.isTransposed && lsmr.gradientRatio < floor && !(qr && lsmr.iterations === 0)) break;
      yield* optional(evaluator.monitor.pause(1));
      const { direction, product } = lsmr;
      if (lsmr.isTransposed) {
        const [sum, spare] = qr ? [work, product] : [product, work];
        yield* optional(evaluator.multiplyTransposed(direction.part(0, m), sum));
        if (isDamped) {
          spare.setProducts(direction.part(m, n), damping);
          sum.addScaled(1, spare);
        }
        qr?.solveTransposed(work, product);
        if (!settings.cutoff || floor > 0) continue;
        // A gradient within the error of J times ‖r‖ leads only into the null space. The first operand is r/‖r‖.
        if (settings.scale) work.setProducts(product, settings.scale);
        floor = settings.cutoff / (settings.scale ? work : product).norm();
      } else {
        qr?.solve(direction, work);
        const operand = qr ? work : direction;
        yield* optional(evaluator.multiply(operand, product.part(0, m)));
        if (isDamped) product.part(m, n).setProducts(operand, damping);
      }
    }
    qr?.solve(step, step);
    this.isSolved = lsmr.gradientRatio <= Math.max(settings.tolerance, floor);
  }

  /**
   * Whether an undamped step on a sparse J owes nothing to the errors of J. A singular value within those errors is
   * often a true one, as on a fine grid. The step then accounts for the residuals, and is of a likely size.
   */
  private isCredible(step: Vector): boolean {
    const { evaluator, work } = this;
    const { current, typical, columnNorms, rankTolerance } = evaluator;
    const target = this.rightSide.part(0, evaluator.m);
    evaluator.multiplyTransposed(target, work);
    const imageNorm = Math.sqrt(work.dot(step));
    // A pivot can exceed the smallest singular value by far. A step along that shows it.
    work.setProducts(step, columnNorms);
    this.mayBeSingular ||= imageNorm < rankTolerance * work.norm();
    if (!this.mayBeSingular) return true;
    return imageNorm >= Math.SQRT1_2 * target.norm() && step.sizeRelativeTo(current.x, typical) <= LONGEST_CREDIBLE;
  }

  private *factor(qr: SparseQr, shift: number, repair: number): Task<number> {
    const { version, sparse } = this.evaluator;
    if (this.factored.version !== version || this.factored.shift !== shift) {
      yield* optional(finishKernel(this.evaluator, qr.start(sparse as CsrMatrix, this.damping, shift, repair)));
      this.factored = { version, shift };
    }
    return qr.smallestPivot;
  }

  private replan(): void {
    const pattern = this.evaluator.sparseJacobian?.pattern;
    if (!pattern || pattern === this.planned) return;
    this.planned = pattern;
    this.plan = planQr(pattern, this.evaluator.workspace.budget);
    this.isAdopted = false;
  }

  private plainIterations({ cost }: PricedPlan): number {
    return Math.floor(cost / PRODUCTS_PER_ITERATION);
  }

  private setScales(lambda: number, { values: free }: Vector): void {
    const [norms, weights] = [this.evaluator.columnNorms.values, this.weights.values];
    const [scale, damping] = [this.scale.values, this.damping.values];
    const root = Math.sqrt(lambda);
    let isSame = true;
    for (let j = 0; j < scale.length; j++) {
      const entry = root * weights[j];
      const inverse = 1 / Math.max(norms[j], entry);
      const factor = free[j] !== 0 && inverse < Infinity ? inverse : 0;
      isSame &&= scale[j] === factor && damping[j] === entry;
      scale[j] = factor;
      damping[j] = entry;
    }
    if (!isSame) this.factored.version = NaN;
  }
}
