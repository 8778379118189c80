/**
 * Stiefel's conjugate residuals for a symmetric A. Where A is definite its iterates are those of MINRES, which needs
 * far fewer products than LSMR, since it does not square the condition number.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { LsmrSettings } from '../../../bindings/sparse/lsmr.js';
import type { Workspace } from '../../../bindings/workspace.js';
import type { LinearMap } from '../../derivatives/jacobian/form.js';
import { optional, type Task } from '../../run/task.js';

export class ConjugateResiduals {
  /** Of the last solve. */
  iterations = 0;
  private readonly vectors: Vector[];

  constructor(workspace: Workspace, n: number) {
    this.vectors = [0, 1, 2, 3].map(() => workspace.vector(n));
  }

  /** Solves Ax = b until ‖Ar‖ has fallen by the tolerance. False if A shows itself not to be positive definite, or that takes too long. */
  *solve(A: LinearMap, b: Vector, { tolerance, maxIterations }: LsmrSettings, x: Vector): Task<boolean> {
    const [r, Ar, p, Ap] = this.vectors;
    for (const vector of [x, p, Ap]) vector.fill(0);
    r.copyFrom(b);
    let [target, previous] = [NaN, Infinity];
    for (this.iterations = 0; this.iterations <= maxIterations; this.iterations++) {
      yield* optional(A.multiply(r, Ar));
      if (this.iterations === 0) target = tolerance * Ar.norm();
      if (Ar.norm() <= target) return true;
      const energy = r.dot(Ar);
      if (!(energy > 0)) return false;
      p.setCombination(1, r, energy / previous, p);
      Ap.setCombination(1, Ar, energy / previous, Ap);
      const length = energy / Ap.dot(Ap);
      x.addScaled(length, p);
      r.addScaled(-length, Ap);
      previous = energy;
    }
    return false;
  }
}
