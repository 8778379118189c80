/**
 * The Hessian at the current point from n² + n values of f. With b(u) = f(x + u) + f(x − u) − 2f(x) ≈ uᵀHu, the
 * diagonal follows from b(u_i), and 2u_iᵀHu_j = b(u_i + u_j) − b(u_i) − b(u_j).
 *
 * A variable without room on both sides is sampled at 0, u_i and 2u_i: the centre of each b that involves it moves by
 * u_i. Its own entries then have an error of first order, and all others are as without bounds.
 */
import type { Matrix } from '../../../bindings/arrays.js';
import { clampTo } from '../../api/input/bounds.js';
import { after, times } from '../../run/stages.js';
import { isTask, perform, type Task, type Work } from '../../run/task.js';
import type { Differences } from '../differences/differences.js';
import { representable } from '../differences/stencil.js';
import type { HessianContext } from '../context.js';

/** ∜ε, which balances truncation against rounding in a second difference. */
export const SECOND_STEP = 1e-4;
/** A step exceeds half the variable only up to this many times its size at the start. */
const FARTHEST = 1e3;
/** A step is cut by a factor between these, and at most so often. */
const LEAST_CUT = 8;
const DEEPEST_CUT = 4096;
const MOST_CUTS = 4;
/** A shorter step is safe from noise if it confirms the curvature this closely. */
const AGREEMENT = 1e-5;
/** If it lowers the curvature by this factor, the longer one has met a wall. */
const WALL = 4;
/** A run that needs one Hessian for more points than this is not converging as it would with a true one. */
const MOST_USES = 8;
/** A second difference below this fraction of f may be all rounding. */
const ROUNDING = 16 * Number.EPSILON;

export class SecondDifferences {
  /** Where the last Hessian was taken, the variables' lengths there, and the signed steps. */
  private readonly point: Float64Array;
  private readonly lengths: Float64Array;
  private readonly steps: Float64Array;
  /** 1 for a variable whose samples lie on one side. */
  private readonly isOneSided: Uint8Array;
  private usesLeft = 0;

  constructor(
    private readonly evaluator: Omit<HessianContext, 'gradientSampler'>,
    private readonly differences: Differences,
  ) {
    this.point = new Float64Array(evaluator.n);
    this.lengths = new Float64Array(evaluator.n);
    this.steps = new Float64Array(evaluator.n);
    this.isOneSided = new Uint8Array(evaluator.n);
  }

  /** Brings `out`, which holds the last Hessian, to the current point. One whose samples surround that point is kept. */
  *update(out: Matrix): Task<void> {
    const { evaluator, steps } = this;
    const { n } = evaluator;
    if (this.usesLeft-- > 0 && this.isStillValid()) return;
    this.usesLeft = 0;
    this.point.set(evaluator.current.x.values);
    const diagonal = new Float64Array(n);
    out.entries.fill(0);
    for (let i = 0; i < n; i++) {
      diagonal[i] = yield* this.chooseStep(i);
      if (steps[i] === 0) continue;
      out.values[i * n + i] = diagonal[i] / steps[i] / steps[i];
      for (let j = 0; j < i; j++) {
        if (steps[j] === 0) continue;
        const both = this.secondDifference(i, j);
        const mixed = ((isTask(both) ? yield* both : both) - diagonal[i] - diagonal[j]) / (2 * steps[i]) / steps[j];
        out.values[i * n + j] = out.values[j * n + i] = mixed;
      }
    }
    this.usesLeft = MOST_USES;
  }

  private isStillValid(): boolean {
    const { point, lengths, steps, differences } = this;
    return this.evaluator.current.x.values.every(
      (x, i) =>
        Math.abs(x - point[i]) <= Math.abs(steps[i]) && Math.abs(Math.log2(differences.length(i, x) / lengths[i])) <= 1,
    );
  }

  /**
   * Sets step i, and gives b along it. It starts as a fraction of the variable's length, and is cut where the variable,
   * and the distance over which it changes f by f's own size, are both much smaller than that.
   * It is zero where the bounds leave too little room for any curvature to show.
   */
  private *chooseStep(i: number): Task<number> {
    const { steps, evaluator } = this;
    const x = this.point[i];
    const shortest = Number.EPSILON * Math.abs(x);
    this.lengths[i] = this.differences.length(i, x);
    // From far out on a tail, a step that reached back to the start would take the cliff there for curvature.
    const longest = Math.max(Math.abs(x) / 2, FARTHEST * evaluator.typical.values[i]);
    const isCramped = this.setStep(i, Math.max(Math.min(SECOND_STEP * this.lengths[i], longest), shortest));
    let difference = steps[i] === 0 ? 0 : yield* perform(this.secondDifference(i, i));
    if (isCramped && Math.abs(difference) <= ROUNDING * Math.abs(evaluator.current.value)) return (steps[i] = 0);
    for (let cuts = 0; cuts < MOST_CUTS; cuts++) {
      const [step, isOneSided] = [steps[i], this.isOneSided[i]];
      const longer = Math.abs(step);
      const isOutside = difference === Infinity;
      const length = Math.max(Math.abs(x), longer * Math.sqrt(Math.abs(evaluator.current.value / difference)));
      const cut = isOutside ? 2 * LEAST_CUT : Math.min(longer / (SECOND_STEP * length), DEEPEST_CUT);
      if (!(cut >= LEAST_CUT)) break;
      this.setStep(i, Math.max(longer / cut, shortest));
      const shorter = yield* perform(this.secondDifference(i, i));
      const ratio = (shorter / difference) * (longer / steps[i]) ** 2;
      if (!(isOutside || Math.abs(ratio - 1) <= AGREEMENT || (ratio > 0 && ratio < 1 / WALL))) {
        steps[i] = step;
        this.isOneSided[i] = isOneSided;
        break;
      }
      difference = shorter;
    }
    return difference;
  }

  /** Sets the step that comes nearest to the wanted one within the bounds. True if they make it shorter. */
  private setStep(i: number, wanted: number): boolean {
    const { bounds } = this.evaluator;
    const x = this.point[i];
    const above = bounds ? bounds.upper[i] - x : Infinity;
    const below = bounds ? x - bounds.lower[i] : Infinity;
    const centred = Math.min(wanted, above, below);
    const oneSided = Math.min(wanted, Math.max(above, below) / 2);
    const isOneSided = oneSided > centred;
    this.isOneSided[i] = Number(isOneSided);
    this.steps[i] = representable(x, !isOneSided ? centred : above > below ? oneSided : -oneSided);
    return Math.max(centred, oneSided) < wanted;
  }

  /** b(u_i + u_j), or b(u_i) for i = j. */
  private secondDifference(i: number, j: number): Work<number> {
    const { evaluator, steps, point, isOneSided } = this;
    const { current, probe, bounds } = evaluator;
    let [sum, isOutside] = [0, false];
    const sampling = times(3, (k) => {
      const node = 1 - k;
      const [alongI, alongJ] = [node + isOneSided[i], node + isOneSided[j]];
      if (isOutside || (alongI === 0 && alongJ === 0)) return;
      probe.x.copyFrom(current.x);
      // The steps fit, so the clamp takes off only what rounding has added.
      probe.x.values[i] = clampTo(bounds, i, point[i] + alongI * steps[i]);
      probe.x.values[j] = clampTo(bounds, j, point[j] + alongJ * steps[j]);
      return after(evaluator.evaluateNow(probe), () => {
        isOutside = probe.value === Infinity && isOneSided[i] + isOneSided[j] > 0;
        sum += (node === 0 ? -2 : 1) * (probe.value - current.value);
      });
    });
    return after(sampling, () => (isOutside ? Infinity : sum));
  }
}
