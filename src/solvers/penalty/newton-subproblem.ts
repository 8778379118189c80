/**
 * Puts the measured reduced Hessian in the place of B and solves the subproblem in a wide region. That gives Newton's
 * step for the optimality conditions, with multipliers of the right signs.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Task } from '../../run/task.js';
import type { PenaltyModel } from './model.js';
import type { PenaltyRule } from './penalty-rule.js';
import { ReducedHessian } from './reduced-hessian.js';

/** In scaled variables. */
const WIDE_RADIUS = 1;
/** A measurement serves within this scaled distance, while each Newton step is below this fraction of the last. */
const [NEARBY, RAPID] = [1e-4, 0.1];
/** The multipliers may change with B, and B with them, so often. */
const MOST_MEASUREMENTS = 3;
/** Where the rows cannot be met, σ and σ·v are made this many times the slope of f, so that P is all violation. */
const DOMINANCE = 1e8;

export class NewtonSubproblem {
  readonly hessian: ReducedHessian;
  private readonly measuredAt: Vector;
  private readonly scratch: Vector;
  private isMeasured = false;
  private lastLength = Infinity;

  constructor(
    private readonly model: PenaltyModel,
    private readonly rule: PenaltyRule,
  ) {
    const { workspace, n } = model.problem.objective;
    this.hessian = new ReducedHessian(model);
    this.measuredAt = workspace.vector(n);
    this.scratch = workspace.vector(n);
  }

  reset(): void {
    this.isMeasured = false;
    this.lastLength = Infinity;
    this.hessian.differences.isCentral = false;
  }

  /** Turns to central differences of the supplied derivatives. False if there is nothing to change. */
  raiseOrder(): boolean {
    const { differences, dimension } = this.hessian;
    if (differences.isCentral || !differences.differencesSlopes || dimension === 0) return false;
    this.isMeasured = false;
    return (differences.isCentral = true);
  }

  /** Measures again, unless the last second derivatives still serve. False if there is no step. */
  *solve(): Task<boolean> {
    const { model, hessian, scratch, measuredAt } = this;
    const { problem, scales, solution } = model;
    solution.shunned.fill(0);
    scratch.setCombination(1, problem.current.x, -1, measuredAt);
    scratch.setQuotients(scratch, scales.variables);
    if (!this.isMeasured || scratch.maxNorm() > NEARBY) {
      this.isMeasured = false;
      if (problem.raiseOrder() && !(yield* problem.differentiate(problem.current))) return false;
      model.rescale();
      yield* scales.measureCurvatures();
      model.load();
    } else hessian.replaceHessian();
    if (!(yield* this.solveSubproblem())) {
      // Rounding may have cost B its definiteness.
      model.resetHessian(scales.slope || model.penalty);
      model.load();
      this.isMeasured = false;
      if (!(yield* this.solveSubproblem())) return false;
    }
    this.isMeasured &&= solution.length <= Math.max(RAPID * this.lastLength, problem.objective.tolerance);

    for (let count = 0; count < MOST_MEASUREMENTS; count++) {
      if (this.isMeasured && hessian.isConsistent()) break;
      if (!(this.isMeasured = yield* hessian.measure())) return false;
      measuredAt.copyFrom(problem.current.x);
      hessian.replaceHessian();
      if (!(yield* this.solveSubproblem())) return false;
    }
    this.lastLength = solution.length;
    return true;
  }

  /**
   * The subproblem cannot resolve a direction in which the slope and the curvature are both within the rounding of the
   * steepest slope, though exact derivatives may show them. Adds the long steps that it has missed so, if there are any.
   */
  addMissedSteps(lagrangianGradient: Vector): boolean {
    const { model, hessian, scratch } = this;
    const { scales, solution } = model;
    if (model.problem.estimates) return false;
    let hasMissed = false;
    for (let k = 0; k < hessian.dimension; k++) {
      const curvature = hessian.curvatures[k];
      if (curvature <= hessian.ownError || curvature >= hessian.resolution) continue;
      scratch.setProducts(hessian.directions.row(k), scales.variables);
      const length = Math.min(Math.max(-scratch.dot(lagrangianGradient) / curvature, -WIDE_RADIUS), WIDE_RADIUS);
      if (!(Math.abs(length) > NEARBY)) continue;
      solution.step.addScaled(length, scratch);
      solution.length = Math.max(solution.length, Math.abs(length));
      hasMissed = true;
    }
    return hasMissed;
  }

  private *solveSubproblem(): Task<boolean> {
    const { model, rule } = this;
    if (!(yield* rule.solve(WIDE_RADIUS))) return false;
    // The rounding errors of the rows must not hide a decrease of f through a σ that is higher than need be.
    if (rule.relax(Infinity) && !(yield* rule.solve(WIDE_RADIUS))) return false;
    const violation = model.violation();
    const dominant = (DOMINANCE * model.scales.slope) / Math.min(violation, 1);
    const isBlocked = model.solution.violation > violation / 2 && !model.problem.isFeasible(model.problem.current);
    if (!isBlocked || model.penalty >= dominant) return true;
    // B is then that of σ·v alone.
    model.hessian.scale(dominant / model.penalty);
    model.penalty = dominant;
    model.load();
    this.isMeasured = false;
    return yield* model.solve(WIDE_RADIUS);
  }
}
