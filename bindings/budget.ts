/**
 * Keeps a run responsive inside long kernel loops. Their work is counted, in about multiplications, and after every
 * slice of it the run's checkpoint is called, which may throw. assembly/budget.ts has the kernels' side.
 */

/**
 * A few milliseconds of dense arithmetic, or some tens of scattered indexing. Most small runs never use up one slice.
 */
export const SLICE_WORK = 4e6;

/**
 * Continues a kernel with a budget of work. It gives the unspent budget, or a negative number if it has only paused.
 */
export type Resumable = (budget: number) => number;

export class Budget {
  /** The run sets this while its limits apply. */
  checkpoint: (() => void) | undefined = undefined;
  private slice = SLICE_WORK;
  /** What is left of the slice. It carries over from call to call, so that many short calls reach a checkpoint too. */
  private left = SLICE_WORK;

  /** Starts a new slice, and gives all slices this size. No result depends on it. */
  setSlice(work: number): void {
    this.slice = this.left = work;
  }

  /** Runs a kernel to its end. */
  finish(kernel: Resumable): void {
    while (!this.advance(kernel)) this.renew();
  }

  /** Runs a kernel for the rest of the slice. False if it has paused, and then `renew` must come next. */
  advance(kernel: Resumable): boolean {
    return (this.left = kernel(this.left)) >= 0;
  }

  /** Starts the next slice, if the checkpoint allows. */
  renew(): void {
    this.left = this.slice;
    this.checkpoint?.();
  }

  /** Counts work in a place where the run must not end. */
  charge(work: number): void {
    this.left -= work;
  }

  /** Counts work that cannot pause, such as a dense factorization, before it is done. The run may end here. */
  spend(work: number): void {
    if ((this.left -= work) <= 0) this.renew();
  }
}
