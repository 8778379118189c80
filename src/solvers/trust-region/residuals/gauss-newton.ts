/**
 * The model ½‖r + Js‖² in the region ‖Ds‖ ≤ Δ. As in Moré, "The Levenberg-Marquardt algorithm: implementation and
 * theory", D holds the largest norm that each column of J has had, which makes the region independent of units.
 *
 * Two changes keep far starts out of trouble. Old norms fade, or one wild point would freeze a variable for good. And
 * D_j is at least ‖r‖ over the size of x_j, or a variable with little effect would be sent to where it has none.
 * That cannot happen to a variable in which r is linear, which is therefore exempt. In a large problem a variable
 * answers for only some of the residuals: those in its column, or failing a pattern an even share.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { normsWithinColumns } from '../../../../bindings/sparse/sizes.js';
import { Box } from '../../../../bindings/steps/box.js';
import type { StepReport } from '../../../../bindings/steps/report.js';
import type { Residuals } from '../../../problem/residuals.js';
import { finishStep } from '../../../run/slices.js';
import type { Task, Work } from '../../../run/task.js';
import type { DrivenModel } from '../composition.js';
import type { Frame } from '../frame.js';
import type { Context, Step } from '../parts.js';
import { IterativeStep } from './iterative-step.js';
import { isLinearAndFar } from './linear-variables.js';

/** The fraction of a remembered column norm that is left after a step. */
const FADING = 0.9;
/**
 * On the way to a root ‖r‖ falls by many orders and leaves the radius behind. D then rises, so that no variable moves
 * by more than about this many times its size.
 */
const LONGEST_MOVE = 100;

export class GaussNewtonModel implements DrivenModel {
  readonly evaluator: Residuals;
  /** The diagonal of D. */
  readonly weights: Vector;
  /** The variables that were found to be linear, and far from where they are needed. */
  readonly linear = new Set<number>();
  private readonly largestNorms: Vector;
  /** The bounds on a step, if there are any. */
  readonly room: Box | undefined;
  private iterativeStep: IterativeStep | undefined;
  /** The last radius of a search for a root. */
  private radius = 0;

  constructor(evaluator: Residuals) {
    const { workspace, n, bounds } = evaluator;
    this.evaluator = evaluator;
    this.weights = workspace.vector(n);
    this.largestNorms = workspace.vector(n);
    this.room = bounds && new Box(workspace, n);
  }

  /** The solver for a Jacobian that is not dense. Its memory is reserved at the first use. */
  get iterative(): IterativeStep | undefined {
    if (this.evaluator.form === 'dense') return undefined;
    return (this.iterativeStep ??= new IterativeStep(this.evaluator, this.weights, this.room));
  }

  *reset(): Task<void> {
    const { evaluator, linear } = this;
    this.largestNorms.fill(0);
    this.radius = 0;
    if (evaluator.form !== 'dense') return;
    for (let j = 0; j < evaluator.n; j++) if (!linear.has(j) && (yield* isLinearAndFar(evaluator, j))) linear.add(j);
  }

  observe(_: unknown, radius: number): void {
    if (this.evaluator.seeksRoot && this.evaluator.form === 'dense') this.radius = radius;
  }

  update(): void {
    this.largestNorms.setScaled(FADING, this.largestNorms);
  }

  /** Brings D and the bounds on the step to the current point. */
  prepare(): void {
    const { evaluator, room, linear } = this;
    const { current, sparse, box, n } = evaluator;
    const share = evaluator.form === 'dense' ? 1 : 1 / Math.sqrt(n);
    if (sparse) normsWithinColumns(sparse, current.outputs, this.weights);
    else this.weights.fill(share * Math.sqrt(2 * current.value));
    const [norms, largest, weights] = [evaluator.columnNorms.values, this.largestNorms.values, this.weights.values];
    const [x, typical] = [current.x.values, evaluator.typical.values];
    const radiusFloor = this.radius / LONGEST_MOVE;
    for (let j = 0; j < n; j++) {
      largest[j] = Math.max(largest[j], norms[j]);
      const least = Math.max(weights[j], radiusFloor) / Math.max(Math.abs(x[j]), typical[j]);
      weights[j] = Math.max(largest[j], linear.size > 0 && linear.has(j) ? 0 : least) || 1;
    }
    if (!room || !box) return;
    room.lower.setCombination(1, box.lower, -1, current.x);
    room.upper.setCombination(1, box.upper, -1, current.x);
  }

  /** The minimizer within the region and the bounds. With an infinite radius, the Gauss-Newton step. `residuals` may stand in for r. */
  minimize(radius: number, step: Vector, residuals?: Vector): Work<StepReport> {
    const { evaluator, iterative, room } = this;
    if (iterative) return iterative.solve(radius, step, residuals);
    const solver = evaluator.factorization(residuals);
    const kernel = solver.start(this.weights, radius, evaluator.rankTolerance, room?.lower, room?.upper, step);
    return finishStep(evaluator, kernel, solver);
  }

  /** The same for the dense form, and for a caller that is no task. */
  minimizeDense(radius: number, step: Vector, residuals?: Vector): StepReport {
    const { evaluator, room } = this;
    return evaluator
      .factorization(residuals)
      .solve(this.weights, radius, evaluator.rankTolerance, room?.lower, room?.upper, step);
  }
}

export function levenbergMarquardtStep(model: GaussNewtonModel): Step {
  if (!model.iterative) model.evaluator.reserveFactorization();
  return { solve: (radius, step) => model.minimize(radius, step) };
}

/** The length of a step that changes every variable by its own size. */
export function radiusOfOwnSize(context: Context): number {
  const { evaluator } = context as Frame<Residuals>;
  let radius = evaluator.current.outputs.norm();
  evaluator.columnNorms.values.forEach((norm, j) => (radius = Math.hypot(radius, norm * evaluator.size(j))));
  return radius || 1;
}
