/**
 * A Jacobian that is known only by the user's products. What the scaling and the tests of convergence need of its
 * entries is estimated from products with irregular vectors: if the entries of u are independent with variance 1, the
 * mean square of (Jᵀu)_j is the squared norm of column j.
 */
import type { Vector } from '../../../bindings/arrays.js';
import type { Callback } from '../../api/input/checks.js';
import { copyVector } from '../../api/input/vector.js';
import { after, inOrder, times } from '../../run/stages.js';
import { optional, type Task, type Work } from '../../run/task.js';
import { perVariable, UserDerivative } from '../supplied.js';
import type { Jacobian, JacobianSource } from './form.js';
import type { JacobianContext, Point, Sample } from '../context.js';
import { TermSizes } from './term-sizes.js';

/** So many products give most norms within a third. Up to as many columns are simply computed. */
const NORM_PROBES = 8;
const TERM_PROBES = 3;
/** The fraction of their terms by which uᵀ(Jv) and vᵀ(Jᵀu) may differ. It leaves room for products by differences. */
const MOST_MISMATCH = 1e-3;

export interface JacobianProducts {
  readonly product: Callback;
  readonly transposeProduct: Callback;
}

export class ProductJacobian implements Jacobian, JacobianSource {
  readonly form = 'products';
  readonly jacobian = this;
  private readonly product: UserDerivative;
  private readonly transposeProduct: UserDerivative;
  private readonly x: Vector;
  private readonly terms: TermSizes;
  /** Room for a vector of each length, and the operand of the transposed product. */
  private readonly perColumn: Vector;
  private readonly perRow: Vector;
  private readonly operand: Vector;
  private rowFactors: Vector | undefined;
  private isChecked = false;

  constructor(
    private readonly evaluator: JacobianContext,
    { product, transposeProduct }: JacobianProducts,
  ) {
    const { workspace, monitor, variables, m, n } = evaluator;
    this.x = workspace.vector(n);
    this.terms = new TermSizes(evaluator);
    this.perColumn = workspace.vector(n);
    this.perRow = workspace.vector(m);
    this.operand = workspace.vector(m);
    const out = new Float64Array(m);
    this.product = new UserDerivative(
      monitor,
      variables,
      { name: 'jacobianProduct', counts: 'gradient', callback: product },
      { blank: () => out.fill(-0), copy: (name, input, result) => copyVector(name, input, result.values) },
    );
    // u has an entry per residual, so it is an array even where the variables have names.
    const callback: Callback = (x, result) => transposeProduct(x, this.operand.values.slice(), result);
    const user = { name: 'jacobianTransposeProduct', counts: 'gradient', callback } as const;
    this.transposeProduct = new UserDerivative(monitor, variables, user, perVariable(variables));
  }

  compute(point: Sample): void {
    this.x.copyFrom(point.x);
    this.rowFactors = undefined;
  }

  multiply(v: Vector, out: Vector): Work<void> {
    const { rowFactors } = this;
    const waiting = this.product.fill(this.x, out, v);
    return rowFactors ? after(waiting, () => out.setProducts(out, rowFactors)) : waiting;
  }

  multiplyTransposed(u: Vector, out: Vector): Work<void> {
    if (this.rowFactors) this.operand.setProducts(u, this.rowFactors);
    else this.operand.copyFrom(u);
    return this.transposeProduct.fill(this.x, out);
  }

  scaleRows(factors: Vector): void {
    this.rowFactors = factors;
  }

  measure({ outputs, gradient }: Point, columnNorms: Vector): Work<void> {
    const { evaluator, terms } = this;
    const estimates = evaluator.n > NORM_PROBES;
    return inOrder(
      [
        () => this.isChecked || this.checkTranspose(),
        () => terms.clear(),
        () => (estimates ? this.estimateNorms(columnNorms) : this.measureColumns(columnNorms)),
        () => estimates && this.estimateTerms(this.x, terms.atPoint),
        () => estimates && evaluator.seeksRoot && this.estimateTerms(evaluator.typical, terms.atTypical),
        () => this.multiplyTransposed(outputs, gradient),
        () => Number.isFinite(columnNorms.maxNorm() + terms.atPoint.maxNorm()) || gradient.fill(NaN),
      ],
      undefined,
    );
  }

  addTermSizes(_: Vector, floor: number, out: Vector): void {
    this.terms.addTo(floor, out);
  }

  findBadEntry(): undefined {
    return undefined;
  }

  /** LSMR does not converge on products that do not belong together, and nothing else would say why. */
  private *checkTranspose(): Task<void> {
    const { perColumn, perRow } = this;
    const [u, { typical }] = [this.terms.atPoint, this.evaluator];
    this.isChecked = true;
    fillIrregularly(u, 0);
    fillIrregularly(perColumn, 1);
    perColumn.setProducts(perColumn, typical);
    const v = perColumn.values.slice();
    yield* optional(this.multiply(perColumn, perRow));
    yield* optional(this.multiplyTransposed(u, perColumn));
    const left = u.dot(perRow);
    const right = perColumn.values.reduce((sum, entry, j) => sum + entry * v[j], 0);
    perColumn.setProducts(perColumn, typical);
    if (!(Math.abs(left - right) > MOST_MISMATCH * (perRow.norm() + perColumn.norm()))) return;
    throw new RangeError(
      `jacobianTransposeProduct is not the transpose of jacobianProduct: at the start uᵀ(Jv) is ${left}, but vᵀ(Jᵀu) is ${right}`,
    );
  }

  private measureColumns(columnNorms: Vector): Work<void> {
    const { perColumn, perRow } = this;
    return times(perColumn.length, (j) => {
      perColumn.fill(0);
      perColumn.values[j] = 1;
      return after(this.multiply(perColumn, perRow), () => {
        columnNorms.values[j] = perRow.norm();
        this.terms.addColumn(j, this.x, perRow);
      });
    });
  }

  private estimateNorms(columnNorms: Vector): Work<void> {
    const { perColumn, perRow } = this;
    columnNorms.fill(0);
    const sampling = times(NORM_PROBES, (probe) => {
      fillIrregularly(perRow, probe);
      return after(this.multiplyTransposed(perRow, perColumn), () => {
        const [norms, sample] = [columnNorms.values, perColumn.values];
        for (let j = 0; j < norms.length; j++) norms[j] = Math.hypot(norms[j], sample[j]);
      });
    });
    return after(sampling, () => columnNorms.setScaled(1 / Math.sqrt(NORM_PROBES * IRREGULAR_VARIANCE), columnNorms));
  }

  /** No product with entries up to the sizes exceeds the sum of the terms. */
  private estimateTerms(sizes: Vector, out: Vector): Work<void> {
    const { perColumn, perRow } = this;
    return times(TERM_PROBES, (probe) => {
      fillIrregularly(perColumn, probe);
      perColumn.setProducts(perColumn, sizes);
      return after(this.multiply(perColumn, perRow), () => {
        const [largest, sample] = [out.values, perRow.values];
        for (let i = 0; i < largest.length; i++) largest[i] = Math.max(largest[i], Math.abs(sample[i]));
      });
    });
  }
}

const IRREGULAR_VARIANCE = 7 / 12;

/** Entries of either sign and of sizes from ½ to 1, the same for the same seed. The mixing is that of MurmurHash3. */
export function fillIrregularly({ values }: Vector, seed: number): void {
  for (let i = 0; i < values.length; i++) {
    let bits = Math.imul(seed + 1, 0x9e3779b9) + i;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    bits ^= bits >>> 16;
    values[i] = (bits < 0 ? -0.5 : 0.5) + bits / 2 ** 32;
  }
}
