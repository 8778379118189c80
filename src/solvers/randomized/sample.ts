/** The sampled model ½‖J̃s + R̃‖², and what every way of drawing it has in common. */
import type { Vector } from '../../../bindings/arrays.js';
import { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import type { Residuals } from '../../problem/residuals.js';
import type { Callback } from '../../api/input/checks.js';
import { allIndices } from '../../run/random.js';
import type { Task } from '../../run/task.js';

/** A dense Jacobian is stored by columns, so its rows are gathered this many at a time: two cache lines of each. */
const ROW_BLOCK = 16;

export interface Sampler {
  /** How many rows, entries or terms there are to draw from. */
  readonly population: number;
  /** Whether it draws from a whole Jacobian, which the evaluator must have at the current point. */
  readonly needsJacobian: boolean;
  /** |M| for the step length t, before rounding. `last` is ‖J̃ᵀR̃‖ of the last model, in its scaled variables. */
  size(t: number, last: number | undefined): number;
  /** Writes a sample of that size at the current point. */
  draw(size: number): Task<void> | void;
}

/** What the sizes of all samples depend on. */
export interface Accuracy {
  /** α: the error of a sample may be α·t. */
  readonly accuracy: number;
  /** δ: the chance that it is more. */
  readonly failureProbability: number;
  readonly scaled: boolean;
}

/** The entries of a row of J that may be nonzero. */
export interface Row {
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

export class Sample {
  /** J̃. Rows that were not drawn are empty. */
  readonly matrix: CsrMatrix;
  /** R̃. */
  readonly rightSide: Vector;
  /** The norms of the columns of J̃. */
  readonly columnNorms: Vector;
  readonly allColumns: Int32Array;
  /** The rows from `first` on of that version of the Jacobian. */
  private block: { version: number; first: number; values: Float64Array } | undefined;
  private starts: Int32Array = new Int32Array(0);
  private columns: Int32Array = new Int32Array(0);
  private values: Float64Array = new Float64Array(0);
  private count = 0;

  constructor(readonly evaluator: Residuals) {
    const { workspace, m, n } = evaluator;
    this.matrix = new CsrMatrix(workspace, m, n);
    this.rightSide = workspace.vector(m);
    this.columnNorms = workspace.vector(n);
    this.allColumns = allIndices(n);
  }

  /** Row i of the evaluator's Jacobian. It holds until the next call. */
  storedRow(i: number): Row {
    const { n, version, sparseJacobian } = this.evaluator;
    if (sparseJacobian) {
      const { pattern, matrix } = sparseJacobian;
      const [start, end] = [pattern.rowPointers[i], pattern.rowPointers[i + 1]];
      return {
        columns: pattern.columnIndices.subarray(start, end),
        values: matrix.storage.values.subarray(start, end),
      };
    }
    const block = (this.block ??= { version: NaN, first: NaN, values: new Float64Array(ROW_BLOCK * n) });
    const k = i % ROW_BLOCK;
    if (block.version !== version || block.first !== i - k) this.gather(i - k, block.values);
    [block.version, block.first] = [version, i - k];
    return { columns: this.allColumns, values: block.values.subarray(k * n, (k + 1) * n) };
  }

  private gather(first: number, out: Float64Array): void {
    const { m, n, jacobian } = this.evaluator;
    const { values } = jacobian;
    const count = Math.min(ROW_BLOCK, m - first);
    for (let j = 0; j < n; j++) for (let k = 0; k < count; k++) out[k * n + j] = values[j * m + first + k];
  }

  /** The most entries that so many rows of the evaluator's Jacobian can have. */
  storedCount(rows: number): number {
    const { n, sparse } = this.evaluator;
    return Math.min(rows * n, sparse?.count ?? Infinity);
  }

  /** Calls one of the callbacks `(x, drawn, out)`, and gives what it returned or else `out`. */
  *request(name: string, callback: Callback, drawn: unknown, length: number): Task<unknown> {
    const { monitor, variables, current } = this.evaluator;
    const out = new Float64Array(length);
    const user = { name, counts: 'gradient', callback } as const;
    const returned = yield* monitor.call(user, variables.toArgument(current.x.values), drawn, out);
    return returned === undefined ? out : returned;
  }

  /** Makes R̃ = R, and has `write` give each row of J̃ in turn through {@link add}, with ascending columns. */
  build(capacity: number, write: (i: number) => void): void {
    const { matrix, evaluator } = this;
    matrix.reserve(capacity);
    this.rightSide.copyFrom(evaluator.current.outputs);
    [this.starts, this.columns] = [matrix.rowPointers.values, matrix.columnIndices.values];
    this.values = matrix.storage.values;
    this.count = 0;
    for (let i = 0; i < evaluator.m; i++) {
      write(i);
      this.starts[i + 1] = this.count;
    }
  }

  /** Turns a sample of the plain Jacobian, as callbacks give it, into one for the robust loss, if there is one. */
  applyLoss(): void {
    const { starts, values } = this;
    const { loss, current, m } = this.evaluator;
    if (!loss) return;
    const factors = new Float64Array(m);
    loss.differentiate(current.plain.values, current.outputs.values, factors);
    for (let i = 0, k = 0; i < m; i++) for (; k < starts[i + 1]; k++) values[k] *= factors[i];
  }

  /** Sets {@link columnNorms}, straight after a sample was built. */
  measure(): void {
    const norms = this.columnNorms.values.fill(0);
    for (let k = 0; k < this.count; k++) norms[this.columns[k]] += this.values[k] ** 2;
    for (let j = 0; j < norms.length; j++) norms[j] = Math.sqrt(norms[j]);
  }

  add(column: number, value: number): void {
    if (value === 0) return;
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }

  addRow({ columns, values }: Row, weight: number): void {
    for (let k = 0; k < columns.length; k++) this.add(columns[k], weight * values[k]);
  }
}
