// The protocol of the kernels that can pause. bindings/budget.ts is its other side.
//
// Such a kernel takes a `budget` of work, counted in about multiplications, as its last argument. It works in stages,
// and starts another only while some of the budget is left. It returns the unspent budget once it has finished, and
// otherwise PAUSED, after which the same call goes on where it stopped. All that it remembers lies in the caller's
// memory, since other solves may use the kernels in between. The budget never enters the arithmetic.

export const PAUSED: f64 = -1;

/** The value that a kernel returns when it leaves its loop. */
export function unspent(isFinished: bool, budget: f64): f64 {
  return isFinished ? max(budget, 0) : PAUSED;
}

/** The state of a kernel that is one loop over rows or columns. It has 2 entries, which are zero at the start. */
@unmanaged
export class Progress {
  /** The kernel's result. It comes first, where the binding reads it. */
  result: f64;
  /** The next row or column. */
  next: i32;
  /** A second index, for a kernel that needs one. */
  cursor: i32;
}
