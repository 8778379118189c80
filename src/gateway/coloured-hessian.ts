/** The Hessian on a given pattern, from one product or one difference of gradients per group of columns. */
import type { Vector } from '../../bindings/arrays.js';
import type { Task } from '../run/task.js';
import { type Colouring, colourSymmetric } from './colouring.js';
import { CENTRAL_STEP, FORWARD_STEP } from './differences.js';
import { GroupedDifferences } from './grouped-differences.js';
import { clearFixed, clearSingularBounds } from './hessian-entries.js';
import type { Objective } from './objective.js';
import { SECOND_STEP } from './second-differences.js';
import type { SparseHessian } from './sparse-hessian.js';

type Product = (v: Vector, out: Vector) => Task<void>;

export class ColouredHessian {
  /** Whether differences take two samples per group. */
  isCentral = false;
  private readonly colouring: Colouring;
  private readonly fill: () => Task<void>;

  constructor(
    private readonly objective: Objective,
    private readonly hessian: SparseHessian,
    product: Product | undefined,
  ) {
    const { workspace, n } = objective;
    this.colouring = colourSymmetric(hessian.order.pattern);
    if (product) {
      const [seed, image] = [workspace.vector(n), workspace.vector(n)];
      this.fill = () => this.fillByProducts(product, seed, image);
    } else {
      const differences = new GroupedDifferences(workspace, objective.gradientSampler(), this.colouring);
      const steps = new Float64Array(n);
      this.fill = () => this.fillByDifferences(differences, steps);
    }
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
      yield* product(seed, image);
      const [sums, entries] = [image.values, this.hessian.matrix.storage.values];
      for (const j of group) {
        for (let k = rowPointers[j]; k < rowPointers[j + 1]; k++) entries[origins[k]] = sums[columnIndices[k]];
      }
    }
  }

  private fillByDifferences(grouped: GroupedDifferences, steps: Float64Array): Task<void> {
    const { objective, isCentral } = this;
    const { current, differences } = objective;
    const x = current.x.values;
    // A gradient that is itself a difference has fewer digits to lose.
    const share = differences ? SECOND_STEP : isCentral ? CENTRAL_STEP : FORWARD_STEP;
    for (let j = 0; j < steps.length; j++) steps[j] = share * (differences?.length(j, x[j]) ?? objective.size(j));
    return grouped.differentiate(current.x, current.gradient, steps, isCentral ? 2 : 1, this.hessian.matrix.storage);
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
