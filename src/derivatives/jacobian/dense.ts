import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { measureRows } from '../../../bindings/dense/row-measures.js';
import type { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import { times } from '../../run/stages.js';
import { eagerly, type Work } from '../../run/task.js';
import type { Differences } from '../differences/differences.js';
import type { Derivatives, Jacobian, LinearMap } from './form.js';
import type { JacobianContext, Point } from '../context.js';

export class DenseJacobian implements Jacobian {
  readonly form = 'dense';
  /** Jᵀ: row j is the derivative by variable j. */
  readonly columns: Matrix;

  constructor(private readonly evaluator: JacobianContext) {
    this.columns = evaluator.workspace.matrix(evaluator.n, evaluator.m);
  }

  multiply(v: Vector, out: Vector): void {
    this.columns.multiplyTransposed(v, out);
  }

  multiplyTransposed(u: Vector, out: Vector): void {
    this.columns.multiply(u, out);
  }

  scaleRows(factors: Vector): void {
    const { columns } = this;
    for (let j = 0; j < columns.rows; j++) columns.row(j).setProducts(columns.row(j), factors);
  }

  measure(point: Point, columnNorms: Vector): void {
    measureRows(this.columns, point.outputs, columnNorms, point.gradient);
  }

  addTermSizes(x: Vector, floor: number, out: Vector): void {
    const { typical, n } = this.evaluator;
    for (let j = 0; j < n; j++) {
      out.addAbsolute(Math.max(Math.abs(x.values[j]), floor * typical.values[j]), this.columns.row(j));
    }
  }

  /** Replaces the infinite entries of column j by slopes that undo their residuals over the variable's size. */
  limitColumn(point: Point, j: number): void {
    const steep = point.outputs.norm() / this.evaluator.size(j);
    this.columns.row(j).values.forEach((entry, i, column) => {
      if (Math.abs(entry) === Infinity) column[i] = Math.sign(entry) * steep;
    });
    this.measure(point, this.evaluator.columnNorms);
  }

  findBadEntry(): [number, number, number] | undefined {
    const { values, columns: m } = this.columns;
    const k = values.findIndex((entry) => !Number.isFinite(entry));
    return k < 0 ? undefined : [k % m, Math.floor(k / m), values[k]];
  }

  copySparse({ rows: m, rowPointers, columnIndices, storage }: CsrMatrix): void {
    const [starts, indices, entries] = [rowPointers.values, columnIndices.values, storage.values];
    const dense = this.columns.values.fill(0);
    for (let i = 0, k = 0; i < m; i++) for (; k < starts[i + 1]; k++) dense[indices[k] * m + i] = entries[k];
  }

  /** @param unit - Room for a unit vector. */
  copyProducts(map: LinearMap, unit: Vector): Work<void> {
    return times(unit.length, (j) => {
      unit.fill(0);
      unit.values[j] = 1;
      return map.multiply(unit, this.columns.row(j));
    });
  }
}

/** For a problem that says nothing about its Jacobian. */
export const DENSE_DIFFERENCES: Derivatives = {
  isSupplied: false,
  open(evaluator) {
    const jacobian = new DenseJacobian(evaluator);
    const differences = evaluator.differences as Differences;
    const { entries } = jacobian.columns;
    return { jacobian, compute: ({ x, plain }) => eagerly(differences.differentiate(x, plain, entries)) };
  },
};
