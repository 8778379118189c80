/** Second derivatives of a scalar function at the current point, from the best source that the user gave. */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import type { CsrMatrix } from '../../../bindings/sparse/matrix.js';
import { after } from '../../run/stages.js';
import { optional, perform, type Task, type Work } from '../../run/task.js';
import { ColouredHessian } from './coloured.js';
import { perVariable, UserDerivative } from '../supplied.js';
import { Differences } from '../differences/differences.js';
import { clearFixed, clearSingularBounds, denseEntries, isOnBound } from './entries.js';
import { ProductDifferences } from './product-differences.js';
import { SecondDifferences } from './second-differences.js';
import { readHessianPattern, SparseHessian } from './sparse.js';
import type { HessianSource, SecondDerivatives } from './source.js';
import type { HessianContext } from '../context.js';

/** Up to this many variables, a Hessian that was not supplied as a dense matrix is worth assembling as one. */
const LARGEST_ASSEMBLED = 40;
/** Without a gradient the whole matrix costs only as much as n/4 products. */
const LARGEST_FROM_VALUES = 150;
/** A sparse Hessian is expanded for a dense factorization up to this size, where that takes 32 MB and 3 GFLOP. */
const LARGEST_EXPANDED = 2000;

export class Curvature {
  /** Whether the user gave second derivatives in either form. */
  readonly isSupplied: boolean;
  private readonly hessian: HessianSource | undefined;
  private readonly product: UserDerivative | undefined;
  /** The storage for `hessianPattern`, and what fills it where `hessian` does not. */
  private readonly declared: SparseHessian | undefined;
  private readonly coloured: ColouredHessian | undefined;
  private readonly productDifferences: ProductDifferences;
  private storage: Matrix | undefined;
  /** Differences of the user's gradient, where the dense matrix comes from those. */
  private differences: Differences | undefined;
  private fromValues: SecondDifferences | undefined;
  /** The serial numbers of the points at which the Hessian was last computed, and last refined. */
  private computed = 0;
  private raisedAt = 0;
  private isSparseFinite = false;
  private isProductChecked = false;

  constructor(
    private readonly objective: HessianContext,
    { hessian, product: hessianProduct, pattern }: SecondDerivatives,
  ) {
    const { workspace, monitor, variables, n } = objective;
    if (pattern !== undefined) this.declared = new SparseHessian(workspace, readHessianPattern(pattern, n));
    if (hessianProduct) {
      const user = { name: 'hessianProduct', counts: 'hessian', callback: hessianProduct } as const;
      this.product = new UserDerivative(monitor, variables, user, perVariable(variables));
    }
    if (hessian) {
      this.hessian = hessian(objective, this.declared);
    } else if (this.declared) {
      const { product } = this;
      this.coloured = new ColouredHessian(objective, this.declared, product && ((v, out) => this.ask(product, v, out)));
    }
    this.productDifferences = new ProductDifferences(objective);
    this.isSupplied = Boolean(hessian ?? hessianProduct);
  }

  /** Whether only a call of `hessian` can tell if it is sparse. {@link learnForm} must then precede any method. */
  get isFormUnknown(): boolean {
    return this.hessian !== undefined && !this.hessian.dense && !this.isSparse;
  }

  /** Whether `hessian` returns a sparse matrix, or there is a pattern. */
  get isSparse(): boolean {
    return this.sparse !== undefined;
  }

  /** Whether the dense matrix costs hardly more than the products of one linear solve. */
  get isMatrixCheap(): boolean {
    return (this.hessian !== undefined && !this.isSparse) || this.objective.n <= LARGEST_ASSEMBLED;
  }

  /** Whether Newton's method should work with the dense matrix. */
  get prefersMatrix(): boolean {
    const { differences, n } = this.objective;
    return !this.isSparse && (this.isMatrixCheap || (!this.isSupplied && !!differences && n <= LARGEST_FROM_VALUES));
  }

  /** Whether the user gave products alone. */
  get isMatrixFree(): boolean {
    return this.isSupplied && !this.hessian && !this.isSparse;
  }

  private get sparse(): SparseHessian | undefined {
    return this.declared ?? this.hessian?.sparse;
  }

  /** Calls `hessian` at the current point, and keeps the result. */
  learnForm(): Task<void> {
    return perform(this.update());
  }

  /** Throws if the Hessian is sparse, and too large for a method that would make it dense. */
  requireExpandable(): void {
    const { n } = this.objective;
    if (!this.isSparse || n <= LARGEST_EXPANDED) return;
    throw new RangeError(
      `This method factors a dense matrix, and expands a sparse Hessian of at most ${LARGEST_EXPANDED} variables, ` +
        `but there are ${n}. Use tron or newton.`,
    );
  }

  /** Reserves the dense matrix that {@link updateMatrix} fills. */
  reserveMatrix(): Matrix {
    const { objective } = this;
    const { workspace, n, typical } = objective;
    this.requireExpandable();
    if (!this.isSupplied && !this.isSparse && !objective.differences) {
      this.differences ??= new Differences(workspace, objective.gradientSampler(), typical, {
        slopeVanishes: false,
        startIsTypical: false,
      });
    }
    if (this.hessian && !this.isSparse) return (this.hessian.dense ??= workspace.matrix(n, n));
    return (this.storage ??= workspace.matrix(n, n));
  }

  /** Brings the dense matrix to the current point. False if it is not finite. */
  updateMatrix(): Task<boolean> {
    return perform(this.updateMatrixNow());
  }

  /** The same for a hot path: a task comes back only if there is something to wait for. */
  updateMatrixNow(): Work<boolean> {
    const matrix = this.reserveMatrix();
    return after(this.update(), () => {
      this.sparse?.matrix.expand(matrix);
      return Number.isFinite(matrix.entries.maxNorm());
    });
  }

  /**
   * The matrix that {@link updateSparse} fills, with both triangles and the whole diagonal. Its capacity is that of
   * the first pattern, and a later one may differ.
   */
  reserveSparse(): CsrMatrix {
    if (!this.sparse) throw new TypeError('The Hessian is not sparse');
    return this.sparse.matrix;
  }

  /** Brings the sparse matrix to the current point. False if it is not finite. */
  updateSparse(): Task<boolean> {
    return perform(this.updateSparseNow());
  }

  /** The same for a hot path. */
  updateSparseNow(): Work<boolean> {
    return after(this.update(), () => this.isSparseFinite);
  }

  /** A copy of the diagonal, as the last update left it. */
  diagonal(): Float64Array {
    const { n } = this.objective;
    if (this.sparse) return this.sparse.diagonal();
    const { values } = this.reserveMatrix();
    return new Float64Array(n).map((_, i) => values[i * n + i]);
  }

  /** Has the next matrix start from the sizes of the variables again, if it comes from differences. */
  forget(): void {
    this.differences?.forget();
    this.recalibrate();
    if (!this.isSupplied) this.computed = 0;
  }

  /** Has the next matrix, if it comes from differences of the gradient, check its steps. */
  recalibrate(): void {
    const differences = this.differences ?? this.coloured;
    if (this.isSupplied || !differences) return;
    differences.recalibrate();
    this.computed = 0;
  }

  /** Makes the next matrix the best that differences can give. False if there is nothing to gain. */
  raiseOrder(): boolean {
    const { serial } = this.objective.current;
    if (this.isSupplied || this.raisedAt === serial) return false;
    this.raisedAt = serial;
    this.computed = 0;
    (this.differences ?? this.coloured)?.raiseOrder();
    return true;
  }

  /** out ← Hv, for two different vectors. */
  multiply(v: Vector, out: Vector): Task<void> {
    return perform(this.multiplyNow(v, out));
  }

  /** The same for a hot path. */
  multiplyNow(v: Vector, out: Vector): Work<void> {
    if (this.isSparse) return after(this.update(), () => this.reserveSparse().multiply(v, out));
    return this.product ? this.ask(this.product, v, out) : this.productDifferences.multiply(v, out);
  }

  /** out ← the user's product. */
  private ask(product: UserDerivative, v: Vector, out: Vector): Work<void> {
    return after(product.fill(this.objective.current.x, out, v), () => this.checkProduct(out));
  }

  private checkProduct(out: Vector): void {
    const { objective } = this;
    if ((objective.bounds || !this.isProductChecked) && !Number.isFinite(out.maxNorm())) {
      out.values.forEach((entry, i, entries) => {
        if (Number.isFinite(entry)) return;
        // As with the entries of a matrix, a variable on a bound need have no second derivative.
        if (isOnBound(objective, i)) entries[i] = 0;
        else if (!this.isProductChecked) throw new RangeError(`hessianProduct gives ${entry} at its first call`);
      });
    }
    this.isProductChecked = true;
  }

  /** Brings the Hessian, in the form in which it is stored, to the current point. */
  private update(): Work<void> {
    const { serial } = this.objective.current;
    if (this.computed === serial) return;
    this.computed = 0;
    const source = this.hessian ?? this.coloured;
    return after(source ? source.update() : this.assemble(this.reserveMatrix()), () => {
      if (this.sparse) this.isSparseFinite = Number.isFinite(this.sparse.matrix.entries.maxNorm());
      this.computed = serial;
    });
  }

  private *assemble(matrix: Matrix): Task<void> {
    const { objective, product } = this;
    const { current, probe, differences } = objective;
    if (this.differences) {
      yield* this.differences.differentiate(current.x, current.gradient, matrix.entries);
      clearFixed(objective, denseEntries(matrix));
    } else if (product) {
      for (let i = 0; i < objective.n; i++) {
        probe.x.fill(0);
        probe.x.values[i] = 1;
        yield* optional(this.ask(product, probe.x, matrix.row(i)));
      }
      clearSingularBounds(objective, denseEntries(matrix));
    } else if (differences) {
      yield* (this.fromValues ??= new SecondDifferences(objective, differences)).update(matrix);
    }
    matrix.symmetrize();
  }
}
