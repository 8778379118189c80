import type { Vector } from '../arrays.js';

/**
 * What a solver says of its step s. Each solver owns one report and refills it.
 * Input that is not finite gives a zero step and a `predictedDecrease` of NaN.
 */
export interface StepReport {
  /** In the norm of the region. */
  length: number;
  /** −(gᵀs + ½sᵀBs). */
  predictedDecrease: number;
  /** Whether the radius limited the step. */
  onBoundary: boolean;
  /** Whether the solver met a direction in which the model curves downward. */
  negativeCurvature: boolean;
  /** The multiplier λ of the region where the solver has one, else 0. */
  multiplier: number;
}

/** @internal The entries that a report takes at the head of a kernel's state: see assembly/steps/report.ts. */
export const REPORT_ENTRIES = 5;

/** @internal */
export function emptyReport(): StepReport {
  return { length: 0, predictedDecrease: 0, onBoundary: false, negativeCurvature: false, multiplier: 0 };
}

/** @internal Refills `report` from the head of a kernel's state. */
export function readReport({ values }: Vector, report: StepReport): StepReport {
  report.length = values[0];
  report.predictedDecrease = values[1];
  report.onBoundary = values[2] !== 0;
  report.negativeCurvature = values[3] !== 0;
  report.multiplier = values[4];
  return report;
}
