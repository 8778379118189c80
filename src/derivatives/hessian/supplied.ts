/** The user's `hessian`. Without a pattern, its first result decides whether it is stored dense or sparse. */
import { requireAddressable } from '../../../bindings/arena.js';
import type { Matrix } from '../../../bindings/arrays.js';
import type { Callback } from '../../api/input/checks.js';
import { copyMatrix, nonzerosOf } from '../../api/input/matrix.js';
import { isSparseForm, readPattern } from '../../api/input/sparse.js';
import { isArrayOfValues } from '../../api/input/vector.js';
import { after } from '../../run/stages.js';
import type { Work } from '../../run/task.js';
import { LARGEST_UNASKED_OUT, UserDerivative } from '../supplied.js';
import { clearSingularBounds, denseEntries, MOST_ASYMMETRY, requireFinite, requireSymmetric } from './entries.js';
import { SparseHessian, SymmetricOrder } from './sparse.js';
import type { HessianContext } from '../context.js';
import type { HessianSource } from './source.js';

export class SuppliedHessian implements HessianSource {
  dense: Matrix | undefined;
  sparse: SparseHessian | undefined;
  private readonly derivative: UserDerivative<undefined>;
  private readonly declared: SymmetricOrder | undefined;
  private out: Float64Array | undefined;
  private isChecked = false;

  /** @param declared - The storage for `hessianPattern`, if that was given. */
  constructor(
    private readonly evaluator: HessianContext,
    private readonly callback: Callback,
    declared: SparseHessian | undefined,
  ) {
    this.sparse = declared;
    this.declared = declared?.order;
    const user = { name: 'hessian', counts: 'hessian', callback } as const;
    this.derivative = new UserDerivative(evaluator.monitor, evaluator.variables, user, {
      blank: () => this.blank(),
      copy: (_, input) => this.receive(input),
    });
  }

  update(): Work<void> {
    const { evaluator, derivative } = this;
    const { x } = evaluator.current;
    const isLarge = !this.dense && !this.sparse && evaluator.n ** 2 > LARGEST_UNASKED_OUT;
    const filling = isLarge
      ? derivative.fillLarge(x, undefined, () => (this.out = new Float64Array(0)))
      : derivative.fill(x, undefined);
    return after(filling, () => this.checkEntries());
  }

  private checkEntries(): void {
    const { evaluator, dense, sparse } = this;
    const entries = sparse ? sparse.entries : denseEntries(dense as Matrix);
    clearSingularBounds(evaluator, entries);
    if (!this.isChecked) requireFinite(entries);
    // One triangle may hold only zeros at the start, and is no rounding error later.
    if (sparse?.order.isTriangle) requireSymmetric(entries, 0);
    else if (!this.isChecked) requireSymmetric(entries, MOST_ASYMMETRY);
    this.isChecked = true;
    (sparse ?? dense)?.symmetrize();
  }

  private blank(): Float64Array {
    const length = this.declared?.given.columnIndices.length ?? this.evaluator.n ** 2;
    if (!this.out) requireAddressable(Float64Array.BYTES_PER_ELEMENT * length);
    return (this.out ??= new Float64Array(length)).fill(-0);
  }

  private receive(input: unknown): void {
    const { workspace, n } = this.evaluator;
    if (this.dense || (!this.sparse && !isSparseForm(input))) {
      copyMatrix('hessian', input, n, n, (this.dense ??= workspace.matrix(n, n)).values);
    } else if (this.declared && isArrayOfValues(input) && typeof input[0] !== 'object') {
      this.store(this.declared, 'hessian', input);
    } else {
      // Clearing n² entries for every call would cost more than all the rest of an iteration.
      if (!this.declared && this.callback.length === 1) this.out = new Float64Array(0);
      const matrix = isSparseForm(input) ? input : nonzerosOf('hessian', input, n, n);
      const last = this.sparse?.order;
      const given = readPattern('hessian', matrix, n, n, last?.given);
      this.store(given === last?.given ? last : new SymmetricOrder(given), 'hessian.values', matrix.values);
    }
  }

  private store(order: SymmetricOrder, name: string, values: unknown): void {
    const sparse = (this.sparse ??= new SparseHessian(this.evaluator.workspace, order));
    sparse.layOut(order);
    order.copy(name, values, sparse.matrix.entries.values);
  }
}
