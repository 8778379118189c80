import type { Vector } from '../../../bindings/arrays.js';
import { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import { addTermSizes, measureColumns } from '../../../bindings/sparse/sizes.js';
import type { Pattern } from '../../api/input/pattern.js';
import type { Jacobian } from './form.js';
import type { JacobianContext, Point } from '../context.js';

export class SparseJacobian implements Jacobian {
  readonly form = 'sparse';
  readonly matrix: CsrMatrix;
  private isLaidOut = false;

  /** @param pattern - Sorted. It is replaced by another object when it changes. */
  constructor(
    private readonly evaluator: JacobianContext,
    public pattern: Pattern,
  ) {
    this.matrix = new CsrMatrix(evaluator.workspace, evaluator.m, evaluator.n, pattern.columnIndices.length);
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

  measure(point: Point, columnNorms: Vector): void {
    measureColumns(this.matrix, columnNorms, point.gradient);
    this.matrix.multiplyTransposed(point.outputs, point.gradient);
  }

  addTermSizes(x: Vector, floor: number, out: Vector): void {
    addTermSizes(this.matrix, x, floor, this.evaluator.typical, out);
  }

  findBadEntry(): [number, number, number] | undefined {
    const { rowPointers, columnIndices } = this.pattern;
    const { values } = this.matrix.entries;
    const k = values.findIndex((entry) => !Number.isFinite(entry));
    return k < 0 ? undefined : [rowPointers.findIndex((start) => start > k) - 1, columnIndices[k], values[k]];
  }
}
