/**
 * What the certificate needs to know of a problem: a quadratic model of its merit function at the current point, from
 * true second derivatives. A quasi-Newton model will not do, since it knows nothing of the directions in which the run
 * has not moved.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { Differences } from '../derivatives/differences/differences.js';
import type { Evaluator } from '../problem/evaluator.js';
import type { Task, Work } from '../run/task.js';

/** What the certificate needs of an evaluator. A problem with constraints presents its Lagrangian in this form. */
export interface Merit extends Pick<Evaluator, MeritData | MeritAction> {
  readonly differences: Pick<Differences, 'length' | 'setLength' | 'forget' | 'recalibrateFor'> | undefined;
  /** Set by an evaluation that moves its point, as constraints make it do. A line that bends shows no plateau. */
  isLineBent?: boolean;
  /** Whether a constraint depends on variable i, and so may be what has carried it far. */
  isInRows?(i: number): boolean;
}
type MeritData =
  | 'workspace'
  | 'monitor'
  | 'variables'
  | 'n'
  | 'bounds'
  | 'box'
  | 'tolerance'
  | 'typical'
  | 'valueScale'
  | 'startNoise'
  | 'trustsUser'
  | 'isSumOfSquares'
  | 'current'
  | 'trial'
  | 'probe'
  | 'best';
type MeritAction =
  | 'evaluate'
  | 'differentiate'
  | 'acceptTrial'
  | 'forgetCurvature'
  | 'returnToBest'
  | 'completeIteration'
  | 'place'
  | 'noise'
  | 'size'
  | 'isNegligible'
  | 'isActive';

/** The step to the model's minimizer, in the variables that no bound holds. */
export class NewtonStep {
  /** In the user's units. */
  readonly step: Vector;
  /** How far the model falls along the step. Infinite if there is no model. */
  decrease = NaN;
  /** The size of the model's curvature along each variable. */
  readonly curvatures: Vector;

  constructor({ workspace, n }: Merit) {
    this.step = workspace.vector(n);
    this.curvatures = workspace.vector(n);
  }
}

/** A direction of negative or doubtful curvature. */
export interface Valley {
  readonly direction: Float64Array;
  /** Whether a line along it must be corrected back to its floor. */
  readonly isCurved: boolean;
  /** Whether the model shows a clear curvature along it, so that a rise is no surprise. */
  readonly isWide?: boolean;
}

export interface LocalModel {
  readonly newton: NewtonStep;
  /** Whether the model leaves out a part of the curvature, so that its step may point the wrong way. */
  readonly isPartial?: true;
  /** Whether the second derivatives are differences, whose steps follow the typical sizes. */
  readonly isDifferenced?: boolean;
  /** Brings the second derivatives to the current point, and finds the Newton step. */
  measure(): Task<void>;
  /** Finds the Newton step after a move so short that the last second derivatives still serve. */
  solve(): Work<void>;
  /** Makes the derivatives as accurate as they can be, for the next `measure`. False if they already are. */
  raiseOrder(): Task<boolean>;
  /** Leaves out of the step the weak variables, and the directions whose curvature is within its error. */
  truncate?(weak: readonly number[]): void;
  /** Whether constraints keep variable i from moving alone, so that it needs no curvature of its own. */
  isTied?(i: number): boolean;
  /** Whether an error in the gradient that rounding may cause could account for this move of variable i. */
  isWithinError?(i: number, move: number): boolean;
  /**
   * Writes a direction along which the values should confirm the model, and gives the curvature along it. That is NaN
   * if the model cannot foretell it. Gives nothing if the model needs no confirmation.
   * @param isNeeded - Whether the certificate has no other evidence that the model holds beyond the step.
   */
  witness(out: Vector, isNeeded: boolean): Work<number | undefined>;
  /**
   * @param weak - The variables without a curvature of their own, which `correct` must then leave alone.
   * @param isInDoubt - Whether the values have contradicted the model, so that its errors may be larger than assumed.
   */
  valleys(weak: readonly number[], isInDoubt: boolean): Work<Valley[]>;
  /**
   * Adds to `offset` a step from the evaluator's probe back to the floor of the valleys, and gives the decrease that
   * the model predicts for it.
   */
  correct?(offset: Vector): Task<number>;
}

/**
 * Writes the scales that give the Hessian a unit diagonal. A variable without curvature gets the one that would stop
 * its slope within its own size.
 */
export function equilibrate(evaluator: Evaluator, curvatures: Vector, { values: scale }: Vector): void {
  const { gradient, value } = evaluator.current;
  curvatures.values.forEach((curvature, i) => {
    const size = evaluator.size(i);
    const change = Math.abs(gradient.values[i]) * size || Math.abs(value) || 1;
    scale[i] = curvature > 0 ? 1 / Math.sqrt(curvature) : size / Math.sqrt(change);
  });
}
