/** What a problem says about its second derivatives. */
import type { Matrix } from '../../../bindings/arrays.js';
import type { Callback } from '../../api/input/checks.js';
import type { Work } from '../../run/task.js';
import type { HessianContext } from '../context.js';
import type { SparseHessian } from './sparse.js';

/** Where the whole Hessian comes from. One of its two forms is there from the first update on, if not before. */
export interface HessianSource {
  dense: Matrix | undefined;
  readonly sparse: SparseHessian | undefined;
  /** Brings the storage to the current point. */
  update(): Work<void>;
}

export interface SecondDerivatives {
  /** @param declared - The storage for `pattern`, if there is one. */
  readonly hessian?: ((evaluator: HessianContext, declared: SparseHessian | undefined) => HessianSource) | undefined;
  /** The user's `hessianProduct`. */
  readonly product?: Callback | undefined;
  /** The user's `hessianPattern`, not yet checked. */
  readonly pattern?: unknown;
}
