import type { Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';

/** The diagonal matrices of Bellavia, Gondzio and Morini at a positive x with the gradient g. */
export class InteriorScaling {
  /** d, e/d and s. */
  readonly distances: Vector;
  readonly barrier: Vector;
  readonly scales: Vector;
  /** 1 on the set L of variables that look free, and 0 elsewhere. */
  readonly free: Vector;
  freeCount = 0;
  /** δ, and e/d + δ, which N adds to the diagonal of AᵀA. */
  readonly shifts: Vector;
  readonly diagonal: Vector;
  /** ‖WDg‖. */
  size = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    [this.distances, this.barrier, this.scales] = [n, n, n].map((length) => workspace.vector(length));
    [this.free, this.shifts, this.diagonal] = [n, n, n].map((length) => workspace.vector(length));
  }

  /** Moves to a point, at which `regularize` must follow. `threshold` is τ of (4.1). */
  update(x: Vector, g: Vector, unit: number, threshold: number): void {
    const { scales, diagonal: work } = this;
    this.freeCount = allKernels(this.workspace).interiorNewtonScaling(
      this.n,
      x.pointer,
      g.pointer,
      unit,
      threshold,
      this.distances.pointer,
      this.barrier.pointer,
      scales.pointer,
      this.free.pointer,
    );
    work.setProducts(scales, g);
    work.setProducts(scales, work);
    this.size = work.norm();
  }

  /** Sets δ by (5.2) with these limits. If they cross, `most` applies. */
  regularize(least: number, most: number): void {
    const { n, barrier, free, shifts } = this;
    allKernels(this.workspace).interiorNewtonShifts(n, barrier.pointer, free.pointer, least, most, shifts.pointer);
    this.diagonal.setCombination(1, barrier, 1, shifts);
  }

  /** Takes δ from `earlier` wherever that is not 0. */
  keepShifts(earlier: Vector): void {
    chooseEntries(earlier, earlier, this.shifts, this.shifts);
    this.diagonal.setCombination(1, this.barrier, 1, this.shifts);
  }
}

/** out_i ← max(α·x_i, β·y_i). */
export function largerEntries(alpha: number, x: Vector, beta: number, y: Vector, out: Vector): void {
  allKernels(out.workspace).largerEntries(out.length, alpha, x.pointer, beta, y.pointer, out.pointer);
}

/** out_i ← x_i where mask_i is not 0, and y_i elsewhere. */
export function chooseEntries(mask: Vector, x: Vector, y: Vector, out: Vector): void {
  allKernels(out.workspace).chooseEntries(out.length, mask.pointer, x.pointer, y.pointer, out.pointer);
}
