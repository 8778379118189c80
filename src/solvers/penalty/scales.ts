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
const SHARE_OF_DISTANCE = 1e-3;
/** A variable near zero counts with this fraction of its size at the start. */
const LEAST_SIZE = 1e-5;

/** Its unit is also at least this fraction of its curvature, lest a gradient that is all rounding be scaled up to 1. */
const FRACTION_OF_CURVATURE = 1e-2;
/** Scaled steps over which curvature stands out from the errors of the values, and from those of the gradients. */
const CURVATURE_STEP = 1e-3;
const SHORTEST_SECANT = 1e-6;

export class Scales {
  /** D: a step d in the variables is D∘d in the user's units. */
  readonly variables: Vector;
  /** The change of each row along a step of length 1. */
  readonly rows: Float64Array;
  /** How much the gradient of each row changes along such a step, as far as that has been seen. */
  readonly curvatures: Float64Array;
  /** D at the start. */
  readonly first: Vector;
  private readonly scratch: Vector;

  constructor(
    private readonly evaluator: Constrained,
    readonly isAutomatic: boolean,
  ) {
    this.variables = evaluator.objective.workspace.vector(evaluator.n);
    this.first = evaluator.objective.workspace.vector(evaluator.n);
    this.scratch = evaluator.objective.workspace.vector(evaluator.n);
    this.curvatures = new Float64Array(evaluator.rows.count);
    this.rows = new Float64Array(evaluator.rows.count).fill(1);
  }

  /** The largest change of f along a step of length 1 in one variable. */
  get slope(): number {
    const { evaluator, scratch, variables } = this;
    scratch.setProducts(evaluator.current.gradient, variables);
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
    const { evaluator, scratch, variables } = this;
    const { current, probe, rows } = evaluator;
    if (!this.isAutomatic || rows.blocks.every(({ source }) => !source)) return;
    const [here, { values }] = [evaluator.at(current), evaluator.at(probe)];
    scratch.values.set(variables.values.map((scale, j) => scale * arbitrary(j)));
    evaluator.objective.place(probe, CURVATURE_STEP, scratch);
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
    const { evaluator, scratch } = this;
    if (!this.isAutomatic || length < SHORTEST_SECANT) return;
    this.curvatures.forEach((_, i) => {
      scratch.setCombination(1, evaluator.at(to).jacobian.row(i), -1, evaluator.at(from).jacobian.row(i));
      scratch.setProducts(scratch, this.variables);
      this.curvatures[i] = scratch.norm() / length;
    });
  }

  /** Follows variables that have grown and rows that have changed. Gives whether the unit of a row changed. */
  update(): boolean {
    if (!this.isAutomatic) return false;
    const { evaluator, rows } = this;
    const scale = this.variables.values;
    evaluator.current.x.values.forEach((x, j) => {
      scale[j] = Math.max(scale[j], Math.min(Math.abs(x), this.most(j)));
    });
    const units = rows.map((unit, i) => this.rowUnit(i) || unit);
    if (units.every((unit, i) => unit < LEEWAY * rows[i] && rows[i] < LEEWAY * unit)) return false;
    rows.set(units);
    return true;
  }

  /**
   * A variable's unit is its size. One that happens to be small gets more: as much as it takes to change f or a row as
   * far as any variable does. At the start that is at most the size of the others, and later at most its first unit.
   */
  private scaleVariables(hessian: Matrix, merit: number): void {
    const { evaluator, scratch } = this;
    const { current, rows, n } = evaluator;
    const { values, jacobian } = evaluator.at(current);
    const [sizes, first] = [this.variables.values, this.first.values];
    current.x.values.forEach((x, j) => (sizes[j] = Math.min(Math.abs(x), this.most(j))));
    const isFirst = first[0] === 0;
    const common = positiveMedian(sizes) ?? 1;
    const effect = Math.max(Math.abs(current.value), this.slope);
    const reaches = first.map((unit, j) => {
      // The others say little of a variable that starts at zero, since their units may be tiny.
      const isSizeUnknown = sizes[j] === 0 || evaluator.length(j) > evaluator.objective.size(j);
      if (isFirst) return Math.max(common, isSizeUnknown ? evaluator.length(j) : 0);
      return Math.min(unit, Math.sqrt(Math.max(effect, merit) / hessian.values[j * (n + 1)]) || unit, this.most(j));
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
      const least = LEAST_SIZE * (isFirst ? Math.min(evaluator.length(j), common) : first[j]);
      sizes[j] = Math.max(sizes[j], Math.min(Math.max(reach, least), this.width(j)));
    });
    if (isFirst) first.set(sizes);
  }

  /** The size of a variable says too much where it is mostly an offset, as its bounds or its differences may show. */
  private most(j: number): number {
    return Math.min(this.evaluator.length(j), this.width(j));
  }

  private width(j: number): number {
    const { bounds } = this.evaluator.objective;
    return (bounds && bounds.upper[j] - bounds.lower[j]) || Infinity;
  }

  private rowUnit(i: number): number {
    const { evaluator, scratch } = this;
    const { values, jacobian } = evaluator.at(evaluator.current);
    scratch.setProducts(jacobian.row(i), this.variables);
    const distance = Math.abs(evaluator.rows.excess(i, values.values[i]));
    return Math.max(
      scratch.norm(),
      FRACTION_OF_CURVATURE * this.curvatures[i],
      distance < Infinity ? SHARE_OF_DISTANCE * distance : 0,
    );
  }
}
