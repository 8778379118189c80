import type { Vector } from '../../../bindings/arrays.js';
import type { StepReport } from '../../../bindings/steps/report.js';
import { describe } from '../../api/input/describe.js';
import type { Trial } from './parts.js';

/** The record of a trial, which the loop writes and the parts read. */
export class TrialRecord implements Trial {
  length = NaN;
  predictedDecrease = NaN;
  onBoundary = false;
  negativeCurvature = false;
  multiplier = NaN;
  radius = NaN;
  slope = NaN;
  value = NaN;
  reference = NaN;
  decrease = NaN;
  noise = NaN;
  ratio = NaN;
  referenceRatio = NaN;
  accepted = false;
  rescued = false;
  taken = 1;
  private before = NaN;

  constructor(readonly step: Vector) {}

  recordStep(report: StepReport, radius: number, gradient: Vector): void {
    if (typeof report?.predictedDecrease !== 'number' || typeof report.length !== 'number') {
      throw new TypeError(
        `A step must return a report with length and predictedDecrease, but returned ${describe(report)}`,
      );
    }
    this.length = report.length;
    this.predictedDecrease = report.predictedDecrease;
    this.onBoundary = report.onBoundary;
    this.negativeCurvature = report.negativeCurvature;
    this.multiplier = report.multiplier;
    this.radius = radius;
    this.slope = gradient.dot(this.step);
  }

  /** Takes what is known at the point that the step leaves. */
  begin(value: number, reference: number, noise: number): void {
    this.before = value;
    this.reference = reference;
    this.noise = noise;
    this.accepted = this.rescued = false;
    this.taken = 1;
  }

  /**
   * The noise is added to both sides of the ratios, so that a step too small for f to judge is trusted to the model.
   * Conn, Gould and Toint, Trust-Region Methods, section 17.4.2.
   */
  recordValue(value: number): void {
    const { noise, predictedDecrease } = this;
    this.value = value;
    this.decrease = this.before - value;
    this.ratio = (this.decrease + noise) / (predictedDecrease + noise);
    this.referenceRatio = (this.reference - value + noise) / (predictedDecrease + noise);
  }

  /** Rejects a trial at which the gradient is not finite. */
  invalidate(): void {
    this.accepted = this.rescued = false;
    this.recordValue(Infinity);
  }
}
