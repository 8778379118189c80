/**
 * When the penalty method ends. A feasible point goes to the certificate, on the Lagrangian. At any other the run goes on
 * until it is stuck or the violation is stationary.
 */
import { NOISE_MARGIN } from '../../problem/noise.js';
import { CONSTANT_OBJECTIVE, CONVERGED_TO_NOISE, INFEASIBLE, KINK, NO_PROGRESS, UNBOUNDED } from '../../run/outcome.js';
import type { Task } from '../../run/task.js';
import { Certificate } from '../../termination/certificate.js';
import type { Verdict } from '../../termination/convergence.js';
import { isOnCrease } from '../../termination/kink.js';
import { isAtPole } from '../../termination/pole.js';
import { findOversized, resize, tryZeros } from '../../termination/zeros.js';
import { Infeasibility } from './infeasibility.js';
import { LagrangianModel } from './lagrangian-model.js';
import type { PenaltyModel } from './model.js';
import { NewtonSubproblem } from './newton-subproblem.js';
import type { PenaltyRule } from './penalty-rule.js';

/** A run has got further if P has fallen by this fraction of what the model still promises. */
const LEAST_RATIO = 1e-3;
/** A run is stuck after this many tests in a row that found it no further. */
const PATIENCE = 2;
/** The scaled distance at which values check the supplied derivatives. */
const SPOT_CHECK = 1e-3;

export class ConstrainedTest {
  private readonly subproblem: NewtonSubproblem;
  private readonly lagrangian: LagrangianModel;
  private readonly certificate: Certificate;
  private readonly infeasibility: Infeasibility;
  private isNoiseKnown = false;
  private fruitless = 0;
  private last = { value: Infinity, violation: Infinity, length: Infinity };

  constructor(
    private readonly model: PenaltyModel,
    rule: PenaltyRule,
  ) {
    this.subproblem = new NewtonSubproblem(model, rule);
    this.lagrangian = new LagrangianModel(model, this.subproblem);
    this.certificate = new Certificate(this.lagrangian.merit, this.lagrangian);
    this.infeasibility = new Infeasibility(model, this.lagrangian);
  }

  reset(): void {
    this.subproblem.reset();
    this.lagrangian.merit.isStale = false;
    this.lagrangian.merit.rowNoise.fill(0);
    this.isNoiseKnown = false;
    this.fruitless = 0;
    this.last = { value: Infinity, violation: Infinity, length: Infinity };
  }

  /** After `'continue'` the model holds Newton's step, for the run to try. */
  *examine(): Task<Verdict> {
    const { merit } = this.lagrangian;
    const verdict = yield* this.judge();
    if (verdict !== NO_PROGRESS && verdict !== INFEASIBLE) return verdict;
    // Typical sizes that are far too large may be why the run has failed.
    const { gradient } = this.model.problem.current;
    const reach = (j: number): number =>
      Math.min(this.reachInRows(j), merit.noise() / Number.EPSILON / Math.abs(gradient.values[j]) || Infinity);
    return (yield* this.shrink(findOversized(merit, reach))) ? 'restart' : verdict;
  }

  /** Lowers typical sizes, but not those of variables whose differences would then be lost in the noise of a row. */
  private *shrink(sizes: [number, number][]): Task<boolean> {
    if (sizes.length === 0) return false;
    yield* this.measureRowNoise();
    const { merit } = this.lagrangian;
    const { problem } = this.model;
    const { values } = problem.at(problem.current).jacobian;
    const isLost = ([j, size]: [number, number]): boolean =>
      merit.rowNoise.some(
        (noise, i) =>
          values[i * problem.n + j] !== 0 && merit.tolerance * Math.abs(values[i * problem.n + j]) * size < noise,
      );
    return yield* resize(
      merit,
      sizes.filter((entry) => !isLost(entry)),
    );
  }

  private *judge(): Task<Verdict> {
    const { model, lagrangian } = this;
    const { problem, solution } = model;
    const { merit, newton } = lagrangian;
    yield* lagrangian.solve();
    if (!lagrangian.isSolved) return NO_PROGRESS;
    const isStuck = this.observeProgress();
    if (!problem.isFeasible(problem.current, !isStuck) || !merit.isFeasible(problem.current)) {
      const verdict = yield* this.examineInfeasible(isStuck);
      if (verdict) return verdict;
    }
    // The steps towards a pole on a bound keep gaining, so the run would not stick before the variables underflow.
    const isSteep = LEAST_RATIO * problem.current.gradient.absoluteDot(merit.typical) > merit.valueScale;
    if (isSteep && (yield* isAtPole(merit, lagrangian.across()))) return UNBOUNDED;
    // One more step puts a variable exactly on its active bound.
    const isPlaced = solution.boundMultipliers.every((mu, j) => mu === 0 || solution.step.values[j] === 0);
    const noise = NOISE_MARGIN * merit.noise();
    const isRestored =
      solution.pressure * model.violation() <= noise + merit.tolerance ** 2 * Math.abs(merit.current.value);
    if (!(isPlaced && isRestored && !lagrangian.hasMissedStep) && !isStuck) return 'continue';

    // Variables that are tiny, and yet matter to an active row, are zero, or lost in its noise, or truly tiny.
    if (this.findTiny().length > 0 && (yield* this.tryZeros()) === 'restart') return 'restart';
    if (yield* this.shrink(this.findTiny())) return 'restart';
    const isLost = newton.decrease <= noise;
    const verdict = yield* this.certificate.examine(isStuck ? 'stuck' : isLost ? 'lingers' : 'near');
    if (verdict === 'continue') return lagrangian.isSolved ? verdict : 'restart';
    if (problem.rows.count > 0 && !problem.hasVaried && model.scales.slope === 0) return CONSTANT_OBJECTIVE;
    if (verdict === 'restart') return verdict;
    if (verdict === NO_PROGRESS && (yield* merit.returnToBest(NOISE_MARGIN * merit.noise()))) return 'restart';
    if (verdict.status !== 'converged') return verdict;
    // Differences of supplied derivatives across a kink show a huge curvature too, and so a short step.
    const mayHaveKink = verdict === CONVERGED_TO_NOISE && !merit.differences;
    if (mayHaveKink && (yield* isOnCrease(merit, lagrangian.across()))) return KINK;
    return (yield* this.fallsAcross()) ? 'restart' : verdict;
  }

  /** Only a value shows that a supplied derivative is wrong about the rows and bounds that should be active. */
  private *fallsAcross(): Task<boolean> {
    const { merit, newton, hessian } = this.lagrangian;
    if (!merit.trustsUser || hessian.dimension === merit.n) return false;
    merit.best.moveTo(merit.current);
    for (const sign of [1, -1]) {
      merit.place(merit.trial, sign * SPOT_CHECK, this.lagrangian.across());
      yield* merit.evaluate(merit.trial);
    }
    return yield* merit.returnToBest(
      NOISE_MARGIN ** 2 * (merit.noise() + newton.decrease) + merit.tolerance * Math.abs(merit.current.value),
    );
  }

  /** Gives nothing if the point turns out to be feasible, or a feasible one beside it has been made current. */
  private *examineInfeasible(isStuck: boolean): Task<Verdict | undefined> {
    const { model, lagrangian, infeasibility } = this;
    const { problem } = model;
    const { merit } = lagrangian;
    // A row whose terms all vanish, as those of x = y do at 0, holds only once its variables are exactly zero.
    const isClose = problem.isFeasible(problem.current);
    const { isStationary } = infeasibility;
    const mayBeZero = isClose || ((isStuck || isStationary) && this.findTiny().length > 0);
    if (mayBeZero && !merit.isFeasible(problem.current)) {
      const verdict = yield* this.tryZeros();
      if (verdict) return verdict === 'restart' ? verdict : undefined;
    }
    if (!isStuck && !isStationary) return 'continue';
    if (isClose && !merit.isFeasible(problem.current)) yield* this.measureRowNoise();
    if (isClose && merit.isFeasible(problem.current)) return undefined;
    if ((yield* this.shrink(this.findTiny())) || (yield* infeasibility.escape())) return 'restart';
    return isStationary && !isClose ? INFEASIBLE : NO_PROGRESS;
  }

  /** Moves to where the tiny variables are exactly zero, if that is feasible and no higher. Gives nothing if it is not. */
  private *tryZeros(): Task<'moved' | 'restart' | undefined> {
    const { model, lagrangian } = this;
    const { merit, newton } = lagrangian;
    const { value } = merit.current;
    const tiny = findOversized(merit, () => 0);
    merit.current.value += 2 * model.solution.pressure * model.violation() + NOISE_MARGIN * merit.noise();
    if (!(yield* tryZeros(merit))) {
      merit.current.value = value;
      return undefined;
    }
    yield* lagrangian.solve();
    // A long step from zero shows that the variables are not zero but tiny, and at most as large as they were.
    const leaving = tiny.filter(
      ([j, size]) => merit.current.x.values[j] === 0 && Math.abs(newton.step.values[j]) > size,
    );
    return !lagrangian.isSolved || (yield* this.shrink(leaving)) ? 'restart' : 'moved';
  }

  private findTiny(): [number, number][] {
    return findOversized(this.lagrangian.merit, (j) => this.reachInRows(j));
  }

  /** The least distance over which variable j changes an active or violated row by as much as all its terms. */
  private reachInRows(j: number): number {
    const { merit, hessian } = this.lagrangian;
    const { current, rows, n } = this.model.problem;
    const { values, jacobian } = this.model.problem.at(current);
    return values.values.reduce((least, c, i) => {
      if (!hessian.active[i] && merit.holds(current, i)) return least;
      const size = merit.rowSize(i) + Math.abs(rows.excess(i, c));
      return Math.min(least, size / Math.abs(jacobian.values[i * n + j]) || least);
    }, Infinity);
  }

  /** The terms of a row may cancel inside it, as those of exp(x) − 1 do at 0. Only its noise shows them. */
  private *measureRowNoise(): Task<void> {
    const { merit } = this.lagrangian;
    if (this.isNoiseKnown) return;
    this.isNoiseKnown = true;
    const wanted = merit.rowNoise.map(
      (_, i) => NOISE_MARGIN * Number.EPSILON * merit.termSize(this.model.problem.current, i),
    );
    merit.rowNoise.set(yield* this.infeasibility.measureRowNoise(wanted));
    yield* this.lagrangian.solve();
  }

  /** Gives whether the run is stuck. */
  private observeProgress(): boolean {
    const { model, last } = this;
    const { length } = model.solution;
    const fall = last.value + model.penalty * last.violation - model.merit();
    const hasFallen =
      !this.hasVanished() && fall > Math.max(NOISE_MARGIN * model.noise, LEAST_RATIO * model.predictedDecrease);
    this.fruitless = hasFallen || length < last.length / 2 ? 0 : this.fruitless + 1;
    const lowest = fall < 0 ? last : { value: model.problem.current.value, violation: model.violation() };
    this.last = { ...lowest, length: hasFallen ? length : Math.min(length, last.length) };
    return this.fruitless >= PATIENCE;
  }

  /** Whether f is negligible beside both its fall and its curvature. It then has no noise at which the run would stick. */
  private hasVanished(): boolean {
    const { problem, scales } = this.model;
    const scale = Math.min(problem.valueScale, Math.max(this.lagrangian.hessian.steepest, scales.slope));
    return Math.abs(problem.current.value) <= problem.objective.tolerance ** 2 * scale;
  }
}
