/** The Cholesky factorization of AᵀA + diag(shifts) on some columns of a dense or sparse A. */
import { Matrix, type Vector } from '../../../bindings/arrays.js';
import { gram } from '../../../bindings/dense/product.js';
import { SubmatrixCholesky } from '../../../bindings/nonnegative/submatrix-cholesky.js';
import { SparseCholesky } from '../../../bindings/sparse/cholesky.js';
import { SparseGram } from '../../../bindings/sparse/gram.js';
import type { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import type { Workspace } from '../../../bindings/workspace.js';
import type { NnlsProblem } from './problem.js';

/** The fraction of the diagonal that is added after a failed factorization grows by this factor. */
const SHIFT_GROWTH = 16;

interface Form {
  /** Takes the columns at which `chosen` is not 0. */
  choose(chosen: Vector): void;
  factor(shifts: Vector): boolean;
  solve(b: Vector, out: Vector): void;
}

export class ShiftedGram {
  factorizations = 0;
  /** 1 for the columns of the last factorization, and 0 for the others. */
  readonly chosen: Vector;
  private readonly form: Form;
  private readonly raised: Vector;

  constructor(private readonly problem: NnlsProblem) {
    const { a, n, workspace } = problem;
    this.form = a instanceof Matrix ? denseForm(workspace, a) : sparseForm(a);
    [this.chosen, this.raised] = [n, n].map((length) => workspace.vector(length));
  }

  /** Where dependent columns make it fail, the diagonal is raised by the least fraction of itself that helps. */
  factor(chosen: Vector, shifts: Vector): void {
    const { form, raised, problem } = this;
    raised.setCombination(1, chosen, -1, this.chosen);
    if (this.factorizations++ === 0 || raised.maxNorm() > 0) {
      this.chosen.copyFrom(chosen);
      form.choose(this.chosen);
    }
    if (form.factor(shifts)) return;
    for (let fraction = SHIFT_GROWTH * Number.EPSILON; fraction < SHIFT_GROWTH; fraction *= SHIFT_GROWTH) {
      problem.monitor.checkLimits('gradient');
      raised.values.set(problem.norms.values.map((norm) => fraction * norm ** 2 || 1));
      raised.addScaled(1, shifts);
      if (form.factor(raised)) return;
    }
  }

  /** They may be the same vector. Where b is 0 outside the chosen entries, so is `out`. */
  solve(b: Vector, out: Vector): void {
    this.form.solve(b, out);
  }
}

function sparseForm(a: CsrMatrix): Form {
  const product = new SparseGram(a);
  const cholesky = new SparseCholesky(a.workspace, a.columns);
  return {
    choose(chosen) {
      product.form(chosen);
      cholesky.analyze(product.matrix);
    },
    factor: (shifts) => cholesky.factor(shifts),
    solve: (b, out) => cholesky.solve(b, out),
  };
}

function denseForm(workspace: Workspace, a: Matrix): Form {
  const n = a.columns;
  const product = workspace.matrix(n, n);
  const cholesky = new SubmatrixCholesky(workspace, product);
  let diagonal: Float64Array | undefined;
  let mask: Vector;
  return {
    choose(chosen) {
      mask = chosen;
      if (diagonal) return;
      gram(a, product);
      diagonal = Float64Array.from({ length: n }, (_, j) => product.values[j * n + j]);
    },
    factor(shifts) {
      diagonal?.forEach((entry, j) => (product.values[j * n + j] = entry + shifts.values[j]));
      return cholesky.factor(mask);
    },
    solve: (b, out) => cholesky.solve(b, out),
  };
}
