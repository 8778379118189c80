/**
 * Steps along the curve αs + √α·d, where s is a Newton direction and d one of negative curvature. Zhou and Sun, "A
 * nonmonotone second-order steplength method for unconstrained minimization".
 */
import type { Vector } from '../../../../bindings/arrays.js';
import { BunchParlett } from '../../../../bindings/dense/bunch-parlett.js';
import { emptyReport, type StepReport } from '../../../../bindings/steps/report.js';
import { number, readParameters, share } from '../../../api/input/parameters.js';
import type { Task } from '../../../run/task.js';
import { objectiveFrame } from '../frame.js';
import type { Context, Model, Step, StepPart } from '../parts.js';
import { ModelMatrix } from '../models/model-matrix.js';

/** The parameters of {@link descentPair}. */
export interface DescentPairParameters {
  /**
   * For s, pivots are raised to this multiple of nε times the largest, and to ε. The paper has 1, which can override
   * the true small pivot of a badly scaled problem. By default each is raised only to its own rounding error.
   */
  pivotFloor?: number;
  /**
   * A negative pivot within this fraction of the terms that cancelled in it is rounding, and gives no d. Default 1e-12;
   * the paper has 0.
   */
  curvatureTolerance?: number;
}

/** @internal */
export const pairReaders = {
  pivotFloor: number(undefined, 'a finite number from 0', (value) => value >= 0 && value < Infinity),
  curvatureTolerance: share(1e-12),
};

/**
 * The step s + d from a Bunch-Parlett factorization of the model, in O(n³) work per point: (2.5) to (2.10). What it
 * predicts is the decrease −α(gᵀs + ½dᵀBd) of the Armijo rule (2.4). Within a smaller radius the step is αs + √α·d.
 */
export function descentPair(parameters?: DescentPairParameters): StepPart {
  const { pivotFloor, curvatureTolerance } = readParameters('descentPair', parameters, pairReaders);
  return (context, model) => new DescentPair(context, model, pivotFloor, curvatureTolerance);
}

/** @internal */
export class DescentPair implements Step {
  private readonly dense: ModelMatrix;
  private readonly factors: BunchParlett;
  /** s and d. */
  private readonly newton: Vector;
  private readonly bend: Vector;
  private readonly report = emptyReport();
  /** −(gᵀs + ½dᵀBd). */
  private promise = NaN;
  /** α of the last `solve`. */
  private steplength = 1;

  constructor(
    private readonly context: Context,
    model: Model,
    private readonly pivotFloor: number | undefined,
    private readonly curvatureTolerance: number,
  ) {
    this.dense = new ModelMatrix(context, model);
    this.factors = new BunchParlett(objectiveFrame(context).evaluator.workspace, context.n);
    this.newton = context.vector();
    this.bend = context.vector();
  }

  *prepare(): Task<void> {
    const { dense, factors, newton, bend } = this;
    const { gradient } = this.context;
    yield* dense.refresh();
    factors.factor(dense.matrix);
    this.findNewtonDirection();
    const least = factors.negativeCurvature(this.curvatureTolerance, bend);
    bend.setScaled(gradient.dot(bend) > 0 ? -Math.sqrt(-least) : Math.sqrt(-least), bend);
    // (3.1): dᵀBd = −λ².
    this.promise = least ** 2 / 2 - gradient.dot(newton);
    this.report.negativeCurvature = least < 0;
  }

  solve(radius: number, step: Vector): StepReport {
    const { report, newton, promise } = this;
    this.steplength = 1;
    this.shorten(1, step);
    report.onBoundary = step.norm() > radius;
    if (report.onBoundary) {
      // The root of α‖s‖ + √α‖d‖ = radius, which keeps every shorter step within the radius too.
      const half = this.bend.norm() / 2;
      const divisor = half + Math.hypot(half, Math.sqrt(newton.norm()) * Math.sqrt(radius));
      this.steplength = radius > 0 ? (radius / divisor) ** 2 : 0;
      this.shorten(1, step);
    }
    report.length = step.norm();
    // A step that has overflowed is not one to try.
    report.predictedDecrease = report.length < Infinity ? this.steplength * promise : NaN;
    return report;
  }

  /** out ← the point of the curve at this factor times the last step's α: (2.2). */
  shorten(factor: number, out: Vector): void {
    const steplength = factor * this.steplength;
    out.setCombination(steplength, this.newton, Math.sqrt(steplength), this.bend);
  }

  /** (2.8). */
  private findNewtonDirection(): void {
    const { factors, newton, pivotFloor } = this;
    const { gradient, n } = this.context;
    const { EPSILON, MIN_VALUE } = Number;
    const largest = factors.pivots.maxNorm();
    if (pivotFloor === undefined) {
      // The paper's absolute ε would override every pivot once f has fallen far enough. This floor falls with f.
      const floor = EPSILON * Math.max(gradient.norm(), EPSILON * largest) || MIN_VALUE;
      factors.solveDefinite(gradient, floor, n * EPSILON, newton);
    } else {
      factors.solveDefinite(gradient, EPSILON * Math.max(pivotFloor * n * largest, 1), 0, newton);
    }
    newton.setScaled(-1, newton);
  }
}
