/** Row compression, SGN_RC: Algorithm 2.2 of Bellavia, Malaspina and Morini. */
import type { Callback } from '../../api/input/checks.js';
import { copyMatrix } from '../../api/input/matrix.js';
import { allIndices, type Random } from '../../run/random.js';
import type { Task } from '../../run/task.js';
import type { Accuracy, Sample, Sampler } from './sample.js';

/** The fraction of the rows in the first sample at γ = 1, as in section 4.1. (40) has no gradient to go by then. */
const FIRST_SHARE = 0.1;

export interface RowSettings extends Accuracy {
  readonly rows: Callback | undefined;
  readonly rowProbabilities: Float64Array | undefined;
  readonly rowWeights: 'balanced' | 'published';
  readonly sizeFactor: number;
  readonly leastShare: number;
  readonly largestShare: number;
}

export class RowSampler implements Sampler {
  readonly population: number;
  readonly needsJacobian: boolean;
  private readonly order: Int32Array;
  /** 1/(|M|·p_i) times the number of draws of row i. */
  private readonly weights: Float64Array;

  constructor(
    private readonly sample: Sample,
    private readonly random: Random,
    private readonly settings: RowSettings,
  ) {
    const m = (this.population = sample.evaluator.m);
    const { length } = settings.rowProbabilities ?? { length: m };
    if (length !== m) throw new RangeError(`rowProbabilities must have length ${m}, but has length ${length}`);
    this.needsJacobian = !settings.rows;
    this.order = allIndices(m);
    this.weights = new Float64Array(m);
  }

  /**
   * (40). Its bounds on the variance and on one term take every row of J to be of unit size. The scaled form has
   * columns of unit norm in their place, so rows of size √(n/m), and α is then the relative error of the gradient.
   */
  size(t: number, last: number | undefined): number {
    const { m, n, current } = this.sample.evaluator;
    const { accuracy, failureProbability, sizeFactor, leastShare, largestShare, scaled } = this.settings;
    let size = FIRST_SHARE * sizeFactor * m;
    if (last !== undefined) {
      const error = (accuracy * t * last) / (scaled ? 1 : m);
      const variance = (scaled ? n : 1) * (current.outputs.norm() / error) ** 2;
      const largestTerm = ((scaled ? Math.sqrt(m * n) : 1) * current.outputs.maxNorm()) / error;
      size = 2 * sizeFactor * (variance + (2 * largestTerm) / 3) * Math.log((n + 1) / failureProbability);
    }
    return Math.max(leastShare * m, Math.min(largestShare * m, size || Infinity));
  }

  /** The printed weights, on J_i alone, shrink the step by |M|/m. Their roots on both J_i and R_i give the same g. */
  *draw(size: number): Task<void> {
    const { sample, weights } = this;
    const { rows, rowWeights } = this.settings;
    const { n } = sample.evaluator;
    const drawn = this.choose(size);
    const computed = new Float64Array(rows ? drawn.length * n : 0);
    if (rows) {
      const returned = yield* sample.request('rows', rows, drawn.slice(), computed.length);
      copyMatrix('rows', returned, drawn.length, n, computed);
    }

    let at = 0;
    sample.build(rows ? computed.length : sample.storedCount(drawn.length), (i) => {
      const weight = rowWeights === 'published' ? Math.sign(weights[i]) : Math.sqrt(weights[i]);
      sample.rightSide.values[i] *= weight;
      if (weight === 0) return;
      const row = rows ? { columns: sample.allColumns, values: computed.subarray(at, (at += n)) } : sample.storedRow(i);
      sample.addRow(row, weights[i] / weight);
    });
  }

  /** Uniform rows are drawn without replacement, and others with it. */
  private choose(size: number): Int32Array {
    const { random, weights, population } = this;
    const { rowProbabilities } = this.settings;
    weights.fill(0);
    if (!rowProbabilities) {
      const drawn = random.choose(this.order, 0, size);
      for (const i of drawn) weights[i] = population / size;
      return drawn;
    }
    const total = rowProbabilities.reduce((sum, p) => sum + p);
    let [i, reached] = [0, rowProbabilities[0]];
    for (const draw of random.ascending(size, total)) {
      while (reached <= draw && i < population - 1) reached += rowProbabilities[++i];
      weights[i] += total / (size * rowProbabilities[i]);
    }
    return this.order.filter((row) => weights[row] > 0);
  }
}
