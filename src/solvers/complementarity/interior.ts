/** The interior point iteration of Bellavia and Morini on H(w) = (G(w), s∘z), with the merit function ‖H‖². */
import type { Vector } from '../../../bindings/arrays.js';
import { optional, type Task } from '../../run/task.js';
import type { Crossover } from './crossover.js';
import type { Complementarity } from '../../problem/complementarity/complementarity.js';
import { NewtonSystem, type Split } from './newton-system.js';
import { bentPath, type SearchPath, straightPath } from './search-path.js';
import { StandardForm } from './standard-form.js';
import { Units } from '../../problem/complementarity/units.js';

/** The parameters of `plip`, with their defaults filled in. */
export interface InteriorSettings {
  readonly path: 'bent' | 'straight';
  readonly scaled: boolean;
  readonly contraction: number;
  readonly slopeShare: number;
  readonly centrality: number;
  readonly stepShare: number;
  readonly firstBend: number;
  readonly crossover: number;
  readonly patience: number;
}

/** These are the paper's: the cap on σ, β̂, the ratios of ‖H‖ that move β̂_k, and the limits of a search. */
const MOST_CENTRING = 0.5;
const LEAST_BEND = 0.01;
const [SLOW, FAST] = [0.9, 0.6];
const MOST_BACKTRACKS = 50;
const SHORTEST_STRAIGHT = 1e-12;
/** A cap on τ2, which is not in the paper. Without it (2.13) blocks every step from a nearly feasible start. */
const MOST_GAP_RATIO = 1e3;
/** After a crossover that failed, ‖H‖ must fall by this factor before the next. */
const RETRY = 0.01;
/** When this many have failed, ‖H‖ has lost all its digits, and falls only because x runs off. */
const MOST_CROSSOVERS = 8;

export class InteriorPoint {
  private readonly form: StandardForm;
  private readonly system: NewtonSystem;
  private readonly step: Vector;
  private w: Split;
  private h: Split;
  private trialW: Split;
  private trialH: Split;
  /** γτ1 and γτ2, of (2.12) and (2.13). */
  private leastShare = 0;
  private leastGap = 0;
  /** β̂_k. */
  private bend: number;

  /** The evaluator must stand at the start, with its Jacobian. */
  constructor(
    private readonly evaluator: Complementarity,
    private readonly crossover: Crossover,
    private readonly settings: InteriorSettings,
  ) {
    const form = (this.form = new StandardForm(
      evaluator,
      settings.scaled ? crossover.startUnits : new Units(evaluator),
    ));
    const system = (this.system = new NewtonSystem(evaluator.workspace, form.free, form.pairs));
    [this.w, this.h, this.trialW, this.trialH] = [system.split(), system.split(), system.split(), system.split()];
    this.step = evaluator.workspace.vector(this.w.all.length);
    this.bend = settings.firstBend;
  }

  /** True if it ends at a verified solution. */
  *run(): Task<boolean> {
    const { evaluator, crossover, settings } = this;
    const isWarm = crossover.startResidual <= (settings.scaled ? settings.crossover : 0);
    if (isWarm && (yield* crossover.run())) return true;
    if (!(yield* this.begin())) return yield* crossover.run();

    let target = settings.crossover * Math.sqrt(this.step.length);
    let [mark, idle] = [this.h.all.norm(), 0];
    for (let crossovers = 0; crossovers < MOST_CROSSOVERS;) {
      evaluator.monitor.checkIterations();
      const before = this.h.all.norm();
      if (!(yield* this.advance())) return yield* crossover.run();
      yield* optional(evaluator.completeIteration());
      const norm = this.h.all.norm();
      if (norm >= SLOW * before) this.bend = Math.min(1, 2 * this.bend);
      else if (norm <= FAST * before) this.bend = Math.max(LEAST_BEND, this.bend / 2);
      [mark, idle] = norm <= mark / 2 ? [norm, 0] : [mark, idle + 1];
      if (idle >= settings.patience) return yield* crossover.run();
      if (norm > target) continue;
      if (yield* crossover.run()) return true;
      target = RETRY * norm;
      crossovers++;
    }
    return false;
  }

  /** Goes to the interior point next to the start. False if F or its Jacobian is finite at none. */
  private *begin(): Task<boolean> {
    const { evaluator, form, settings } = this;
    for (let inset = 1; ; inset *= settings.contraction) {
      if (inset < Number.EPSILON) return false;
      if (!form.start(this.trialW.all, inset)) {
        this.measureTrial(evaluator.current.outputs);
        break;
      }
      if ((yield* this.evaluateTrial()) && (yield* this.moveEvaluator())) break;
    }
    this.acceptTrial();
    const { w, h } = this;
    if (form.pairs === 0) return true;
    const gap = w.s.dot(w.z);
    this.leastShare = (settings.centrality * least(h.z) * form.pairs) / gap;
    this.leastGap = settings.centrality * Math.min(gap / h.head.norm(), MOST_GAP_RATIO);
    return true;
  }

  private *advance(): Task<boolean> {
    const { system, settings, step, w, h, trialW, trialH } = this;
    const path = this.findPath();
    if (!path) return false;
    const merit = h.all.dot(h.all);
    for (let tries = 0, lambda = path.first; tries <= MOST_BACKTRACKS; tries++, lambda *= settings.contraction) {
      path.place(lambda, step);
      const slope = system.gradient.all.dot(step);
      if (!(merit + slope < merit)) return false;
      trialW.all.setCombination(1, w.all, 1, step);
      // (2.12) alone would let s_i and z_i turn negative together. Neither test needs F, which is not called outside.
      if (!(least(trialW.s) > 0 && least(trialW.z) > 0)) continue;
      trialH.z.setProducts(trialW.s, trialW.z);
      const gap = trialW.s.dot(trialW.z);
      if (least(trialH.z) < (this.leastShare * gap) / this.form.pairs || !(yield* this.evaluateTrial())) continue;
      const hasFallen = trialH.all.dot(trialH.all) <= merit + settings.slopeShare * slope; // (2.11)
      const keepsGap = gap >= this.leastGap * trialH.head.norm(); // (2.13)
      if (!hasFallen || !keepsGap || !(yield* this.moveEvaluator())) continue;
      this.acceptTrial();
      return true;
    }
    return false;
  }

  private findPath(): SearchPath | undefined {
    const { system, settings, w, h } = this;
    const sigma = Math.min(MOST_CENTRING, Math.sqrt(h.all.norm()));
    if (!system.solve(w, h, (sigma * w.s.dot(w.z)) / (this.form.pairs || 1))) return undefined;
    const root = system.centralLimit(w, this.leastShare);
    const limit = root >= 1 ? 1 : settings.stepShare * root;
    if (settings.path === 'bent') return bentPath(system, w, limit, this.bend, this.step);
    return limit < SHORTEST_STRAIGHT ? undefined : straightPath(system, limit);
  }

  /** False if F is not finite. */
  private *evaluateTrial(): Task<boolean> {
    const { evaluator } = this;
    this.form.locate(this.trialW.all, evaluator.trial.x);
    if (!Number.isFinite(evaluator.trial.x.maxNorm())) return false;
    this.measureTrial(yield* evaluator.evaluate(evaluator.trial));
    return evaluator.trial.value < Infinity;
  }

  private measureTrial(f: Vector): void {
    const { trialW, trialH } = this;
    this.form.evaluate(trialW.all, f, trialH.head);
    trialH.z.setProducts(trialW.s, trialW.z);
  }

  /** False, with nothing changed, if the Jacobian at the trial point is not finite. */
  private *moveEvaluator(): Task<boolean> {
    const isFinite = yield* this.evaluator.differentiate(this.evaluator.trial);
    if (isFinite) this.evaluator.acceptTrial();
    return isFinite;
  }

  private acceptTrial(): void {
    [this.w, this.h, this.trialW, this.trialH] = [this.trialW, this.trialH, this.w, this.h];
    this.form.differentiate(this.w.all, this.system.columns);
  }
}

function least({ values }: Vector): number {
  return values.reduce((smallest, entry) => Math.min(smallest, entry), Infinity);
}
