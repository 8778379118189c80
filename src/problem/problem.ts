/**
 * What a problem is: a function of x, with whatever derivatives it has. The user's callbacks, formulas and the models of
 * a fit are problems. A reformulation wraps a problem and is itself one. An evaluator takes any of them to a solver.
 */
import type { Point, Sample } from '../derivatives/context.js';
import type { SecondDerivatives } from '../derivatives/hessian/source.js';
import type { Derivatives } from '../derivatives/jacobian/form.js';
import type { Work } from '../run/task.js';
import type { Loss } from './loss.js';

/** An evaluation has two halves, so that a wrapper adds to either without a generator of its own. */
export interface ProblemFunction {
  /** The number of outputs. */
  readonly count: number;
  /** For a wrapper that transforms the outputs: the number of those of the inner problem, which it keeps in `plain`. */
  readonly plainCount?: number;
  /** Whether its derivatives come from a formula, and so need no check. */
  readonly isExact: boolean;
  /** What users are shown of a point, where that is not its value and the size of its gradient. */
  readonly figures?: Figures;
  /** Calls the function at `point.x`. Gives its answer, or a `Pending` if that must be waited for. */
  request(point: Point): unknown;
  /** Checks the answer and writes it to `point.plain`. A wrapper goes on to write `point.outputs`. */
  receive(point: Point, answer: unknown): void;
}

/** A function to minimize. It has one output. */
export interface ScalarProblem extends ProblemFunction {
  /** Writes `point.gradient`. It is `'with-value'` if every evaluation does that, and absent if differences must. */
  readonly gradient: ((point: Point) => Work<void>) | 'with-value' | undefined;
  readonly second: SecondDerivatives;
}

/** Residuals, or equations. */
export interface VectorProblem extends ProblemFunction {
  readonly derivatives: Derivatives;
  /** The robust loss that turns each entry of `plain` into its output, for a method that samples the Jacobian itself. */
  readonly loss?: Loss;
  /** The relative error of the Jacobian's columns, where that is inherited from another evaluator. */
  readonly rankTolerance?: number;
  request(point: Sample): unknown;
  receive(point: Sample, answer: unknown): void;
  /** Evaluates the start, and throws if it is not finite. Without it, a start is evaluated like any other point. */
  begin?(point: Sample): Work<void>;
  /** The value by which points are compared, where that is not half the sum of squares of the outputs. */
  merit?(point: Sample): number;
}

export interface Figures {
  value(point: Sample): number;
  optimality(point: Sample): number;
}
