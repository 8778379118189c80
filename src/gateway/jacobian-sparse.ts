import type { Vector } from '../../bindings/arrays.js';
import { CsrMatrix } from '../../bindings/sparse/matrix.js';
import type { Pattern } from '../input/pattern.js';
import type { Iterate } from './iterate.js';
import type { Jacobian } from './jacobian-form.js';
import type { Residuals } from './residuals.js';

export class SparseJacobian implements Jacobian {
  readonly form = 'sparse';
  readonly matrix: CsrMatrix;
  private isLaidOut = false;

  /** @param pattern - Sorted. It is replaced by another object when it changes. */
  constructor(
    private readonly gateway: Residuals,
    public pattern: Pattern,
  ) {
    this.matrix = new CsrMatrix(gateway.workspace, gateway.m, gateway.n, pattern.columnIndices.length);
  }

  /** Writes the pattern to the matrix, unless it is there already. */
  layOut(pattern = this.pattern): void {
    if (this.isLaidOut && pattern === this.pattern) return;
    this.matrix.setPattern(pattern.rowPointers, pattern.columnIndices);
    this.pattern = pattern;
    this.isLaidOut = true;
  }

  multiply(v: Vector, out: Vector): void {
    this.matrix.multiply(v, out);
  }

  multiplyTransposed(u: Vector, out: Vector): void {
    this.matrix.multiplyTransposed(u, out);
  }

  scaleRows({ values: factors }: Vector): void {
    const { rows, rowPointers } = this.pattern;
    const entries = this.matrix.storage.values;
    for (let i = 0, k = 0; i < rows; i++) for (; k < rowPointers[i + 1]; k++) entries[k] *= factors[i];
  }

  measure(point: Iterate, columnNorms: Vector): void {
    const { columnIndices } = this.pattern;
    const entries = this.matrix.storage.values;
    // Squares are taken relative to the largest entry of the column, so that none overflows or vanishes.
    const largest = point.gradient.values.fill(Number.MIN_VALUE / Number.EPSILON);
    const norms = columnNorms.values.fill(0);
    for (let k = 0; k < columnIndices.length; k++) {
      largest[columnIndices[k]] = Math.max(largest[columnIndices[k]], Math.abs(entries[k]));
    }
    for (let k = 0; k < columnIndices.length; k++) {
      const share = entries[k] / largest[columnIndices[k]];
      norms[columnIndices[k]] += share * share;
    }
    for (let j = 0; j < norms.length; j++) norms[j] = largest[j] * Math.sqrt(norms[j]);
    this.matrix.multiplyTransposed(point.outputs, point.gradient);
  }

  addTermSizes({ values: x }: Vector, floor: number, { values: out }: Vector): void {
    const { rows, rowPointers, columnIndices } = this.pattern;
    const [entries, typical] = [this.matrix.storage.values, this.gateway.typical.values];
    for (let i = 0, k = 0; i < rows; i++) {
      for (; k < rowPointers[i + 1]; k++) {
        const j = columnIndices[k];
        out[i] += Math.abs(entries[k]) * Math.max(Math.abs(x[j]), floor * typical[j]);
      }
    }
  }

  /** out_j ← the norm of those entries of u in whose rows column j has a place. */
  normsWithinColumns({ values: u }: Vector, { values: out }: Vector): void {
    const { rows, rowPointers, columnIndices } = this.pattern;
    out.fill(0);
    for (let i = 0, k = 0; i < rows; i++) for (; k < rowPointers[i + 1]; k++) out[columnIndices[k]] += u[i] * u[i];
    for (let j = 0; j < out.length; j++) out[j] = Math.sqrt(out[j]);
  }

  findBadEntry(): [number, number, number] | undefined {
    const { rowPointers, columnIndices } = this.pattern;
    const { values } = this.matrix.entries;
    const k = values.findIndex((entry) => !Number.isFinite(entry));
    return k < 0 ? undefined : [rowPointers.findIndex((start) => start > k) - 1, columnIndices[k], values[k]];
  }
}
