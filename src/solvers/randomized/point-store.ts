/** The accepted points that LMLS remembers, and the Broyden-like point (21)-(24) that it makes of them. */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { LevenbergMarquardtSolver } from '../../../bindings/steps/levenberg-marquardt.js';
import type { Workspace } from '../../../bindings/workspace.js';
import type { Iterate } from '../../problem/iterate.js';

/** Differences of residuals that are this near to dependent would only magnify their own curvature and rounding. */
const RANK_TOLERANCE = 1e-10;

export class PointStore {
  private readonly values: number[] = [];
  private readonly points: Matrix;
  /** Row k is column k of the paper's B. */
  private readonly images: Matrix;
  private readonly differences: Matrix;
  private readonly solver: LevenbergMarquardtSolver;
  private readonly ones: Vector;
  private readonly weights: Vector;
  private readonly offset: Vector;

  /** @param isPrinted - Whether B holds the points in place of their residuals, and z is normalized as printed. */
  constructor(
    workspace: Workspace,
    m: number,
    n: number,
    private readonly capacity: number,
    private readonly isPrinted: boolean,
  ) {
    this.points = workspace.matrix(capacity, n);
    this.images = isPrinted ? this.points : workspace.matrix(capacity, m);
    this.differences = workspace.matrix(capacity, this.images.columns);
    this.solver = new LevenbergMarquardtSolver(workspace, this.images.columns, capacity);
    this.ones = workspace.vector(capacity);
    this.weights = workspace.vector(capacity);
    this.offset = workspace.vector(n);
  }

  get count(): number {
    return this.values.length;
  }

  /** f_max of (8). */
  get largest(): number {
    return this.values.reduce((largest, value) => Math.max(largest, value));
  }

  clear(): void {
    this.values.length = 0;
  }

  /** A full store gives up its worst point. */
  add({ x, outputs, value }: Pick<Iterate, 'x' | 'outputs' | 'value'>): void {
    const k = this.count < this.capacity ? this.count : this.values.indexOf(this.largest);
    this.values[k] = value;
    this.points.row(k).copyFrom(x);
    if (!this.isPrinted) this.images.row(k).copyFrom(outputs);
  }

  /**
   * out ← Xz for the z that minimizes ‖Bz‖ with Σz = 1. B is often rank-deficient, so in place of the paper's
   * triangular solves the constraint is eliminated through the best point, which leaves a free least-squares problem.
   */
  combine(out: Vector): void {
    const { values, points, images, differences, solver, ones, weights, offset } = this;
    const best = values.reduce((least, value, k) => (value < values[least] ? k : least), 0);
    differences.entries.fill(0);
    for (let k = 0; k < this.count; k++) differences.row(k).setCombination(1, images.row(k), -1, images.row(best));
    solver.factor(differences, images.row(best));
    ones.fill(1);
    solver.solve(ones, Infinity, RANK_TOLERANCE, undefined, undefined, weights);

    out.copyFrom(points.row(best));
    for (let k = 0; k < this.count; k++) {
      offset.setCombination(1, points.row(k), -1, points.row(best));
      out.addScaled(weights.values[k], offset);
    }
    // The printed z is too long by ‖a‖ = 1/‖Bz‖, where B has a last row of ones.
    if (this.isPrinted) out.setScaled(1 / Math.hypot(out.norm(), 1), out);
  }
}
