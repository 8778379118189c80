import { type Operation, OPERATIONS } from '../../../bindings/formula/operations.js';
import { allKernels, withWorkspace } from '../../../bindings/workspace.js';

/** One operation on every entry, as the interpreter of formulas computes it. `b` is as long as `a`. */
export function applyOperation(operation: Operation, a: ArrayLike<number>, b: ArrayLike<number> = a): Float64Array {
  return withWorkspace((workspace) => {
    const count = a.length + (a.length % 2);
    const left = workspace.vector(count);
    const right = workspace.vector(count);
    left.values.set(a);
    right.values.set(b);
    allKernels(workspace).applyOperation(
      OPERATIONS.indexOf(operation),
      count,
      left.pointer,
      right.pointer,
      left.pointer,
    );
    return left.values.slice(0, a.length);
  });
}
