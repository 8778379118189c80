import { fill } from '../vector';

/** What a solver says of its step: the first 5 entries of its state. The flags are 0 or 1. */
@unmanaged
export class Report {
  length: f64;
  /** −(gᵀs + ½sᵀBs). */
  predictedDecrease: f64;
  onBoundary: f64;
  negativeCurvature: f64;
  multiplier: f64;

  /** Sets the step to zero, and the report to match. */
  clear(n: i32, step: usize): void {
    fill(n, 0, step);
    fill(5, 0, changetype<usize>(this));
  }

  /** The answer to input that is not finite. A predicted decrease of zero would pass for convergence. */
  refuse(n: i32, step: usize): void {
    this.clear(n, step);
    this.predictedDecrease = NaN;
  }
}
