/**
 * Goes from near a solution to the solution itself, by Newton's method on the natural residual: the variables that seem
 * held are put on their bounds, and the other conditions are solved as equations. Every run ends here.
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { Box } from '../../../bindings/steps/box.js';
import { LevenbergMarquardtSolver } from '../../../bindings/steps/levenberg-marquardt.js';
import type { Outcome } from '../../run/outcome.js';
import { finishKernel } from '../../run/slices.js';
import { optional, type Task } from '../../run/task.js';
import { Examination } from './examination.js';
import type { Complementarity } from '../../problem/complementarity/complementarity.js';
import { minimum, Reformulation } from '../../problem/complementarity/reformulation.js';
import { Units } from '../../problem/complementarity/units.js';

/** A step must leave at most this fraction of the residual. At a root of any multiplicity Newton's leaves under 1/e. */
const CONTRACTION = 0.5;
/** Enough for the linear convergence to a multiple root. */
const MOST_STEPS = 100;
/** Steps that stay above this fraction of the last one, more than so many times, are after a root at infinity. */
const SHORTENING = 0.95;
const MOST_LONG_STEPS = 3;

export const SOLVED: Outcome = {
  status: 'converged',
  message: 'The complementarity conditions hold at the returned point, to the tolerance or to the precision of F.',
};

export const UNSOLVED: Outcome = {
  status: 'stalled',
  message:
    'No step makes progress, and the returned point is not a solution. Check that there is one, that F is positive ' +
    'where a lower bound should hold, and any Jacobian that you supplied, or try another start.',
};

export class Crossover {
  readonly startUnits: Units;
  /** The largest entry of the natural residual at the start, in those units. */
  readonly startResidual: number;
  private readonly units: Units;
  private readonly equations: Reformulation;
  private readonly examination: Examination;
  private readonly solver: LevenbergMarquardtSolver;
  private readonly columns: Matrix;
  private readonly room: Box;
  private readonly residuals: Vector;
  private readonly weights: Vector;
  private readonly step: Vector;

  /** The evaluator must stand at the start, with its Jacobian. */
  constructor(private readonly evaluator: Complementarity) {
    const { workspace, n, current } = evaluator;
    this.solver = new LevenbergMarquardtSolver(workspace, n, n);
    this.columns = workspace.matrix(n, n);
    this.room = new Box(workspace, n);
    [this.residuals, this.weights, this.step] = [workspace.vector(n), workspace.vector(n), workspace.vector(n)];
    this.startUnits = new Units(evaluator).measure();
    this.units = new Units(evaluator).measure(this.startUnits);
    this.equations = new Reformulation(evaluator, this.units, minimum);
    this.equations.evaluate(current.x, current.outputs, this.residuals);
    this.startResidual = this.residuals.maxNorm();
    this.examination = new Examination(evaluator, this.startUnits, this.startResidual);
  }

  /** Starts from the current point, whose Jacobian the evaluator must hold. True if it ends at a verified solution. */
  *run(): Task<boolean> {
    const { evaluator, examination } = this;
    this.units.measure(this.startUnits);
    let [isHighestOrder, lastLength, longSteps] = [false, Infinity, 0];
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      if (yield* examination.passes(false)) return true;
      if (longSteps > MOST_LONG_STEPS) break;
      if (yield* this.advance()) {
        const length = this.step.sizeRelativeTo(this.units.ofX, this.units.ofX);
        if (length > SHORTENING * lastLength) longSteps++;
        lastLength = length;
        continue;
      }
      // Better differences can help only where some steps have shown that a solution is near.
      if (isHighestOrder || steps === 0 || !evaluator.raiseOrder()) break;
      isHighestOrder = true;
      if (!(yield* evaluator.differentiate(evaluator.current))) return false;
    }
    return yield* examination.passes(true);
  }

  private *advance(): Task<boolean> {
    const { evaluator, equations, residuals, columns, room, weights, step } = this;
    const { current, trial } = evaluator;
    const { lower, upper } = evaluator.problem;
    equations.evaluate(current.x, current.outputs, residuals);
    equations.differentiate(columns);
    const before = residuals.norm();
    const held = equations.activeBounds(current.x, residuals);
    current.x.values.forEach((x, j) => {
      weights.values[j] = columns.row(j).norm() || 1 / this.units.ofX.values[j];
      room.lower.values[j] = lower[j] - x;
      room.upper.values[j] = upper[j] - x;
    });
    // Least squares, because the equations are singular wherever the solution is not unique.
    this.solver.factor(columns, residuals);
    const kernel = this.solver.start(weights, Infinity, evaluator.rankTolerance, room.lower, room.upper, step);
    yield* optional(finishKernel(evaluator, kernel));
    if (!Number.isFinite(step.maxNorm())) return false;
    evaluator.place(trial, 1, step);
    for (const [j, bound] of held) trial.x.values[j] = bound;
    const lands = held.some(([j, bound]) => current.x.values[j] !== bound);
    if (trial.x.values.every((x, j) => x === current.x.values[j])) return false;

    equations.evaluate(trial.x, yield* evaluator.evaluate(trial), residuals);
    // The rounding of other equations may hide what is gained by the last move onto a bound.
    const enough = Math.max(CONTRACTION * before, lands ? evaluator.tolerance * this.startResidual : 0);
    if (!(trial.value < Infinity && residuals.norm() <= enough)) return false;
    evaluator.monitor.checkIterations();
    // Where a slope is infinite on a bound, the evaluator keeps the Jacobian of the point before, which serves as well.
    yield* evaluator.differentiate(trial);
    evaluator.acceptTrial();
    yield* optional(evaluator.completeIteration());
    return true;
  }
}
