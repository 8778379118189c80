/** The user's `jacobian`. Without a pattern, its first result decides whether it is stored dense or sparse. */
import { requireAddressable } from '../../../bindings/arena.js';
import type { Matrix } from '../../../bindings/arrays.js';
import { transpose } from '../../../bindings/dense/product.js';
import type { Callback } from '../../api/input/checks.js';
import { copyMatrix, nonzerosOf } from '../../api/input/matrix.js';
import { isSparseForm, readPattern, SparseOrder } from '../../api/input/sparse.js';
import { isArrayOfValues } from '../../api/input/vector.js';
import type { Work } from '../../run/task.js';
import { LARGEST_UNASKED_OUT, UserDerivative } from '../supplied.js';
import { DenseJacobian } from './dense.js';
import type { JacobianSource } from './form.js';
import { SparseJacobian } from './sparse.js';
import type { JacobianContext, Sample } from '../context.js';

export class SuppliedJacobian implements JacobianSource {
  private dense: { jacobian: DenseJacobian; rows: Matrix } | undefined;
  private sparse: SparseJacobian | undefined;
  /** That of the last sparse result. */
  private order: SparseOrder | undefined;
  private out: Float64Array | undefined;
  private readonly derivative: UserDerivative<undefined>;

  /** @param declared - `jacobianPattern`, if that was given. */
  constructor(
    private readonly evaluator: JacobianContext,
    private readonly callback: Callback,
    private readonly declared: SparseOrder | undefined,
  ) {
    this.order = declared;
    this.sparse = declared && new SparseJacobian(evaluator, declared.pattern);
    const user = { name: 'jacobian', counts: 'gradient', callback } as const;
    this.derivative = new UserDerivative(evaluator.monitor, evaluator.variables, user, {
      blank: () => this.blank(),
      copy: (_, input) => this.receive(input),
    });
  }

  get jacobian(): DenseJacobian | SparseJacobian | undefined {
    return this.sparse ?? this.dense?.jacobian;
  }

  compute({ x }: Sample): Work<void> {
    const { evaluator, derivative } = this;
    if (this.jacobian || evaluator.m * evaluator.n <= LARGEST_UNASKED_OUT) return derivative.fill(x, undefined);
    return derivative.fillLarge(x, undefined, () => (this.out = new Float64Array(0)));
  }

  private blank(): Float64Array {
    const length = this.declared?.given.columnIndices.length ?? this.evaluator.m * this.evaluator.n;
    if (!this.out) requireAddressable(Float64Array.BYTES_PER_ELEMENT * length);
    return (this.out ??= new Float64Array(length)).fill(-0);
  }

  private receive(input: unknown): void {
    const { evaluator, declared, order } = this;
    const { workspace, m, n } = evaluator;
    if (this.dense || (!this.sparse && !isSparseForm(input))) {
      const { jacobian, rows } = (this.dense ??= {
        jacobian: new DenseJacobian(evaluator),
        rows: workspace.matrix(m, n),
      });
      copyMatrix('jacobian', input, m, n, rows.values);
      transpose(rows, jacobian.columns);
    } else if (declared && isArrayOfValues(input) && typeof input[0] !== 'object') {
      this.store(declared, 'jacobian', input);
    } else {
      // Clearing m·n entries for every call would cost more than all the rest of an iteration.
      if (!declared && this.callback.length === 1) this.out = new Float64Array(0);
      const matrix = isSparseForm(input) ? input : nonzerosOf('jacobian', input, m, n);
      const given = readPattern('jacobian', matrix, m, n, order?.given);
      this.store(given === order?.given ? order : new SparseOrder(given), 'jacobian.values', matrix.values);
    }
  }

  private store(order: SparseOrder, name: string, values: unknown): void {
    const sparse = (this.sparse ??= new SparseJacobian(this.evaluator, order.pattern));
    this.order = order;
    sparse.layOut(order.pattern);
    order.copy(name, values, sparse.matrix.entries.values);
  }
}
