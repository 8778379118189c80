import type { Matrix, Vector } from '../arrays.js';
import { allKernels, type Workspace } from '../workspace.js';

/** The factorization PAPᵀ = LDLᵀ of any symmetric n × n matrix, with blocks of order 1 and 2 in D. */
export class BunchParlett {
  /** The eigenvalues of D, in the order of elimination. As many are negative, zero and positive as those of A. */
  readonly pivots: Vector;
  /** See assembly/dense/bunch-parlett.ts. */
  private readonly state: Vector;

  constructor(
    private readonly workspace: Workspace,
    private readonly n: number,
  ) {
    this.state = workspace.vector(n * (n + 3));
    this.pivots = this.state.part(0, n);
  }

  /** Factors a finite matrix from its upper triangle. */
  factor(a: Matrix): void {
    this.workspace.budget.spend(this.n ** 3 / 3);
    allKernels(this.workspace).bunchParlett(this.n, a.pointer, this.state.pointer);
  }

  /**
   * out ← Ā⁻¹b, where the definite matrix Ā has max(|λ|, floor) in place of each pivot λ, or the fraction `noise` of
   * the terms that were subtracted to give λ if that is more. `out` may be `b`.
   */
  solveDefinite(b: Vector, floor: number, noise: number, out: Vector): void {
    out.copyFrom(b);
    allKernels(this.workspace).bunchParlettSolve(this.n, this.state.pointer, floor, noise, out.pointer);
  }

  /**
   * out ← PᵀL⁻ᵀz for the unit eigenvector z of the least pivot λ, so that outᵀA·out = λ. Gives λ if it is negative by
   * more than the fraction `noise` of the terms that were subtracted to give it, and else 0.
   */
  negativeCurvature(noise: number, out: Vector): number {
    const { values } = this.pivots;
    let least = 0;
    for (let k = 1; k < this.n; k++) if (values[k] < values[least]) least = k;
    const subtracted = allKernels(this.workspace).bunchParlettDirection(this.n, this.state.pointer, least, out.pointer);
    return values[least] < -noise * subtracted ? values[least] : 0;
  }
}
