/**
 * Presents a problem with constraints to the certificate and the probe as one without. Its points are its own, since
 * their value is a merit and their gradient is that of the Lagrangian.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Box } from '../../../bindings/steps/box.js';
import type { Workspace } from '../../../bindings/workspace.js';
import type { Bounds } from '../../api/input/bounds.js';
import type { Variables } from '../../api/input/variables.js';
import type { Constrained } from '../../problem/constraints/constrained.js';
import { Iterate } from '../../problem/iterate.js';
import type { Monitor } from '../../run/monitor.js';
import type { Task } from '../../run/task.js';
import type { Merit } from '../../termination/local-model.js';
import type { PenaltyModel } from './model.js';

export abstract class ConstrainedMerit implements Merit {
  readonly workspace: Workspace;
  readonly monitor: Monitor;
  readonly variables: Variables;
  readonly n: number;
  readonly bounds: Bounds | undefined;
  readonly box: Box | undefined;
  readonly tolerance: number;
  readonly typical: Vector;
  readonly differences: Merit['differences'];
  readonly isSumOfSquares = false;
  isLineBent = false;
  /** Whether the derivatives at the current point have been renewed since the last `update`. */
  isStale = false;
  readonly current: Iterate;
  /** Both are evaluated in the problem's trial point. */
  readonly trial: Iterate;
  readonly probe: Iterate;
  readonly best: Iterate;
  protected readonly problem: Constrained;

  constructor(protected readonly model: PenaltyModel) {
    const problem = (this.problem = model.problem);
    const { workspace, monitor, variables, n, bounds, box, tolerance, typical, differences } = problem.objective;
    this.workspace = workspace;
    this.monitor = monitor;
    this.variables = variables;
    this.n = n;
    this.bounds = bounds;
    this.box = box;
    this.tolerance = tolerance;
    this.typical = typical;
    [this.current, this.trial, this.probe, this.best] = Array.from({ length: 4 }, () => new Iterate(workspace, n, 1));
    const sources = [differences, problem.rows.differences].filter((source) => source !== undefined);
    if (sources.length === 0) return;
    this.differences = {
      length: (j, x) => Math.min(...sources.map((source) => source.length(j, x))),
      setLength: (j, x, length) => sources.forEach((source) => source.setLength(j, x, length)),
      forget: () => sources.forEach((source) => source.forget()),
      // The noise is in the units of f.
      recalibrateFor: (noise) => differences?.recalibrateFor(noise),
    };
  }

  abstract get valueScale(): number;

  /** The rounding error to expect in the merit at the current point, or the `measured` noise if that is more. */
  abstract noise(point: Iterate, measured?: number): number;

  /** Evaluates the problem's trial point, which it may move first, and gives its merit. */
  protected abstract visit(isProbe: boolean): Task<number>;

  /** The merit of one of the problem's evaluated points. */
  protected abstract valueAt(point: Iterate): number;

  get startNoise(): number {
    return this.problem.objective.startNoise;
  }

  get trustsUser(): boolean {
    return this.problem.objective.trustsUser || this.problem.rows.supplied.size > 0;
  }

  size(j: number): number {
    return this.problem.objective.size(j);
  }

  isNegligible(j: number, distance: number): boolean {
    return this.problem.objective.isNegligible(j, distance);
  }

  isActive(point: Iterate, j: number): boolean {
    return this.problem.objective.isActive(point, j);
  }

  isInRows(j: number): boolean {
    const { jacobian } = this.problem.at(this.problem.current);
    return this.problem.rowSizes.some((_, i) => jacobian.values[i * this.n + j] !== 0);
  }

  place(point: Iterate, t: number, direction: Vector): void {
    this.problem.objective.place(point, t, direction);
  }

  /** Takes over the problem's current point, with the multipliers of the last subproblem. */
  update(): void {
    const { problem, current } = this;
    current.moveTo(problem.current);
    current.value = this.valueAt(problem.current);
    this.model.lagrangianGradient(problem.current, current.gradient);
    if (!this.isStale || !(this.best.value < current.value)) this.best.moveTo(current);
    this.isStale = false;
  }

  *evaluate(point: Iterate): Task<Vector> {
    const { trial } = this.problem;
    trial.x.copyFrom(point.x);
    const value = yield* this.visit(point === this.probe);
    point.moveTo(trial);
    point.outputs.fill((point.value = value));
    if (value < this.best.value) this.best.moveTo(point);
    return point.outputs;
  }

  /** For the current point, or for the one that was evaluated last. */
  differentiate(point: Iterate): Task<boolean> {
    const { problem } = this;
    this.isStale = point === this.current;
    return problem.differentiate(point === this.current ? problem.current : problem.trial);
  }

  acceptTrial(): void {
    this.problem.objective.acceptTrial();
    this.current.moveTo(this.trial);
  }

  /** The sizes of the rows follow the typical sizes of the variables, which may be what has changed. */
  forgetCurvature(): void {
    this.problem.measureRows(this.problem.current);
  }

  completeIteration(): Task<void> | void {
    return this.problem.completeIteration();
  }

  /** Moves the problem to the best point that was evaluated here. False unless that is lower by more than the margin. */
  *returnToBest(margin = 0): Task<boolean> {
    const { problem, best, current } = this;
    if (!(best.value < current.value - margin)) return false;
    problem.trial.x.copyFrom(best.x);
    yield* problem.evaluate(problem.trial);
    if (problem.trial.value === Infinity || !(yield* problem.moveToTrial())) return false;
    current.moveTo(best);
    return true;
  }
}
