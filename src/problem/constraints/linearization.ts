import type { Matrix, Vector } from '../../../bindings/arrays.js';
import type { Workspace } from '../../../bindings/workspace.js';

/** The values and the Jacobian of the constraints at a point. */
export class Linearization {
  readonly values: Vector;
  readonly jacobian: Matrix;
  /** The serial number of the point that the Jacobian and the gradient of f belong to, or −1. */
  differentiated = -1;

  constructor(workspace: Workspace, rowCount: number, variableCount: number) {
    this.values = workspace.vector(rowCount);
    this.jacobian = workspace.matrix(rowCount, variableCount);
  }

  get isJacobianFinite(): boolean {
    return Number.isFinite(this.jacobian.entries.maxNorm());
  }

  /** Σ |∂cᵢ/∂xⱼ·xⱼ|, the size of the terms of row i for variables of these sizes. */
  termSize(i: number, x: Vector): number {
    return this.jacobian.row(i).absoluteDot(x);
  }

  /** Copies the values, and the Jacobian if it belongs to the point with this serial number. */
  copyFrom(other: Linearization, serial: number): void {
    this.values.copyFrom(other.values);
    this.differentiated = other.differentiated;
    if (other.differentiated === serial) this.jacobian.entries.copyFrom(other.jacobian.entries);
  }
}
