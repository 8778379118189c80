/**
 * Entry sampling, SGN_JS: Algorithm 2.3 of Bellavia, Malaspina and Morini. Positions are drawn with replacement, and
 * repeats add up (19). A square system keeps its diagonal, and only the rest, O, is sampled.
 */
import type { Callback } from '../../api/input/checks.js';
import { copyVector } from '../../api/input/vector.js';
import type { Random } from '../../run/random.js';
import type { Task } from '../../run/task.js';
import type { Accuracy, Sample, Sampler } from './sample.js';

abstract class EntrySampler {
  readonly population: number;
  /** The number of diagonal entries that are kept. */
  protected readonly kept: number;

  constructor(
    protected readonly sample: Sample,
    protected readonly random: Random,
  ) {
    const { m, n, seeksRoot } = sample.evaluator;
    this.kept = seeksRoot && m === n ? n : 0;
    this.population = m * n - this.kept;
  }
}

/** A fixed density, for which only the drawn entries need be computed. */
export class UniformEntrySampler extends EntrySampler implements Sampler {
  readonly needsJacobian: boolean;

  constructor(
    sample: Sample,
    random: Random,
    private readonly density: number,
    private readonly entries: Callback | undefined,
  ) {
    super(sample, random);
    this.needsJacobian = !entries;
  }

  size(): number {
    return this.density * (this.population + this.kept) - this.kept;
  }

  *draw(size: number): Task<void> {
    const { sample, entries } = this;
    const { rows, columns, weights } = this.choose(size);
    const values = new Float64Array(rows.length);
    if (entries) {
      const positions = { rows: rows.slice(), columns: columns.slice() };
      copyVector('entries', yield* sample.request('entries', entries, positions, values.length), values);
    } else this.lookUp(rows, columns, values);

    let k = 0;
    sample.build(values.length, (i) => {
      for (; k < rows.length && rows[k] === i; k++) sample.add(columns[k], weights[k] * values[k]);
    });
  }

  /** The distinct positions, row by row. */
  private choose(size: number): { rows: Int32Array; columns: Int32Array; weights: Float64Array } {
    const { kept, population } = this;
    const { m, n } = this.sample.evaluator;
    const draws = this.random.ascending(size, population);
    const [rows, columns] = [new Int32Array(size + kept), new Int32Array(size + kept)];
    const weights = new Float64Array(size + kept);
    let count = 0;
    const add = (i: number, j: number, weight: number): void => {
      if (count === 0 || columns[count - 1] !== j || rows[count - 1] !== i) {
        rows[count] = i;
        columns[count++] = j;
      }
      weights[count - 1] += weight;
    };

    const width = kept ? n - 1 : n;
    for (let i = 0, k = 0; i < m; i++) {
      const start = i * width;
      if (kept) {
        for (; k < size && draws[k] < start + i; k++) add(i, Math.floor(draws[k]) - start, population / size);
        add(i, i, 1);
      }
      for (; k < size && draws[k] < start + width; k++)
        add(i, Math.floor(draws[k]) - start + n - width, population / size);
    }
    return { rows: rows.subarray(0, count), columns: columns.subarray(0, count), weights };
  }

  private lookUp(rows: Int32Array, columns: Int32Array, out: Float64Array): void {
    for (let k = 0; k < rows.length;) {
      const i = rows[k];
      const row = this.sample.storedRow(i);
      for (let at = 0; k < rows.length && rows[k] === i; k++) {
        while (at < row.columns.length && row.columns[at] < columns[k]) at++;
        if (row.columns[at] === columns[k]) out[k] = row.values[at];
      }
    }
  }
}

/**
 * The probabilities (41) and the size (42). Their norms are those of O: with the diagonal, as printed, the size always
 * exceeds n². The scaled form takes them with columns of unit norm, which frees α of units.
 */
export class ImportanceEntrySampler extends EntrySampler implements Sampler {
  readonly needsJacobian = true;
  private readonly scales: Float64Array;
  /** ‖O‖_ℓ1 and ‖O‖_F², and the version of the Jacobian that they belong to. */
  private sum = NaN;
  private squares = NaN;
  private measured = NaN;

  constructor(
    sample: Sample,
    random: Random,
    private readonly settings: Accuracy,
  ) {
    super(sample, random);
    this.scales = new Float64Array(sample.evaluator.n).fill(1);
  }

  size(t: number): number {
    const { m, n, version } = this.sample.evaluator;
    if (this.measured !== version) this.measure();
    this.measured = version;
    const error = this.settings.accuracy * t;
    const bound = (8 * this.sum) / (3 * error) + (4 * Math.max(m, n) * this.squares) / error ** 2;
    // Without an entry to draw, or with more draws than entries, J itself is the cheaper.
    const size = bound * Math.log((m + n) / this.settings.failureProbability);
    return size > 0 && size < this.sample.storedCount(m) ? size : Infinity;
  }

  /** One pass over the entries, in step with the draws. */
  draw(size: number): void {
    const { sample, scales, sum, squares, kept } = this;
    const draws = this.random.ascending(size, 1);
    let [next, reached] = [0, 0];
    sample.build(size + kept, (i) => {
      const { columns, values } = sample.storedRow(i);
      for (let k = 0; k < columns.length; k++) {
        const j = columns[k];
        if (kept && j === i) {
          sample.add(j, values[k]);
          continue;
        }
        const entry = Math.abs(values[k]) * scales[j];
        const probability = ((entry * entry) / squares + entry / sum) / 2;
        const first = next;
        reached += probability;
        while (next < size && draws[next] < reached) next++;
        if (next > first) sample.add(j, ((next - first) * values[k]) / (size * probability));
      }
    });
  }

  private measure(): void {
    const { sample, scales, kept } = this;
    const { m, columnNorms } = sample.evaluator;
    if (this.settings.scaled) columnNorms.values.forEach((norm, j) => (scales[j] = 1 / (norm || 1)));
    let [sum, squares] = [0, 0];
    for (let i = 0; i < m; i++) {
      const { columns, values } = sample.storedRow(i);
      for (let k = 0; k < columns.length; k++) {
        const entry = kept && columns[k] === i ? 0 : Math.abs(values[k]) * scales[columns[k]];
        sum += entry;
        squares += entry * entry;
      }
    }
    [this.sum, this.squares] = [sum, squares];
  }
}
