/**
 * The part of a run's limits that one stage of a schedule may use. A limit of the user's ends the run from any depth. A
 * budget only asks a solver to give way before its next step, and the run goes on.
 */
import type { Monitor } from './monitor.js';

/** The size of a budget. Whatever is left out is limited only by the user's options. */
export interface Allowance {
  /** Accepted steps. */
  readonly steps?: number;
}

export class Budget {
  private readonly lastIteration: number;

  /** The allowance counts from now. */
  constructor(
    private readonly monitor: Monitor,
    { steps = Infinity }: Allowance = {},
  ) {
    this.lastIteration = monitor.iterations + steps;
  }

  get isSpent(): boolean {
    return this.monitor.iterations >= this.lastIteration;
  }
}
