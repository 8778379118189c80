import type { Vector } from './arrays.js';
import type { Resumable } from './budget.js';
import type { Workspace } from './workspace.js';

/** The state of a kernel that can pause between rows or columns. See `Progress` in assembly/budget.ts. */
export class Progress {
  private readonly state: Vector;

  constructor(private readonly workspace: Workspace) {
    this.state = workspace.vector(2);
  }

  /** The result of the last kernel that finished. */
  get result(): number {
    return this.state.values[0];
  }

  /** Prepares a kernel to run from its first row or column. */
  start(kernel: (progress: number, budget: number) => number): Resumable {
    this.state.fill(0);
    return (budget) => kernel(this.state.pointer, budget);
  }

  /** Runs a kernel from its first row or column to its end, and gives its result. */
  run(kernel: (progress: number, budget: number) => number): number {
    this.workspace.budget.finish(this.start(kernel));
    return this.result;
  }
}
