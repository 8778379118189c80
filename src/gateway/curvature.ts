/** Second derivatives of a scalar function at the current point, from the best source that the user gave. */
import type { Matrix, Vector } from '../../bindings/arrays.js';
import type { Task } from '../run/task.js';
import { matrixOf, perVariable, UserDerivative } from './derivative.js';
import { CENTRAL_STEP, Differences, FORWARD_STEP } from './differences.js';
import type { Objective, ObjectiveFunctions } from './objective.js';
import { SecondDifferences } from './second-differences.js';

/** Up to this many variables, a Hessian that was not supplied as a matrix is worth assembling column by column. */
const LARGEST_ASSEMBLED = 40;
/** Without a gradient the whole matrix costs only as much as n/4 products. */
const LARGEST_FROM_VALUES = 150;
/** A supplied Hessian may differ from its transpose by this share of its largest entry, as one by differences does. */
const MOST_ASYMMETRY = 1e-3;

export class Curvature {
  /** Whether the user gave second derivatives in either form. */
  readonly isSupplied: boolean;
  /** Whether the matrix costs hardly more than the products of one linear solve. */
  readonly isMatrixCheap: boolean;
  /** Whether Newton's method should work with the matrix rather than with products. */
  readonly prefersMatrix: boolean;
  private readonly hessian: UserDerivative | undefined;
  private readonly product: UserDerivative | undefined;
  private storage: Matrix | undefined;
  /** Differences of the user's gradient, where the matrix comes from those. */
  private differences: Differences | undefined;
  private fromValues: SecondDifferences | undefined;
  /** The serial numbers of the points at which the matrix was last computed, and last sharpened. */
  private computed = 0;
  private sharpened = 0;
  private isChecked = false;

  constructor(
    private readonly objective: Objective,
    { hessian, hessianProduct }: ObjectiveFunctions,
  ) {
    const { monitor, variables, n } = objective;
    if (hessian) {
      const user = { name: 'hessian', counts: 'hessian', callback: hessian } as const;
      this.hessian = new UserDerivative(monitor, variables, user, matrixOf(n, n));
    }
    if (hessianProduct) {
      const user = { name: 'hessianProduct', counts: 'hessian', callback: hessianProduct } as const;
      this.product = new UserDerivative(monitor, variables, user, perVariable(variables));
    }
    this.isSupplied = Boolean(hessian ?? hessianProduct);
    this.isMatrixCheap = hessian !== undefined || n <= LARGEST_ASSEMBLED;
    this.prefersMatrix =
      this.isMatrixCheap || (!this.isSupplied && !!objective.differences && n <= LARGEST_FROM_VALUES);
  }

  /** Whether the user gave products alone. */
  get isMatrixFree(): boolean {
    return this.isSupplied && !this.hessian;
  }

  /** Reserves the matrix that {@link updateMatrix} fills. */
  reserveMatrix(): Matrix {
    const { objective } = this;
    const { workspace, n, probe, bounds, typical } = objective;
    if (!this.isSupplied && !objective.differences) {
      const sampler = { x: probe.x, outputCount: n, bounds, evaluate: () => objective.probeGradient() };
      this.differences ??= new Differences(workspace, sampler, typical, {
        slopeVanishes: false,
        startIsTypical: false,
      });
    }
    return (this.storage ??= workspace.matrix(n, n));
  }

  /** Brings the matrix to the current point. False if it is not finite. */
  *updateMatrix(): Task<boolean> {
    const matrix = this.reserveMatrix();
    const { current } = this.objective;
    if (this.computed !== current.serial) {
      yield* this.computeMatrix(matrix);
      if (this.hessian && !this.isChecked) checkFirstHessian(matrix);
      this.isChecked = true;
      matrix.symmetrize();
      this.computed = current.serial;
    }
    return Number.isFinite(matrix.entries.maxNorm());
  }

  /** Has the next matrix, if it comes from differences of the gradient, check its steps. */
  recalibrate(): void {
    if (!this.differences) return;
    this.differences.recalibrate();
    this.computed = 0;
  }

  /** Makes the next matrix the best that differences can give. False if there is nothing to gain. */
  sharpen(): boolean {
    const { serial } = this.objective.current;
    if (this.isSupplied || this.sharpened === serial) return false;
    this.sharpened = serial;
    this.computed = 0;
    this.differences?.sharpen();
    return true;
  }

  /** out ← Hv. */
  *multiply(v: Vector, out: Vector): Task<void> {
    const { objective } = this;
    const { current, probe, typical } = objective;
    if (this.product) {
      yield* this.product.evaluate(current.x, out, v);
      const bad = this.isChecked ? undefined : out.values.find((entry) => !Number.isFinite(entry));
      if (bad !== undefined) throw new RangeError(`hessianProduct gives ${bad} at its first call`);
      this.isChecked = true;
      return;
    }
    // A gradient that is itself a difference has fewer digits to lose.
    const share = objective.differences ? CENTRAL_STEP : FORWARD_STEP;
    const t = share / v.sizeRelativeTo(current.x, typical);
    objective.place(probe, t, v);
    out.setCombination(1, yield* objective.probeGradient(), -1, current.gradient);
    out.setScaled(1 / t, out);
  }

  private *computeMatrix(matrix: Matrix): Task<void> {
    const { objective } = this;
    const { current, probe } = objective;
    if (this.hessian) {
      yield* this.hessian.evaluate(current.x, matrix.entries);
    } else if (this.differences) {
      yield* this.differences.differentiate(current.x, current.gradient, matrix.entries);
    } else if (objective.differences && !this.product) {
      yield* (this.fromValues ??= new SecondDifferences(objective, objective.differences)).update(matrix);
    } else {
      for (let i = 0; i < objective.n; i++) {
        probe.x.fill(0);
        probe.x.values[i] = 1;
        yield* this.multiply(probe.x, matrix.row(i));
      }
    }
  }
}

function checkFirstHessian(matrix: Matrix): void {
  const { rows: n, values } = matrix;
  const entry = (i: number, j: number): string => `hessian[${i}][${j}] is ${values[i * n + j]}`;
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    throw new RangeError(
      `${entry(Math.floor(bad / n), bad % n)} at the start. Start where the derivatives are finite.`,
    );
  }
  const allowed = MOST_ASYMMETRY * matrix.entries.maxNorm();
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      if (Math.abs(values[i * n + j] - values[j * n + i]) <= allowed) continue;
      throw new RangeError(`hessian must be symmetric and given whole, but ${entry(i, j)} and ${entry(j, i)}`);
    }
  }
}
