/** The local model of the Lagrangian, on the rows and bounds that Newton's step makes active. */
import type { Vector } from '../../../bindings/arrays.js';
import { widthOf } from '../../api/input/bounds.js';
import { CENTRAL_STEP } from '../../derivatives/differences/differences.js';
import { NOISE_MARGIN } from '../../problem/noise.js';
import type { Task } from '../../run/task.js';
import { arbitrary } from '../../termination/arbitrary.js';
import { type LocalModel, NewtonStep, type Valley } from '../../termination/local-model.js';
import { findOversized } from '../../termination/zeros.js';
import { FeasibleMerit } from './feasible-merit.js';
import type { PenaltyModel } from './model.js';
import type { NewtonSubproblem } from './newton-subproblem.js';
import type { ReducedHessian } from './reduced-hessian.js';

/** A scaled slope or a part of a unit vector below this is taken for an error. */
const LEAST_PART = 1e-6;
/** Of a larger space without curvature, only so many directions are probed one by one. */
const MOST_VALLEYS = 3;

export class LagrangianModel implements LocalModel {
  readonly newton: NewtonStep;
  readonly isDifferenced = true;
  readonly hessian: ReducedHessian;
  readonly merit: FeasibleMerit;
  /** Whether the step has a long part whose decrease is lost in the rounding of f, though the derivatives show it. */
  hasMissedStep = false;
  private readonly scratch: Vector;
  /** The serial number of the point to which the step belongs. */
  private solvedAt = -1;

  constructor(
    private readonly model: PenaltyModel,
    private readonly subproblem: NewtonSubproblem,
  ) {
    const { objective } = model.problem;
    this.hessian = subproblem.hessian;
    this.merit = new FeasibleMerit(model, this.hessian);
    this.newton = new NewtonStep(objective);
    this.scratch = objective.workspace.vector(objective.n);
  }

  /** Whether the penalty model holds Newton's step from the current point. */
  get isSolved(): boolean {
    return this.solvedAt === this.model.problem.current.serial && !this.merit.isStale;
  }

  *measure(): Task<void> {
    if (!this.isSolved) yield* this.solve();
  }

  *solve(): Task<void> {
    const { model, hessian, newton } = this;
    const isFound = yield* this.subproblem.solve();
    this.solvedAt = isFound ? model.problem.current.serial : -1;
    this.merit.update();
    this.hasMissedStep = isFound && this.subproblem.addMissedSteps(this.merit.current.gradient);
    newton.step.copyFrom(model.solution.step);
    // Multipliers that a bad B has inflated give a curvature that makes any step look negligible.
    const isCredible = isFound && (hessian.dimension === 0 || hessian.isConsistent());
    newton.decrease = isCredible ? Math.abs(model.predictedChange) : Infinity;
    this.setCurvatures();
    // A variable whose scale is far too small is lost in the subproblem, however much it could gain.
    const negligible = newton.decrease + this.merit.noise() + this.merit.tolerance ** 2 * hessian.largest;
    if (this.gainAlone() > NOISE_MARGIN * negligible) newton.decrease = Infinity;
  }

  isWithinError(j: number, move: number): boolean {
    const { merit } = this;
    const [x, slope] = [merit.current.x.values[j], merit.current.gradient.values[j]];
    const [curvature, noise] = [this.newton.curvatures.values[j], NOISE_MARGIN * merit.noise()];
    if (move > merit.tolerance * merit.size(j)) return false;
    // A difference has the error of f over its step, and that of the samples' places.
    const spacing = CENTRAL_STEP * (merit.differences?.length(j, x) ?? NaN);
    if (curvature > 0 && move <= noise / spacing / curvature) return true;
    if (noise === 0 && move <= NOISE_MARGIN * Number.EPSILON * spacing) return true;
    // A variable counts as zero if its whole effect is lost in the noise.
    const extent = Math.abs(x) + move;
    return Math.abs(slope) * extent + curvature * extent ** 2 <= noise;
  }

  *raiseOrder(): Task<boolean> {
    if (!this.subproblem.raiseOrder()) return false;
    // The best point that the probe has found must outlast the new measurement.
    this.merit.isStale = true;
    yield* this.solve();
    return true;
  }

  /** A variable that an active row depends on cannot move alone. */
  isTied(j: number): boolean {
    const { problem, scales } = this.model;
    const { jacobian } = problem.at(problem.current);
    const size = Math.min(problem.objective.size(j), scales.variables.values[j]);
    return scales.rows.some(
      (unit, i) => this.hessian.active[i] && Math.abs(jacobian.values[i * problem.n + j]) * size > LEAST_PART * unit,
    );
  }

  /** Each direction of sure curvature has about the same part in the rise. */
  witness(out: Vector): number | undefined {
    const { directions, curvatures, dimension, doubtful } = this.hessian;
    // A variable that is far below its typical size has a huge scaled curvature, beside which the others are lost.
    const isObscured =
      doubtful > 0 && curvatures[0] <= this.hessian.resolution && findOversized(this.merit, () => 0).length > 0;
    if (doubtful === dimension && !isObscured) return undefined;
    let curvature = 0;
    out.fill(0);
    for (let k = doubtful; k < dimension; k++) {
      const weight = arbitrary(k) * Math.sqrt(curvatures[doubtful] / curvatures[k]);
      out.addScaled(weight, directions.row(k));
      curvature += weight ** 2 * curvatures[k];
    }
    out.setProducts(out, this.model.scales.variables);
    return isObscured || this.mayJump() ? 0 : curvature;
  }

  /** Beside a jump, differences take tiny steps or show a curvature that dwarfs f. A single value may miss that direction. */
  private mayJump(): boolean {
    const { merit, hessian, model } = this;
    if (!merit.differences) return false;
    const hasTinyStep = merit.current.x.values.some((x, j) => model.problem.length(j) < LEAST_PART * Math.abs(x));
    return hasTinyStep || LEAST_PART * hessian.steepest > merit.valueScale;
  }

  /** A product such as xyz changes only where all its variables do, and the bounds may allow only one sign of each. */
  valleys(): Valley[] {
    const { hessian, model } = this;
    const { doubtful, dimension } = hessian;
    const { bounds, current } = model.problem.objective;
    const inward = (j: number): number => (current.x.values[j] === bounds?.upper[j] ? -1 : 1);
    const patterns = doubtful > 1 ? [arbitrary, inward, (j: number) => (j === 0 ? -1 : 1)] : [];
    const directions = patterns.map((pattern) => this.project(pattern, doubtful));
    for (let k = 0; k < Math.min(doubtful, MOST_VALLEYS); k++)
      directions.push(hessian.directions.row(k).values.slice());
    // In a corner, as that of xy at 0, every other line may run along a bound.
    if (model.scales.slope === 0 && doubtful > 0 && doubtful < dimension)
      directions.push(this.project(inward, dimension));
    const scales = model.scales.variables.values;
    return directions
      .filter((direction) => direction.some((entry) => Math.abs(entry) > LEAST_PART))
      .map((direction) => ({
        direction: direction.map((entry, j) => entry * scales[j]),
        isCurved: hessian.isBlurred(0),
      }));
  }

  /** Takes Newton's step in the directions of sure curvature, from the point that the merit has evaluated last. */
  *correct(offset: Vector): Task<number> {
    const { model, hessian, scratch } = this;
    const { problem, scales } = model;
    const { gradient } = this.merit.probe;
    if (hessian.doubtful === hessian.dimension || this.merit.isDeflected) return 0;
    if (!(yield* problem.differentiateAside(problem.trial))) return 0;
    model.lagrangianGradient(problem.trial, gradient);
    let decrease = 0;
    for (let k = hessian.doubtful; k < hessian.dimension; k++) {
      scratch.setProducts(hessian.directions.row(k), scales.variables);
      const slope = scratch.dot(gradient);
      offset.addScaled(-slope / hessian.curvatures[k], scratch);
      decrease += slope ** 2 / hessian.curvatures[k] / 2;
    }
    return decrease;
  }

  /** A direction that leaves the active rows and bounds. It is overwritten by the next call of a method. */
  across(): Vector {
    const { scratch, model } = this;
    this.project(arbitrary, model.problem.n);
    scratch.setProducts(scratch, model.scales.variables);
    return scratch;
  }

  /** The part of a pattern that lies in the first few eigenvectors. */
  private project(pattern: (j: number) => number, count: number): Float64Array {
    const { scratch } = this;
    scratch.fill(0);
    for (let k = 0; k < count; k++) {
      const row = this.hessian.directions.row(k);
      scratch.addScaled(
        row.values.reduce((sum, entry, j) => sum + entry * pattern(j), 0),
        row,
      );
    }
    return scratch.values.slice();
  }

  /** The most that the model gains by a move of one free variable whose scale is far below its size. */
  private gainAlone(): number {
    const { problem, scales, solution } = this.model;
    const slopes = this.merit.current.gradient.values;
    return this.newton.curvatures.values.reduce((most, curvature, j) => {
      const isHidden =
        solution.boundMultipliers[j] === 0 && scales.variables.values[j] < LEAST_PART * problem.length(j);
      if (!(isHidden && curvature > 0)) return most;
      const move = Math.min(Math.abs(slopes[j]) / curvature, widthOf(problem.objective.bounds, j));
      return Math.max(most, Math.abs(slopes[j]) * move);
    }, 0);
  }

  /** Those of an augmented Lagrangian in which changing an active row by the size of its terms doubles the terms of f. */
  private setCurvatures(): void {
    const { model, hessian, merit } = this;
    const { problem, scales } = model;
    const curvatures = this.newton.curvatures.values;
    const magnitude = merit.noise() / Number.EPSILON;
    const { resolution } = hessian;
    scales.variables.values.forEach((scale, j) => {
      const curvature = hessian.diagonal[j] / scale ** 2;
      // A curvature that may be all rounding counts only as far as a slope shows that the variable has an effect.
      const shown = Math.abs(merit.current.gradient.values[j]) / merit.size(j);
      curvatures[j] = curvature * scale ** 2 > resolution ? curvature : Math.min(curvature, shown);
    });
    for (let i = 0; i < problem.rows.count; i++) {
      const size = hessian.active[i] ? merit.rowSize(i) : 0;
      const slopes = problem.at(problem.current).jacobian.row(i).values;
      if (size > 0) slopes.forEach((slope, j) => (curvatures[j] += magnitude * (slope / size) ** 2));
    }
  }
}
