/**
 * The loop of `regularizedNewton`, on q(x) = ½‖Ax − b‖². Equation numbers are those of Bellavia, Gondzio and Morini.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { InteriorScaling, largerEntries } from '../../../bindings/steps/interior-newton.js';
import { InteriorStep, type InteriorStepRule } from './interior-step.js';
import type { NnlsSolver } from './method.js';
import { AugmentedSystem, directSystem, type NewtonSystem, normalSystem } from './newton-systems.js';
import type { NnlsProblem } from './problem.js';
import { ShiftedGram } from './shifted-gram.js';

/** η = max(500ε, min(0.1, 0.01·‖WDg‖)), as in section 5. A vanishing δ falls with the same multiple of ‖WDg‖. */
const LEAST_FORCING = 500 * Number.EPSILON;
const MOST_FORCING = 0.1;
const FORCING_RATE = 0.01;
/** A vanishing δ stays above the rounding error of AᵀA, so that dependent columns can be factored. */
const VANISHED = 1e-12;
/** Inner iterations need not go below this fraction of `stopTolerance`. */
const INNER_FLOOR = 0.1;
/**
 * The unit where b and the columns have lengths near 1. The paper's problems with unit columns have ‖b‖ in the
 * thousands. With a unit near ‖b‖, (2.6) frees variables that belong on their bound, and the projection spoils the
 * steps.
 */
const UNIT = 1e-4;
/** Active variables fall quadratically, and would underflow. */
const SMALLEST_ENTRY = 1e-150;
/** The run ends after this many steps in a row that give no new minimum of ‖r‖ or ‖Dg‖. */
const PATIENCE = 10;

export interface InteriorNewtonRule extends InteriorStepRule {
  readonly solver: 'direct' | 'normalCg' | 'augmentedCg';
  readonly regularization: 'vanishing' | 'bounded' | 'none';
  readonly leastRegularization: number;
  readonly largestRegularization: number;
  readonly freezing: boolean;
  readonly partitionThreshold: number;
  readonly mostInnerIterations: number;
  readonly scaled: boolean;
  readonly stop: 'optimality' | 'gradient' | 'progress';
  readonly stopTolerance: number;
}

export class InteriorNewton implements NnlsSolver {
  private readonly scaling: InteriorScaling;
  private readonly factor: ShiftedGram;
  private readonly system: NewtonSystem;
  private readonly safeguard: InteriorStep;
  private readonly newton: Vector;
  private readonly step: Vector;
  private readonly work: Vector;
  /** The size of x and g that stands for the paper's 1: in its start, in (2.2), (2.6) and (2.15), and in η. */
  private readonly unit: number;
  private innerIterations = 0;
  private freeTotal = 0;

  constructor(
    readonly name: string,
    private readonly problem: NnlsProblem,
    private readonly rule: InteriorNewtonRule,
  ) {
    const { workspace, n } = problem;
    this.unit = rule.scaled ? UNIT : 1;
    const scaling = (this.scaling = new InteriorScaling(workspace, n));
    const factor = (this.factor = new ShiftedGram(problem));
    const setting = { problem, scaling, factor, mostInnerIterations: rule.mostInnerIterations };
    if (rule.solver === 'augmentedCg') this.system = new AugmentedSystem(setting, rule.freezing);
    else this.system = rule.solver === 'direct' ? directSystem(setting) : normalSystem(setting);
    this.safeguard = new InteriorStep(problem, scaling, rule);
    [this.newton, this.step, this.work] = [n, n, n].map((length) => workspace.vector(length));
  }

  run(): void {
    const { problem, scaling, rule, work } = this;
    if (rule.stop === 'optimality' && problem.isOptimal()) return;
    problem.x.fill(this.unit);
    let [earlier, lowest, flattest] = [Infinity, Infinity, Infinity];
    for (let idle = 0; idle < PATIENCE; idle++) {
      problem.evaluate();
      scaling.update(problem.x, problem.gradient, this.unit, rule.partitionThreshold);
      work.setProducts(scaling.distances, problem.gradient);
      const [value, slope] = [problem.residuals.norm() ** 2 / 2, work.norm()];
      if (value < lowest || slope < flattest) idle = -1;
      [lowest, flattest] = [Math.min(lowest, value), Math.min(flattest, slope)];
      if (this.isFinished(slope, earlier, value)) break;
      earlier = value;
      problem.beginIteration();
      if (!this.advance()) break;
      problem.endIteration();
    }
    this.settleOnBounds();
  }

  details(): object {
    const { innerIterations, factor, safeguard } = this;
    const meanFree = this.freeTotal / Math.max(this.problem.monitor.iterations, 1);
    return {
      diagnostics: {
        innerIterations,
        factorizations: factor.factorizations,
        cauchySteps: safeguard.mixtures,
        meanFree,
      },
    };
  }

  private advance(): boolean {
    const { scaling, rule, newton, step, work, unit } = this;
    const { x } = this.problem;
    const rate = (FORCING_RATE * scaling.size) / unit;
    // Theorem 3.1 needs δ = O(‖WDg‖). The bounded δ of (5.2) makes the convergence linear.
    const most = { vanishing: Math.max(VANISHED, rate), bounded: Infinity, none: 0 }[rule.regularization];
    scaling.regularize(rule.leastRegularization, Math.min(most, rule.largestRegularization));
    const forcing = Math.max(LEAST_FORCING, Math.min(MOST_FORCING, rate));
    const floor = rule.stop === 'optimality' ? 0 : INNER_FLOOR * rule.stopTolerance;
    this.innerIterations += this.system.solve(Math.max(forcing * scaling.size, floor), newton);
    if (!this.safeguard.find(newton, unit, step)) return false;
    this.freeTotal += scaling.freeCount;
    x.addScaled(1, step);
    work.fill(SMALLEST_ENTRY);
    largerEntries(1, x, 1, work, x);
    return true;
  }

  /** `slope` is ‖Dg‖, and the other two are q before and after the last step. */
  private isFinished(slope: number, earlier: number, value: number): boolean {
    const { problem, work } = this;
    const { x, gradient } = problem;
    const { stop, stopTolerance: tolerance } = this.rule;
    if (stop === 'optimality') return problem.isOptimal();
    if (slope <= tolerance) return true;
    // This is P(x − g) − x. The paper prints P(x + g), with which a run can fail to stop at the optimum.
    largerEntries(-1, gradient, -1, x, work);
    return (
      stop === 'progress' &&
      earlier - value < tolerance * (1 + earlier) &&
      this.step.norm() <= Math.sqrt(tolerance) * (1 + x.norm()) &&
      work.norm() < Math.cbrt(tolerance) * (1 + gradient.norm())
    );
  }

  /**
   * Gives exact zeros to the variables that a coordinate step would take to zero, or nearly, if that point is optimal.
   */
  private settleOnBounds(): void {
    const { problem } = this;
    const [x, g, norms] = [problem.x.values.slice(), problem.gradient.values.slice(), problem.norms.values];
    for (const margin of [problem.tolerance * problem.b.norm(), problem.negligible]) {
      problem.x.values.set(x.map((entry, j) => ((entry * norms[j] - margin) * norms[j] <= g[j] ? 0 : entry)));
      if (problem.isOptimal()) return;
    }
    problem.x.values.set(x);
  }
}
