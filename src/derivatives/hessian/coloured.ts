/** The Hessian on a given pattern, from one product or one difference of gradients per group of columns. */
import type { Vector } from '../../../bindings/arrays.js';
import { optional, type Task, type Work } from '../../run/task.js';
import { type Colouring, colourSymmetric } from '../differences/colouring.js';
import { CENTRAL_STEP, FORWARD_STEP } from '../differences/differences.js';
import { calibrateGroups } from '../differences/grouped-calibration.js';
import { GroupedDifferences } from '../differences/grouped-differences.js';
import { clearFixed, clearSingularBounds } from './entries.js';
import { SECOND_STEP } from './second-differences.js';
import type { SparseHessian } from './sparse.js';
import type { HessianContext } from '../context.js';

type Product = (v: Vector, out: Vector) => Work<void>;

export class ColouredHessian {
  /** Whether differences take two samples per group. */
  private isCentral = false;
  private isCalibrated = false;
  /** What calibration found: below 1 a fraction of the variable's size, and above it a multiple of its typical size. */
  private readonly corrections: Float64Array;
  private readonly colouring: Colouring;
  private readonly fill: () => Task<void>;

  constructor(
    private readonly objective: HessianContext,
    private readonly hessian: SparseHessian,
    product: Product | undefined,
  ) {
    const { workspace, n } = objective;
    this.colouring = colourSymmetric(hessian.order.pattern);
    this.corrections = new Float64Array(product ? 0 : n).fill(1);
    if (product) {
      const [seed, image] = [workspace.vector(n), workspace.vector(n)];
      this.fill = () => this.fillByProducts(product, seed, image);
    } else {
      const differences = new GroupedDifferences(workspace, objective.gradientSampler(), this.colouring);
      const steps = new Float64Array(n);
      this.fill = () => this.fillByDifferences(differences, steps);
    }
  }

  /** Has the next update check the steps of its differences. */
  recalibrate(): void {
    this.isCalibrated = false;
  }

  /** The same, and turns to differences of second order for good. */
  raiseOrder(): void {
    this.recalibrate();
    this.isCentral = true;
  }

  *update(): Task<void> {
    const { objective, hessian } = this;
    hessian.layOut();
    yield* this.fill();
    this.mirrorLongRows();
    clearFixed(objective, hessian.entries);
    clearSingularBounds(objective, hessian.entries);
    hessian.symmetrize();
  }

  private *fillByProducts(product: Product, seed: Vector, image: Vector): Task<void> {
    const { rowPointers, columnIndices, origins } = this.colouring.byColumn;
    for (const group of this.colouring.groups) {
      seed.fill(0);
      for (const j of group) seed.values[j] = 1;
      yield* optional(product(seed, image));
      const [sums, entries] = [image.values, this.hessian.matrix.storage.values];
      for (const j of group) {
        for (let k = rowPointers[j]; k < rowPointers[j + 1]; k++) entries[origins[k]] = sums[columnIndices[k]];
      }
    }
  }

  private *fillByDifferences(grouped: GroupedDifferences, steps: Float64Array): Task<void> {
    const { objective, isCentral, corrections } = this;
    const { current, differences } = objective;
    const { entries } = this.hessian.matrix;
    const setSteps = (fraction: number): void => {
      const [x, typical] = [current.x.values, objective.typical.values];
      for (let j = 0; j < steps.length; j++) {
        const size = Math.max(Math.abs(x[j]), typical[j]);
        // A length that was raised does not grow with the variable, which may yet travel that far.
        const corrected = corrections[j] > 1 ? Math.max(size, corrections[j] * typical[j]) : corrections[j] * size;
        steps[j] = fraction * (differences?.length(j, x[j]) ?? corrected);
      }
    };
    // A gradient that is itself a difference has calibrated the lengths already, and has fewer digits to lose.
    if (!differences && !this.isCalibrated) {
      corrections.fill(1);
      setSteps(FORWARD_STEP);
      const usual = steps.slice();
      yield* calibrateGroups(grouped, current.x, current.gradient, steps, entries);
      steps.forEach((step, j) => {
        corrections[j] = step > usual[j] ? step / FORWARD_STEP / objective.typical.values[j] : step / usual[j];
      });
      this.isCalibrated = true;
      if (!isCentral) return;
    }
    setSteps(differences ? SECOND_STEP : isCentral ? CENTRAL_STEP : FORWARD_STEP);
    yield* grouped.differentiate(current.x, current.gradient, steps, isCentral ? 2 : 1, entries);
  }

  /** Takes the rows that the colouring disregarded from their columns. */
  private mirrorLongRows(): void {
    const { isApart, pattern } = this.colouring;
    const { mirrors } = this.hessian.order;
    const { values } = this.hessian.matrix.storage;
    for (let i = 0; i < pattern.rows; i++) {
      if (!isApart?.[i]) continue;
      for (let k = pattern.rowPointers[i]; k < pattern.rowPointers[i + 1]; k++) {
        if (!isApart[pattern.columnIndices[k]]) values[k] = values[mirrors[k]];
      }
    }
  }
}
