// Stands between any solver and a system, so that all are counted, cut off and judged alike.
import type { Point } from '../../test/problems/problem.js';
import { Cutoff } from '../methods/meter.js';
import type { Case } from './cases.js';

/** A point is a root if ‖F‖, in the system's own units, is at most this. */
export const ACCURACY = 1e-6;
/** A run may cost as much as this many Jacobians by differences. */
export const BUDGET = 1000;

export interface Run {
  readonly status: string;
  /** ‖F‖ at the point that the solver returned, or else at the best one that it tried. */
  readonly norm: number;
  readonly isSolved: boolean;
  readonly evaluations: number;
  /** The evaluations up to the first at a root. */
  readonly toAccuracy?: number;
}

export const isFalseSuccess = ({ status, isSolved }: Run): boolean => status === 'converged' && !isSolved;

export const isUnclaimedRoot = ({ status, isSolved }: Run): boolean => status !== 'converged' && isSolved;

export class Judge {
  private evaluations = 0;
  private leastNorm = Infinity;
  private toAccuracy: number | undefined;

  /** @param endsAtRoot - For a solver that was told never to stop by itself. */
  constructor(
    private readonly system: Case,
    private readonly endsAtRoot = false,
  ) {}

  readonly residuals = (x: Point): number[] => {
    const { start, residuals, unit } = this.system;
    if (this.evaluations >= BUDGET * (start.length + 1) || (this.endsAtRoot && this.toAccuracy)) {
      throw new Cutoff('budget');
    }
    this.evaluations++;
    const values = residuals(x);
    const norm = this.normAt(x, values);
    this.leastNorm = Math.min(this.leastNorm, norm);
    if (norm <= ACCURACY) this.toAccuracy ??= this.evaluations;
    return values.map((value) => unit * value);
  };

  verdict(status: string, x: Point = []): Run {
    const norm = x.length > 0 ? this.normAt(x, this.system.residuals(x)) : this.leastNorm;
    return { status, norm, isSolved: norm <= ACCURACY, evaluations: this.evaluations, toAccuracy: this.toAccuracy };
  }

  /** Infinite outside the bounds, and in place of NaN. */
  private normAt(x: Point, values: number[]): number {
    const { lower, upper } = this.system;
    const norm = Math.hypot(...values);
    const isOutside = lower?.some((bound, i) => x[i] < bound) || upper?.some((bound, i) => x[i] > bound);
    return isOutside || Number.isNaN(norm) ? Infinity : norm;
  }
}
