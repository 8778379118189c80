/**
 * The Hessian of the Lagrangian in a few directions. The functions with a supplied derivative give their part by
 * differences of that, and the others by second differences.
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import type { Task } from '../../run/task.js';
import type { PenaltyModel } from './model.js';
import type { ActiveSet } from './subproblem.js';

/** Steps in scaled variables: ε^¼ for second differences, or more where f is mostly an offset, and for first ones ∛ε. */
export const [SECOND_STEP, LONGEST_STEP, FIRST_STEP] = [1e-4, 1e-2, 6e-6];

export class LagrangianDifferences {
  /** Whether the differences of supplied derivatives are central. Forward ones give an inflection a curvature. */
  isCentral = false;
  private dimension = 0;
  private active: ActiveSet = [];
  private error = 0;
  private readonly centre: Vector;
  private readonly slopes: [Vector, Vector];

  /** @param basis - Its rows are the directions, in scaled variables. */
  constructor(
    private readonly model: PenaltyModel,
    private readonly basis: Matrix,
    private readonly multipliers: Vector,
    private readonly matrix: Matrix,
  ) {
    const { workspace, n } = model.problem.objective;
    this.centre = workspace.vector(n);
    this.slopes = [workspace.vector(n), workspace.vector(n)];
  }

  /** Whether any derivative is supplied. */
  get differencesSlopes(): boolean {
    const { objective, rows } = this.model.problem;
    return !objective.differences || rows.supplied.size > 0;
  }

  /** Adds the Hessian in the first rows of the basis to the matrix, and gives the error to expect in its entries. */
  *add(dimension: number, active: ActiveSet): Task<number> {
    [this.dimension, this.active, this.error] = [dimension, active, 0];
    yield* this.addSecondDifferences();
    yield* this.addSlopeDifferences();
    return this.error;
  }

  private *addSecondDifferences(): Task<void> {
    const { model, matrix, dimension } = this;
    const { problem, scales } = model;
    const { n, rows, current } = problem;
    const { differences, startValue } = problem.objective;
    const estimated = rows.estimated.filter(({ offset, count }) => this.multipliers.part(offset, count).maxNorm() > 0);
    if (!differences && estimated.length === 0) return;
    const noise = problem.objective.noise(current) + model.solution.pressure * model.violationNoise;
    const variation = Math.max(scales.slope, Math.abs(startValue - current.value), model.solution.pressure);
    const h = Math.min(Math.max((noise / variation) ** 0.25 || 0, SECOND_STEP), LONGEST_STEP);
    this.error = (4 * noise) / h ** 2;
    this.placeCentre(2 * h);

    const { probe } = problem;
    const { values } = problem.at(probe);
    const sample = function* (this: LagrangianDifferences, t: number, i: number, j?: number): Task<number> {
      this.placeProbe(t, i, j);
      if (differences) yield* problem.evaluateObjective(probe);
      yield* rows.evaluate(probe.x, values, estimated);
      return (differences ? probe.value : 0) - values.dot(this.multipliers);
    }.bind(this);
    const middle = yield* sample(0, 0);
    const diagonal: number[] = [];
    for (let i = 0; i < dimension; i++) {
      for (let j = i; j >= 0; j--) {
        const other = j < i ? j : undefined;
        const second = ((yield* sample(h, i, other)) - middle + ((yield* sample(-h, i, other)) - middle)) / h ** 2;
        if (j === i) diagonal.push(second);
        matrix.values[i * n + j] = matrix.values[j * n + i] =
          j === i ? second : (second - diagonal[i] - diagonal[j]) / 2;
      }
    }
  }

  private *addSlopeDifferences(): Task<void> {
    const { model, matrix, basis, dimension, isCentral } = this;
    const [base, slope] = this.slopes;
    if (!this.differencesSlopes) return;
    this.placeCentre(FIRST_STEP);
    if (!isCentral) yield* this.sampleSlope(0, 0, base);
    for (let i = 0; i < dimension; i++) {
      if (isCentral) yield* this.sampleSlope(-FIRST_STEP, i, base);
      yield* this.sampleSlope(FIRST_STEP, i, slope);
      slope.addScaled(-1, base);
      slope.setProducts(slope, model.scales.variables);
      const width = (isCentral ? 2 : 1) * FIRST_STEP;
      for (let j = 0; j < dimension; j++) matrix.values[i * matrix.columns + j] += basis.row(j).dot(slope) / width;
    }
  }

  /** out ← the supplied part of the Lagrangian's gradient, at a distance t along direction i. */
  private *sampleSlope(t: number, i: number, out: Vector): Task<void> {
    const { problem } = this.model;
    const { jacobian } = problem.at(problem.probe);
    this.placeProbe(t, i);
    yield* problem.rows.differentiateSupplied(problem.probe.x, jacobian);
    jacobian.multiplyTransposed(this.multipliers, out);
    out.setScaled(-1, out);
    if (!problem.objective.differences) out.addScaled(1, yield* problem.objective.probeGradient());
  }

  /** The current point, moved as far from the bounds that are not active as the samples need. */
  private placeCentre(room: number): void {
    const { model, centre, active } = this;
    const { current, rows } = model.problem;
    const { bounds } = model.problem.objective;
    centre.copyFrom(current.x);
    if (!bounds) return;
    model.scales.variables.values.forEach((scale, j) => {
      if (active[rows.count + j]) return;
      centre.values[j] = Math.min(
        Math.max(centre.values[j], bounds.lower[j] + room * scale),
        bounds.upper[j] - room * scale,
      );
    });
  }

  /** probe ← centre + t·(direction i + direction j). */
  private placeProbe(t: number, i: number, j?: number): void {
    const { model, basis, centre } = this;
    const { probe } = model.problem;
    probe.x.setCombination(1, basis.row(i), j === undefined ? 0 : 1, basis.row(j ?? i));
    probe.x.setProducts(probe.x, model.scales.variables);
    model.problem.objective.shift(centre, t, probe.x, probe.x);
  }
}
