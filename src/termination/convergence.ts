/** What a solver and the test of its points say to each other. */
import type { Vector } from '../../bindings/arrays.js';
import type { Outcome } from '../run/outcome.js';
import type { Task } from '../run/task.js';

/** The step that a solver proposes, in the user's units. */
export interface Proposal {
  readonly move: Vector;
  /** Relative to the variables. */
  size: number;
  predictedDecrease: number;
  onBoundary: boolean;
  negativeCurvature: boolean;
}

/**
 * After `'continue'` the solver goes on, though the point may have moved a little. After `'restart'` it must start
 * afresh, since the point has moved far or the scale has changed.
 */
export type Verdict = Outcome | 'continue' | 'restart';

/** Why the solver asks. One that `lingers` still makes steps, but has long gained next to nothing. */
export type Occasion = 'near' | 'lingers' | 'stuck';

/** Decides when a descent is over. It alone may report success. */
export interface Convergence {
  /** The cheap test, for every step that the solver proposes: is there perhaps nothing left to gain? */
  isNear(proposal: Readonly<Proposal>): boolean;
  /**
   * The thorough test of the current point, which may recompute its derivatives. It follows a cheap test that passed,
   * unless the solver `isStuck`, and then it never gives `'continue'`.
   */
  examine(isStuck: boolean): Task<Verdict>;
  /** Ends a run that is on its way to infinity. */
  divergence?(): Outcome | undefined;
}
