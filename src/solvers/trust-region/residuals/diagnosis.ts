/** The outputs of section 3 of Bellavia, Macconi and Morini, "STRSCNE: A Scaled Trust-Region Solver for Constrained Nonlinear Equations". */
import { Svd } from '../../../../bindings/dense/svd.js';
import { withWorkspace } from '../../../../bindings/workspace.js';
import type { RootDiagnostics, RootFailure, RootIteration } from '../../../api/types/diagnostics.js';
import type { Iterate } from '../../../problem/iterate.js';
import type { Residuals } from '../../../problem/residuals.js';
import type { Status } from '../../../api/types/common.js';
import type { InteriorDoglegStep } from './interior-dogleg.js';

/**
 * A variable has no effect if moving it by its own size changes ‖F‖ by less than this share. The paper's threshold is
 * absolute. A minimum is located to √ε at best, and this leaves room for its conditioning.
 */
const NO_EFFECT = 1e-5;
/** The Jacobian also serves a point this near, relative to the variables, such as a sample of its differences. */
const SAME_POINT = 1e-7;

export class Diagnosis {
  private readonly history: RootIteration[] = [];
  private reductions = 0;
  private reductionsInAll = 0;
  private lastNorm = NaN;
  private lastIteration = 0;

  constructor(
    private readonly evaluator: Residuals,
    private readonly step: InteriorDoglegStep,
  ) {}

  /** Called at a start or a restart. */
  begin(): void {
    this.lastNorm = this.evaluator.current.outputs.norm();
    this.lastIteration = this.evaluator.monitor.iterations;
  }

  noteRejection(): void {
    this.reductions++;
    this.reductionsInAll++;
  }

  /** Records the last accepted step, unless that is done. */
  noteStep(): void {
    const { evaluator, step, lastNorm, lastIteration } = this;
    if (evaluator.monitor.iterations === lastIteration) return;
    this.begin();
    this.history.push({
      residualNorm: this.lastNorm,
      residualRatio: this.lastNorm / lastNorm,
      step: step.kind,
      stepBack: step.shortening,
      radiusReductions: this.reductions,
    });
    this.reductions = 0;
  }

  report(point: Iterate, status: Status, wantsSpectrum: boolean): RootDiagnostics {
    const { evaluator, history } = this;
    const report: RootDiagnostics = { history, radiusReductions: this.reductionsInAll };
    if (status !== 'converged') report.failure = status === 'stalled' ? this.causeOfStall() : (status as RootFailure);
    if (!this.isDifferentiated(point)) return report;
    const gradient = evaluator.current.gradient.values;
    report.gradient = gradient.slice();
    report.scaledGradientNorm = gradient.reduce((norm, slope, i) => {
      const room = evaluator.roomDownhill(i);
      return Math.hypot(norm, slope * (room < Infinity ? Math.sqrt(room) : 1));
    }, 0);
    return wantsSpectrum && evaluator.form === 'dense' ? { ...report, ...spectrum(evaluator) } : report;
  }

  /** The paper's failures 3 to 6. It ends a run by their tests; here they name the cause of a stall that was verified. */
  private causeOfStall(): RootFailure {
    const { evaluator } = this;
    const { gradient, value } = evaluator.current;
    const matters = (i: number, way: number): boolean => Math.abs(gradient.values[i]) * way > NO_EFFECT * 2 * value;
    const sloping = Array.from(gradient.values.keys()).filter((i) => matters(i, evaluator.size(i)));
    if (sloping.length === 0) return 'local-minimum';
    if (!sloping.some((i) => matters(i, evaluator.roomDownhill(i)))) return 'blocked-by-bounds';
    return this.step.report.onBoundary ? 'small-radius' : 'no-progress';
  }

  private isDifferentiated(point: Iterate): boolean {
    const { evaluator } = this;
    const { current, hasJacobian, tolerance } = evaluator;
    const near = Math.max(tolerance, SAME_POINT);
    return hasJacobian && point.x.values.every((x, i) => Math.abs(x - current.x.values[i]) <= near * evaluator.size(i));
  }
}

/** The singular values are those of J as it stands. The rank is that of J by relative changes, which is free of their units. */
function spectrum(evaluator: Residuals): { singularValues: Float64Array; rank: number } {
  const { m, n, current, rankTolerance } = evaluator;
  return withWorkspace((workspace) => {
    const copy = workspace.matrix(n, m);
    const svd = new Svd(workspace, n, m);
    copy.values.set(evaluator.jacobian.values);
    svd.factor(copy);
    const singularValues = svd.values.values.slice();
    for (let j = 0; j < n; j++) copy.row(j).setScaled(evaluator.size(j), copy.row(j));
    svd.factor(copy);
    const least = Math.max(rankTolerance * svd.values.values[0], NO_EFFECT * current.outputs.norm());
    return { singularValues, rank: svd.values.values.filter((value) => value > least).length };
  });
}
