/** SGN_JS for a Jacobian that is a sum of N terms: (20) and (44) of Bellavia, Malaspina and Morini. */
import type { Callback } from '../../api/input/checks.js';
import { copyMatrix } from '../../api/input/matrix.js';
import { allIndices, type Random } from '../../run/random.js';
import type { Task } from '../../run/task.js';
import type { Accuracy, Sample, Sampler } from './sample.js';

export class TermSampler implements Sampler {
  readonly needsJacobian = false;
  private readonly order: Int32Array;

  constructor(
    private readonly sample: Sample,
    private readonly random: Random,
    private readonly settings: Accuracy & { readonly leastShare: number },
    private readonly terms: Callback,
    readonly population: number,
  ) {
    this.order = allIndices(population);
  }

  size(t: number): number {
    const { m, n } = this.sample.evaluator;
    const { accuracy, failureProbability, leastShare } = this.settings;
    const error = accuracy * t;
    return Math.max(
      leastShare * this.population,
      (4 / error) * (1 / error + 1 / 3) * Math.log((m + n) / failureProbability),
    );
  }

  /** (20) is a mean, while the Jacobian is the sum: hence the factor N. */
  *draw(size: number): Task<void> {
    const { sample } = this;
    const { m, n } = sample.evaluator;
    const returned = yield* sample.request('terms', this.terms, this.random.choose(this.order, 0, size).slice(), m * n);
    const sum = new Float64Array(m * n);
    copyMatrix('terms', returned, m, n, sum);
    const columns = sample.allColumns;
    sample.build(m * n, (i) =>
      sample.addRow({ columns, values: sum.subarray(i * n, (i + 1) * n) }, this.population / size),
    );
  }
}
