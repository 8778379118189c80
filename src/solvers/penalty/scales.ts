/** The units in which the method measures steps and violations, so that those of the user do not matter. */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { positiveMedian } from '../../problem/scale.js';
import type { Iterate } from '../../problem/iterate.js';
import type { Task } from '../../run/task.js';
import { arbitrary } from '../../termination/arbitrary.js';
import type { Constrained } from '../../problem/constraints/constrained.js';

/** A unit is kept until it is wrong by this factor, since each change is one of the merit function. */
const LEEWAY = 10;
/** A row whose gradient vanishes gets this fraction of its distance from its limits as a unit. */
const FRACTION_OF_DISTANCE = 1e-3;
/** Its unit is also at least this fraction of its curvature, lest a gradient that is all rounding be scaled up to 1. */
const FRACTION_OF_CURVATURE = 1e-2;
/** Scaled steps over which curvature stands out from the errors of the values, and from those of the gradients. */
const CURVATURE_STEP = 1e-3;
const SHORTEST_SECANT = 1e-6;
/** A variable near zero counts with this fraction of its typical size. */
const LEAST_SIZE = 1e-5;

export class Scales {
  /** D: a step d in the variables is D∘d in the user's units. */
  readonly variables: Vector;
  /** The change of each row along a step of length 1. */
  readonly rows: Float64Array;
  /** How much the gradient of each row changes along such a step, as far as that has been seen. */
  readonly curvatures: Float64Array;
  private isFirst = true;
  private readonly scratch: Vector;

  constructor(
    private readonly problem: Constrained,
    readonly isAutomatic: boolean,
  ) {
    this.variables = problem.objective.workspace.vector(problem.n);
    this.scratch = problem.objective.workspace.vector(problem.n);
    this.curvatures = new Float64Array(problem.rows.count);
    this.rows = new Float64Array(problem.rows.count).fill(1);
  }

  /** The largest change of f along a step of length 1 in one variable. */
  get slope(): number {
    const { problem, scratch, variables } = this;
    scratch.setProducts(problem.current.gradient, variables);
    return scratch.maxNorm();
  }

  /** Chooses all units afresh at the current point. B is a hint, with the size of P that it belongs to. */
  reset(hessian: Matrix, merit: number): void {
    if (!this.isAutomatic) return this.variables.fill(1);
    this.scaleVariables(hessian, merit);
    this.curvatures.fill(0);
    this.rows.forEach((_, i) => (this.rows[i] = this.rowUnit(i) || 1));
  }

  /** Measures the curvatures of the rows by one call of them, in a direction that is special to none. */
  *measureCurvatures(): Task<void> {
    const { problem, scratch, variables } = this;
    const { current, probe, rows } = problem;
    if (!this.isAutomatic || rows.blocks.every(({ source }) => !source)) return;
    const [here, { values }] = [problem.at(current), problem.at(probe)];
    scratch.values.set(variables.values.map((scale, j) => scale * arbitrary(j)));
    problem.objective.place(probe, CURVATURE_STEP, scratch);
    yield* rows.evaluate(probe.x, values);
    scratch.setCombination(1, probe.x, -1, current.x);
    values.values.forEach((value, i) => {
      const error = Math.abs(value - here.values.values[i] - here.jacobian.row(i).dot(scratch));
      this.curvatures[i] = error < Infinity ? (2 * error) / CURVATURE_STEP ** 2 : 0;
    });
    this.rows.forEach((_, i) => (this.rows[i] = this.rowUnit(i) || 1));
  }

  /** Estimates the curvatures of the rows from the change of their gradients along a step. */
  observeStep(from: Iterate, to: Iterate, length: number): void {
    const { problem, scratch } = this;
    if (!this.isAutomatic || length < SHORTEST_SECANT) return;
    this.curvatures.forEach((_, i) => {
      scratch.setCombination(1, problem.at(to).jacobian.row(i), -1, problem.at(from).jacobian.row(i));
      scratch.setProducts(scratch, this.variables);
      this.curvatures[i] = scratch.norm() / length;
    });
  }

  /** Follows variables that have grown and rows that have changed. Gives whether the unit of a row changed. */
  update(): boolean {
    if (!this.isAutomatic) return false;
    const { problem, rows } = this;
    const scale = this.variables.values;
    problem.current.x.values.forEach((x, j) => {
      scale[j] = Math.max(scale[j], Math.min(Math.abs(x), this.most(j)));
    });
    const units = rows.map((unit, i) => this.rowUnit(i) || unit);
    if (units.every((unit, i) => unit < LEEWAY * rows[i] && rows[i] < LEEWAY * unit)) return false;
    rows.set(units);
    return true;
  }

  /**
   * A variable's unit is its size. One that is small gets more: as much as it takes to change f or a row as far as any
   * variable does, up to its typical size. The start is only a guess at that, so there it may go up to the others' sizes.
   */
  private scaleVariables(hessian: Matrix, merit: number): void {
    const { problem, scratch, isFirst } = this;
    const { current, rows, n } = problem;
    const { values, jacobian } = problem.at(current);
    const [sizes, typical] = [this.variables.values, problem.objective.typical.values];
    // A start that was moved to a tiny bound is as good as zero.
    current.x.values.forEach(
      (x, j) => (sizes[j] = isFirst && Math.abs(x) < typical[j] ? 0 : Math.min(Math.abs(x), this.most(j))),
    );
    const common = positiveMedian(sizes) ?? 1;
    const effect = Math.max(Math.abs(current.value), this.slope);
    const reaches = sizes.map((size, j) => {
      const length = problem.length(j);
      if (isFirst) return Math.max(common, size < length ? length : 0);
      return Math.min(length, Math.sqrt(Math.max(effect, merit) / hessian.values[j * (n + 1)]) || length);
    });
    for (let i = -1; i < rows.count; i++) {
      const gradient = i < 0 ? current.gradient : jacobian.row(i);
      scratch.setProducts(gradient, this.variables);
      const distance = i < 0 ? (isFirst ? 0 : effect) : Math.abs(rows.excess(i, values.values[i]));
      const change = Math.max(scratch.maxNorm(), distance);
      if (change === 0) continue;
      gradient.values.forEach((slope, j) => (reaches[j] = Math.min(reaches[j], change / Math.abs(slope) || Infinity)));
    }
    reaches.forEach((reach, j) => {
      const least = LEAST_SIZE * Math.min(problem.length(j), isFirst ? common : typical[j]);
      sizes[j] = Math.max(sizes[j], Math.min(Math.max(reach, least), this.width(j)));
    });
    this.isFirst = false;
  }

  /** The size of a variable says too much where it is mostly an offset, as its bounds or its differences may show. */
  private most(j: number): number {
    return Math.min(this.problem.length(j), this.width(j));
  }

  private width(j: number): number {
    const { bounds } = this.problem.objective;
    return (bounds && bounds.upper[j] - bounds.lower[j]) || Infinity;
  }

  private rowUnit(i: number): number {
    const { problem, scratch } = this;
    const { values, jacobian } = problem.at(problem.current);
    scratch.setProducts(jacobian.row(i), this.variables);
    const distance = Math.abs(problem.rows.excess(i, values.values[i]));
    return Math.max(
      scratch.norm(),
      FRACTION_OF_CURVATURE * this.curvatures[i],
      distance < Infinity ? FRACTION_OF_DISTANCE * distance : 0,
    );
  }
}
