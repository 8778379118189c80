/** Chooses σ, by solving the subproblem again with a larger one until its step does enough for feasibility. */
import type { PenaltyModel } from './model.js';
import type { Task } from '../../run/task.js';

/** The published rule takes the violation to have risen if it is above this fraction more, or this much. */
const RISE = 1e-8;
/** A steered step must give this fraction of the most that any step in the region can do for the violation. */
const STEERING_FRACTION = 0.5;
const STEERING_FACTOR = 4;
/** f is overruled once the possible decrease of σ·v is this many times its own. */
const OVERRULING = 1e3;
/** σ is kept between these multiples of the multipliers' sum, and falls by at most the last factor in a step. */
const [LEAST_RESERVE, MOST_RESERVE, FALL] = [1.5, 6, 4];
/** After this many turns from falling to rising σ only rises, as the theory needs. */
const MOST_TURNS = 10;
/** Beside σ·v, f is lost in rounding long before σ has grown by this factor. */
const MOST_GROWTH = 1e30;
/** No σ is spent on taking less than this fraction from the violation. */
const LEAST_GAIN = 1e-10;

export interface PenaltyRuleSettings {
  readonly penaltyRule: 'steered' | 'safeguarded' | 'published';
  readonly firstPenalty: number;
  readonly firstMargin: number;
  readonly fadingMargin: boolean;
}

export class PenaltyRule {
  /** δ. */
  private margin = NaN;
  private most = NaN;
  private turns = 0;
  private hasFallen = false;

  constructor(
    private readonly model: PenaltyModel,
    private readonly settings: PenaltyRuleSettings,
  ) {}

  /** @param unit - The unit of f. */
  reset(unit: number): void {
    this.model.penalty = this.settings.firstPenalty * unit;
    this.margin = this.settings.firstMargin;
    this.most = MOST_GROWTH * this.model.penalty;
    this.turns = 0;
  }

  /** Leaves the step in the model. False if the subproblem could not be solved. */
  *solve(radius: number): Task<boolean> {
    const { model, settings } = this;
    if (!(yield* model.solve(radius))) return false;
    if (settings.penaltyRule === 'steered' && !(yield* this.steer(radius))) return false;
    while (model.penalty < this.most && this.isTooLow(radius)) {
      // (2.8)
      model.penalty *= 2;
      this.margin /= 4;
      if (!(yield* model.solve(radius))) return false;
    }
    return true;
  }

  /** Gives whether σ fell. One that is far above the multipliers makes the steps crawl along curved constraints. */
  relax(mostFall = FALL): boolean {
    const { model } = this;
    const { pressure, violation } = model.solution;
    if (this.settings.penaltyRule !== 'steered' || violation > 0) return false;
    if (this.turns >= MOST_TURNS && mostFall < Infinity) return false;
    const enough = Math.max(MOST_RESERVE * pressure, model.scales.slope);
    if (!(enough > 0 && enough < model.penalty)) return false;
    model.penalty = Math.max(enough, model.penalty / mostFall);
    return (this.hasFallen = true);
  }

  /** (2.7), or (4.17). The safeguard is needed because f's fall may pay for a rising violation for ever. */
  private isTooLow(radius: number): boolean {
    const { model, settings } = this;
    const violation = model.violation();
    const hasRisen = model.solution.violation > Math.max(violation, RISE) * (1 + RISE);
    if (hasRisen && settings.penaltyRule === 'safeguarded') return true;
    if (violation <= model.negligibleViolation(model.solution.length)) return false;
    // Steering has seen to the violation, as far as a step can.
    if (settings.penaltyRule === 'steered' && model.solution.violation > 0) return false;
    const fading = settings.fadingMargin ? 1 / model.problem.objective.monitor.iterations : Infinity;
    return model.predictedDecrease < model.penalty * this.margin * Math.min(radius, fading, violation);
  }

  /** After Byrd, Nocedal and Waltz, "Steering exact penalty methods for nonlinear programming". */
  private *steer(radius: number): Task<boolean> {
    const { model } = this;
    const { problem, solution } = model;
    const before = model.penalty;
    const violation = model.violation();
    let negligible = model.negligibleViolation(solution.length) + LEAST_GAIN * violation;
    if (solution.violation > negligible) {
      const restoration = yield* model.restore(problem.current.x, problem.at(problem.current).values, radius);
      const least = restoration?.violation ?? violation;
      negligible += model.negligibleViolation(restoration?.length ?? 0);
      const wanted = negligible + (least > negligible ? violation - STEERING_FRACTION * (violation - least) : 0);
      const isWanting = (): boolean =>
        solution.violation > wanted ||
        model.predictedDecrease < model.penalty * ((violation - solution.violation) / STEERING_FACTOR - negligible);
      // Where the rows cannot be met, a σ that has overruled f long since would only outrun B.
      const enough = least > negligible ? (OVERRULING * model.scales.slope * radius) / (violation - least) : Infinity;
      while (model.penalty < Math.min(this.most, enough > 0 ? enough : Infinity) && isWanting()) {
        model.penalty *= STEERING_FACTOR;
        if (!(yield* model.solve(radius))) return false;
      }
    }
    if (solution.violation === 0 && model.penalty < LEAST_RESERVE * solution.pressure) {
      model.penalty = 2 * solution.pressure;
      if (!(yield* model.solve(radius))) return false;
    }
    if (model.penalty > before && this.hasFallen) this.turns++;
    this.hasFallen &&= model.penalty === before;
    return true;
  }
}
