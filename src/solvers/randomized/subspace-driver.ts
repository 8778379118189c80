/**
 * Algorithm 2 of Kimiaei and Neumaier. `allowance` is their δ, `reference` f_nm, and `factor` λ, with which the radius
 * is λ√f_nm (11).
 */
import type { Solver, Turn } from '../../problem/method.js';
import type { Residuals } from '../../problem/residuals.js';
import { OUT_OF_BUDGET, type Outcome } from '../../run/outcome.js';
import { Random } from '../../run/random.js';
import { optional, type Task } from '../../run/task.js';
import { Ending } from './ending.js';
import { PointStore } from './point-store.js';
import { Subspace } from './subspace.js';

/** λ_0, λ_lo, λ_hi, γ_init, γ_lo and Δ_min of section 3.2. */
const FIRST_FACTOR = 1;
const LEAST_FACTOR = 1e-4;
const LARGEST_FACTOR = 1e5;
const FIRST_ALLOWANCE = 1e-8;
const LEAST_ALLOWANCE = 1e-30;
const LEAST_RADIUS = 1e-6;
/**
 * The Broyden-like point has no region, and where stored residuals differ only by rounding it lies arbitrarily far
 * away. The scaled form lets it move each variable by at most this many times its size.
 */
const LONGEST_COMBINATION = 1;

export interface SubspaceSettings {
  readonly seed: number;
  readonly subspaceSize: number;
  readonly memory: number;
  readonly threshold: number;
  readonly shrink: number;
  readonly growth: number;
  readonly firstRadius: number;
  readonly allowanceFactor: number;
  readonly reference: 'capped' | 'uncapped' | 'monotone';
  readonly combination: 'residuals' | 'published' | 'none';
  readonly scaled: boolean;
}

export class SubspaceDriver implements Solver {
  private readonly subspace: Subspace;
  private readonly store: PointStore;
  private readonly ending: Ending;
  private allowance = NaN;
  private reference = NaN;
  private factor = NaN;
  private radius = NaN;

  constructor(
    readonly name: string,
    private readonly evaluator: Residuals,
    private readonly settings: SubspaceSettings,
  ) {
    const { workspace, m, n } = evaluator;
    const { subspaceSize, seed, scaled, memory, combination } = settings;
    this.subspace = new Subspace(evaluator, Math.min(subspaceSize, n), new Random(seed), scaled);
    this.store = new PointStore(workspace, m, n, memory, combination === 'published');
    this.ending = new Ending(evaluator);
  }

  *descend({ budget }: Turn): Task<Outcome> {
    const { evaluator, subspace } = this;
    this.ending.reset();
    if (subspace.needsJacobian && Number.isNaN(evaluator.current.optimality)) yield* evaluator.differentiateStart();
    this.reset();
    for (;;) {
      yield* subspace.draw();
      // A small gradient on one set proves nothing, so only whole sweeps are reviewed.
      const verdict = subspace.endsSweep && (yield* this.ending.review(subspace.sweepStep, subspace.sweepDecrease));
      if (verdict === 'renewed') this.reset();
      else if (verdict) return verdict;
      else if (budget.isSpent) return OUT_OF_BUDGET;
      else yield* this.searchSubspace();
    }
  }

  private reset(): void {
    const { store, settings } = this;
    const { current } = this.evaluator;
    store.clear();
    store.add(current);
    this.allowance = FIRST_ALLOWANCE * current.value;
    this.reference = current.value;
    this.factor = FIRST_FACTOR;
    this.radius = settings.firstRadius * (settings.scaled ? Math.sqrt(current.value) : 1);
  }

  /** Makes trials until one is accepted, or the set has nothing more to offer. */
  private *searchSubspace(): Task<void> {
    const { evaluator, settings } = this;
    for (;;) {
      const { trial, current } = evaluator;
      const { predictedDecrease, length } = this.subspace.propose(this.radius);
      if (!(predictedDecrease > 0)) return;
      evaluator.monitor.checkIterations();
      yield* evaluator.evaluate(trial);
      const noise = evaluator.noise(current);
      // (13), with the rounding error of f on both sides.
      const isGood = this.reference - trial.value + noise >= settings.threshold * (predictedDecrease + noise);
      const isAccepted = (isGood || (yield* this.tryCombination())) && (yield* this.accept());
      const isSpent = !isAccepted && (predictedDecrease <= noise || this.radius <= this.leastRadius);

      if (isSpent || (isAccepted && isGood)) {
        this.factor = Math.min(LARGEST_FACTOR, Math.max(settings.growth * this.factor, LEAST_FACTOR));
      } else if (!isAccepted) {
        // The paper's radius may stay above a rejected step for long, and repeat the trial.
        if (settings.scaled) this.factor = Math.min(this.factor, length / Math.sqrt(this.reference));
        this.factor *= settings.shrink;
      }
      this.updateReference(current.value, trial.value);
      if (isAccepted || isSpent) return;
    }
  }

  /** Algorithm 1. It makes the Broyden-like point the trial. */
  private *tryCombination(): Task<boolean> {
    const { evaluator, store } = this;
    if (store.count < 2 || this.settings.combination === 'none') return false;
    store.combine(evaluator.trial.x);
    const { probe, trial, current } = evaluator;
    probe.x.setCombination(1, trial.x, -1, current.x);
    const longest = this.settings.scaled ? LONGEST_COMBINATION : Number.MAX_VALUE;
    if (!(probe.x.sizeRelativeTo(current.x, evaluator.typical) <= longest)) return false;
    yield* evaluator.evaluate(evaluator.trial);
    return evaluator.trial.value <= this.reference;
  }

  private *accept(): Task<boolean> {
    const { evaluator } = this;
    if (this.subspace.needsJacobian && !(yield* evaluator.differentiate(evaluator.trial))) return false;
    evaluator.acceptTrial();
    this.store.add(evaluator.current);
    yield* optional(evaluator.completeIteration());
    return true;
  }

  private get leastRadius(): number {
    return this.settings.scaled ? 0 : LEAST_RADIUS;
  }

  /** (9)-(11). Without the cap at f_max each accepted rise multiplies δ again, and f can climb above its start. */
  private updateReference(before: number, tried: number): void {
    const { allowanceFactor, reference } = this.settings;
    const { largest } = this.store;
    if (tried < before) this.allowance = (before - tried) / allowanceFactor;
    else if (tried < Infinity) {
      this.allowance = Math.max(allowanceFactor * this.allowance, LEAST_ALLOWANCE * (tried + largest));
    }
    const raised = this.evaluator.current.value + (reference === 'monotone' ? 0 : this.allowance);
    this.reference = Math.min(raised, reference === 'uncapped' ? Number.MAX_VALUE : largest);
    this.radius = Math.max(this.factor * Math.sqrt(this.reference), this.leastRadius);
  }
}
