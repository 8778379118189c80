import type { Vector } from '../../../bindings/arrays.js';
import type { JacobianContext } from '../context.js';

/** Σ_j |J_ij·x_j| and Σ_j |J_ij|·typical_j, which a Jacobian that is not stored must note while it can. */
export class TermSizes {
  readonly atPoint: Vector;
  readonly atTypical: Vector;

  constructor(private readonly evaluator: JacobianContext) {
    this.atPoint = evaluator.workspace.vector(evaluator.m);
    this.atTypical = evaluator.workspace.vector(evaluator.m);
  }

  clear(): void {
    this.atPoint.fill(0);
    this.atTypical.fill(0);
  }

  addColumn(j: number, x: Vector, column: Vector): void {
    this.atPoint.addAbsolute(Math.abs(x.values[j]), column);
    this.atTypical.addAbsolute(this.evaluator.typical.values[j], column);
  }

  addTo(floor: number, { values: out }: Vector): void {
    const [atPoint, atTypical] = [this.atPoint.values, this.atTypical.values];
    for (let i = 0; i < out.length; i++) out[i] += Math.max(atPoint[i], floor * atTypical[i]);
  }
}
