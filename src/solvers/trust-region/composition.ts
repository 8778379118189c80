/** What the driver is built from: the public parts, and those that only the library's own methods choose. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Evaluator } from '../../problem/evaluator.js';
import type { Outcome } from '../../run/outcome.js';
import type { Work } from '../../run/task.js';
import type { Convergence } from '../../termination/convergence.js';
import type { Frame } from './frame.js';
import type * as Part from './parts.js';

/** A model as the loop sees it. The loop takes no products with B, so a model of residuals need not have them. */
export type DrivenModel = Omit<Part.Model, 'multiply'>;

/** Improves a step with what the value at its end has shown, before the trial is judged. */
export interface Correction {
  /** Gives a step to try as well, if it knows one. The lower of the two is judged against the first one's prediction. */
  propose(trial: Part.Trial): Work<Vector | undefined>;
  /** Gives a further step. It is asked each time that the last one was lower and has become the trial. */
  extend?(trial: Part.Trial): Vector | undefined;
  /** Ends the descent if the trials have shown that another method would do better. */
  interruption?(): Outcome | undefined;
}

export interface Composition<G extends Evaluator, M extends DrivenModel> {
  /** Sets the frame's scale and unit at a start or a restart. Without it both are 1. */
  readonly scaling?: ((frame: Frame<G>, model: M) => Work<void>) | undefined;
  readonly model: (frame: Frame<G>) => M;
  readonly step: (frame: Frame<G>, model: M) => Part.Step;
  readonly correction?: (frame: Frame<G>, model: M) => Correction;
  readonly reference: Part.ReferencePart;
  readonly acceptance: Part.AcceptancePart;
  readonly rescue?: Part.RescuePart<M> | undefined;
  readonly radius: (frame: Frame<G>, model: M) => Part.Radius;
  readonly convergence: (frame: Frame<G>, model: M) => Convergence;
  /** Called after each step, with the evaluator at the new point. */
  readonly onMove?: () => void;
  /** Whether f is called again at a point that was just rejected. */
  readonly reevaluates?: boolean;
}
