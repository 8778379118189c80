/** All constraint rows of a problem, lower ≤ c(x) ≤ upper: their values and their Jacobian, from whatever source. */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { Differences } from '../../derivatives/differences/differences.js';
import type { Evaluator } from '../evaluator.js';
import { copyVector, indexOfNonFinite } from '../../api/input/vector.js';
import { Halt } from '../../run/monitor.js';
import { optional, type Task } from '../../run/task.js';
import { type BlockJacobian, openJacobian } from './block-jacobian.js';
import type { Block } from './blocks.js';

export class Rows {
  readonly count: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The blocks whose Jacobian comes from differences, and those whose Jacobian is known. */
  readonly estimated: readonly Block[];
  readonly supplied = new Map<Block, BlockJacobian>();
  /** One for all estimated rows, since a single row often does not depend on a variable, and cannot guide its step. */
  readonly differences: Differences | undefined;
  private readonly estimatedRows: number[];
  /** The sizes by which differences divide the rows, so that their units do not decide the steps. */
  private readonly units: Float64Array;
  private readonly linear: Matrix;
  private readonly samples: Vector;
  private readonly base: Vector;
  private readonly columns: Matrix;

  constructor(
    private readonly evaluator: Evaluator,
    readonly blocks: readonly Block[],
  ) {
    const { workspace, bounds, n, probe, typical } = evaluator;
    this.lower = Float64Array.from(blocks.flatMap(({ lower }) => [...lower]));
    this.upper = Float64Array.from(blocks.flatMap(({ upper }) => [...upper]));
    this.count = this.lower.length;
    this.linear = workspace.matrix(this.count, n);
    this.samples = workspace.vector(this.count);
    for (const block of blocks) {
      const jacobian = openJacobian(evaluator, block);
      if (jacobian) this.supplied.set(block, jacobian);
    }

    this.estimated = blocks.filter((block) => block.source && !this.supplied.has(block));
    this.estimatedRows = this.estimated.flatMap(({ offset, lower }) => Array.from(lower, (_, i) => offset + i));
    const outputCount = this.estimatedRows.length;
    this.units = new Float64Array(outputCount);
    this.base = workspace.vector(outputCount);
    this.columns = workspace.matrix(n, outputCount);
    if (outputCount === 0) return;
    const outputs = workspace.vector(outputCount);
    const sampler = { x: probe.x, outputCount, bounds, evaluate: () => this.sample(outputs) };
    this.differences = new Differences(workspace, sampler, typical, { slopeVanishes: true, startIsTypical: false });
  }

  /** The limit that ended the run while a block was being called at the start. */
  get haltAtStart(): Halt | undefined {
    return this.blocks.map(({ source }) => source?.atStart).find((answer) => answer instanceof Halt);
  }

  /** Whether the gradient of a row comes from differences. */
  isEstimated(row: number): boolean {
    return this.estimatedRows.includes(row);
  }

  /** By how much row i misses its limits if it has this value. Negative within them. */
  excess(i: number, value: number): number {
    return Math.max(this.lower[i] - value, value - this.upper[i]);
  }

  /** The largest excess, each divided by its row's unit if those are given. Infinity if a value is not finite. */
  violation(values: Vector, units?: Float64Array): number {
    const c = values.values;
    let largest = 0;
    for (let i = 0; i < c.length; i++) largest = Math.max(largest, this.excess(i, c[i]) / (units?.[i] ?? 1));
    return Number.isNaN(largest) ? Infinity : largest;
  }

  /** Writes the values at the start x, which are known already. */
  begin(x: Vector, out: Vector): void {
    for (const { entry, offset } of this.blocks) {
      if (entry.matrix) this.linear.values.set(entry.matrix, offset * x.length);
    }
    this.linear.multiply(x, out);
    for (const { source, offset } of this.blocks) {
      if (source?.atStart instanceof Float64Array) out.values.set(source.atStart, offset);
    }
  }

  /** Writes the values of the linear rows and of the given blocks. Others become zero. */
  *evaluate(x: Vector, out: Vector, blocks = this.blocks): Task<void> {
    this.linear.multiply(x, out);
    for (const { entry, source, offset, count } of blocks) {
      if (!source) continue;
      const answer = yield* source.call(x.values);
      copyVector(`${entry.name}.value(x)`, answer, out.values.subarray(offset, offset + count));
    }
  }

  /** Writes the rows of the Jacobian that need no differences. Others become zero. */
  *differentiateSupplied(x: Vector, out: Matrix): Task<void> {
    out.entries.copyFrom(this.linear.entries);
    for (const [{ offset, count }, jacobian] of this.supplied) {
      yield* optional(jacobian(x, out.entries.part(offset * x.length, count * x.length)));
    }
  }

  /** Writes the Jacobian at x, where the rows have these values and about these sizes. */
  *differentiate(x: Vector, values: Vector, sizes: Float64Array, out: Matrix): Task<void> {
    const { differences, estimatedRows, units, base, columns } = this;
    yield* this.differentiateSupplied(x, out);
    if (!differences) return;
    // Powers of two, so that dividing adds no error.
    estimatedRows.forEach(
      (i, k) => (units[k] = 2 ** Math.round(Math.log2(sizes[i] || Math.abs(values.values[i]) || 1))),
    );
    this.gather(values, base);
    yield* differences.differentiate(x, base, columns.entries);
    const [from, to, n] = [columns.values, out.values, x.length];
    estimatedRows.forEach((i, k) => {
      for (let j = 0; j < n; j++) to[i * n + j] = from[j * units.length + k] * units[k];
    });
  }

  /** Says which entry of a Jacobian is not finite, if one is. */
  describeBadDerivative({ values, columns }: Matrix): string | undefined {
    const k = indexOfNonFinite(values);
    const row = Math.floor(k / columns);
    const block = this.blocks.find(({ offset, count }) => offset <= row && row < offset + count);
    if (!block) return undefined;
    const label = this.evaluator.variables.label(`${block.entry.name}.jacobian[${row - block.offset}]`, k % columns);
    return `${label}${this.supplied.has(block) ? '' : ', by differences,'} is ${values[k]}`;
  }

  private *sample(outputs: Vector): Task<Vector> {
    yield* this.evaluate(this.evaluator.probe.x, this.samples, this.estimated);
    this.gather(this.samples, outputs);
    return outputs;
  }

  private gather({ values }: Vector, out: Vector): void {
    this.estimatedRows.forEach((i, k) => (out.values[k] = values[i] / this.units[k]));
  }
}
