/**
 * The step of Lin and Moré, "Newton's method for large bound-constrained optimization problems", for the model
 * ψ(s) = gᵀs + ½sᵀBs. A Cauchy step along the projected gradient chooses a face of the box. Each minor iteration then
 * minimizes ψ on the face, and searches along the projection of that direction, which may reach many bounds at once.
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { Box } from '../../../../bindings/steps/box.js';
import { emptyReport, type StepReport } from '../../../../bindings/steps/report.js';
import type { Objective } from '../../../problem/objective.js';
import { readListener } from '../../../api/input/checks.js';
import { choice, count, flag, fraction, readParameters } from '../../../api/input/parameters.js';
import { optional, perform, type Task } from '../../../run/task.js';
import { type Frame, objectiveFrame } from '../frame.js';
import type { Model, Step, StepPart, Trial } from '../parts.js';
import { type Face, faceOf } from './faces.js';
import { ProjectedSweeps } from './projected-sweeps.js';
import { forcingTerm } from './steihaug.js';

/** The parameters of {@link projectedStep}. */
export interface ProjectedStepParameters {
  /** ξ: a face is solved until its gradient is this fraction of g. By default 0.1 at first, and less as g vanishes. */
  tolerance?: number;
  /** Whether a sparse Hessian is preconditioned by its incomplete Cholesky factor. Default true. */
  preconditioned?: boolean;
  /** p: how many more entries than the Hessian each column of that factor may have. Default 5. */
  fill?: number;
  /** Whether, with a sparse Hessian, sweeps of over-relaxation free more variables than the Cauchy step. Default true. */
  sweeps?: boolean;
  /** Whether the search along a face's direction bends at the bounds, or ends at the first. Default `'projected'`. */
  search?: 'projected' | 'line';
  /** Whether the whole step is kept within the radius. By default each minor iteration has the radius to itself. */
  withinRadius?: boolean;
  /** Is told the work of each subproblem. */
  onStep?: (diagnostics: ProjectedStepDiagnostics) => void;
}

/** The work of one subproblem, as `onStep` gets it. */
export interface ProjectedStepDiagnostics {
  /** How often the model was minimized on the free variables. */
  minorIterations: number;
  /** Steps of conjugate gradients. */
  innerIterations: number;
}

/** μ0: the fraction of the first-order decrease that both searches ask for. */
const SUFFICIENT = 0.01;
/** The factors of the two searches, as in the authors' code. */
const CAUCHY_FACTOR = 10;
const SEARCH_FACTOR = 0.5;
/** The fraction of the way to a bound that a step takes after f was not finite on one. */
const WARY_SHARE = 0.9;

/** @internal All but `tolerance`, which a method calls `stepTolerance`. */
export const projectedStepReaders = {
  preconditioned: /* @__PURE__ */ flag(true),
  fill: /* @__PURE__ */ count(5),
  sweeps: /* @__PURE__ */ flag(true),
  search: /* @__PURE__ */ choice('projected', 'line'),
  withinRadius: /* @__PURE__ */ flag(false),
  onStep: readListener,
};

type Rules = { [Name in keyof typeof projectedStepReaders]: ReturnType<(typeof projectedStepReaders)[Name]> } & {
  tolerance: number | undefined;
};

/** Projected searches, for any model. A method with this step takes bounds. */
export function projectedStep(parameters?: ProjectedStepParameters): StepPart {
  return projectedStepBy(
    readParameters('projectedStep', parameters, { tolerance: fraction(undefined), ...projectedStepReaders }),
  );
}

/** @internal */
export function projectedStepBy(rules: Rules): StepPart {
  return (context, model) => new ProjectedStep(objectiveFrame(context), model, rules);
}

class ProjectedStep implements Step {
  readonly keepsBounds = true;
  private readonly report = emptyReport();
  private readonly face: Face;
  private readonly sweeps: ProjectedSweeps | undefined;
  /** The box of the steps. */
  private readonly box: Box;
  /** 1 for each variable of the face, else 0. */
  private readonly free: Vector;
  /** The gradient of ψ at the step so far. */
  private readonly slope: Vector;
  private readonly direction: Vector;
  /** A step to try, its change from the step so far, and B times that. */
  private readonly candidate: Vector;
  private readonly change: Vector;
  private readonly product: Vector;
  /** α: the multiple of −g in the last Cauchy step, where the next search begins. */
  private multiple = 1;
  /** For how many more points the steps stop short of the bounds, and for how many they last did. */
  private waryFor = 0;
  private waryPeriod = 1;

  constructor(
    private readonly frame: Frame<Objective>,
    private readonly model: Model,
    private readonly rules: Rules,
  ) {
    this.box = new Box(frame.evaluator.workspace, frame.n);
    this.free = frame.vector();
    this.slope = frame.vector();
    this.direction = frame.vector();
    this.candidate = frame.vector();
    this.change = frame.vector();
    this.product = frame.vector();
    this.face = faceOf(frame, model, this.free, rules.preconditioned ? rules.fill : undefined);
    if (rules.sweeps && model.sparse)
      this.sweeps = new ProjectedSweeps(model.sparse, this.box, this.candidate, this.product);
  }

  prepare(): void {
    const { evaluator, scale } = this.frame;
    this.box.setSteps(evaluator.box, evaluator.current.x, scale);
    if (this.waryFor-- <= 0) return;
    this.box.lower.setScaled(WARY_SHARE, this.box.lower);
    this.box.upper.setScaled(WARY_SHARE, this.box.upper);
  }

  /**
   * f may be singular on a bound, as x·log x is, and a smaller radius does not keep a nearby variable off it. So steps
   * stop short of the bounds for a while, and for longer each time.
   */
  observe(trial: Trial): void {
    const { box, free, change } = this;
    if (trial.value < Infinity || this.waryFor >= 0) return;
    change.fill(0);
    if (box.markInterior(trial.step, free) >= box.markInterior(change, free)) return;
    this.waryFor = this.waryPeriod *= 2;
    this.prepare();
  }

  *solve(radius: number, step: Vector): Task<StepReport> {
    const { frame, box, face, free, slope, direction, change, report, rules } = this;
    const { gradient, n } = frame;
    const work = { minorIterations: 0, innerIterations: 0 };
    report.onBoundary = report.negativeCurvature = false;
    yield* this.takeCauchyStep(radius, step);
    this.sweeps?.improve(gradient, radius, step, slope);

    for (let size = box.markInterior(step, free); size > 0;) {
      change.setProducts(gradient, free);
      const norm = change.norm();
      const tolerance = norm * (rules.tolerance ?? forcingTerm(norm / Math.sqrt(n)));
      change.setProducts(slope, free);
      const { onBoundary, negativeCurvature } = yield* perform(face.solve(change, radius, tolerance, direction));
      work.minorIterations++;
      work.innerIterations += face.products;
      const longest = rules.withinRadius ? shareWithin(step, direction, radius) : 1;
      yield* this.searchFace(longest, step);
      report.negativeCurvature ||= negativeCurvature;
      report.onBoundary = onBoundary || longest < 1;

      change.setProducts(slope, free);
      if (report.onBoundary || !(change.norm() > tolerance)) break;
      const before = size;
      size = box.markInterior(step, free);
      if (size === before) break;
    }
    rules.onStep?.(work);
    report.length = step.norm();
    report.predictedDecrease = -(gradient.dot(step) + slope.dot(step)) / 2;
    return report;
  }

  /** Takes the longest step P(−αg) that meets (2.4), among the last α times the powers of ten. */
  private *takeCauchyStep(radius: number, step: Vector): Task<void> {
    const { box, slope, direction, candidate, product } = this;
    const { gradient } = this.frame;
    direction.setScaled(-1, gradient);
    step.fill(0);
    slope.copyFrom(gradient);
    const last = box.breakpoint('last', step, direction);
    if (last === 0) return;

    let accepted = 0;
    for (let multiple = this.multiple, isShrinking = false; multiple > 0 && multiple < Infinity;) {
      box.move(step, multiple, direction, candidate);
      if (candidate.norm() <= radius && (yield* this.decreasesEnough(candidate, gradient))) {
        accepted = multiple;
        slope.setCombination(1, gradient, 1, product);
        if (isShrinking || multiple > last) break;
      } else if (accepted > 0) break;
      else isShrinking = true;
      multiple = isShrinking ? multiple / CAUCHY_FACTOR : multiple * CAUCHY_FACTOR;
    }
    this.multiple = accepted || 1;
    box.move(step, accepted, direction, step);
  }

  /** Adds P(step + β·direction) − step for the first β that meets (4.4). Up to the first bound every β does. */
  private *searchFace(longest: number, step: Vector): Task<void> {
    const { box, slope, direction, candidate, change, product } = this;
    const safe = Math.min(box.breakpoint('first', step, direction), longest);
    let share = this.rules.search === 'line' ? safe : longest;
    for (; ; share = Math.max(SEARCH_FACTOR * share, safe)) {
      box.move(step, share, direction, candidate);
      change.setCombination(1, candidate, -1, step);
      if ((yield* this.decreasesEnough(change, slope)) || !(share > safe)) break;
    }
    step.copyFrom(candidate);
    slope.addScaled(1, product);
  }

  /** Leaves Bd in `product`. A product that is not finite counts as zero, which leaves the model linear. */
  private *decreasesEnough(d: Vector, slope: Vector): Task<boolean> {
    const { product } = this;
    yield* optional(this.model.multiply(d, product));
    const curvature = d.dot(product);
    if (Number.isFinite(curvature)) return curvature / 2 <= (SUFFICIENT - 1) * slope.dot(d);
    product.fill(0);
    return true;
  }
}

/** The largest β ≤ 1 with ‖step + β·direction‖ ≤ radius. Projection only shortens the sum. */
function shareWithin(step: Vector, direction: Vector, radius: number): number {
  const length = direction.norm();
  const along = step.dot(direction) / length;
  const gap = Math.max(radius ** 2 - step.dot(step), 0);
  return length > 0 ? Math.min((Math.sqrt(along ** 2 + gap) - along) / length, 1) : 1;
}
