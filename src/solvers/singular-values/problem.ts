/**
 * The evaluator of A(x) = A₀ + Σ x_j·A_j and its singular values. It keeps the counts and the best point, and tests for
 * success.
 *
 * The formulas take A as m × n with m ≥ n, since a transpose has the same singular values. Every matrix is stored as
 * its n × m transpose, so that singular vectors and their images are rows.
 */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { multiply, transpose } from '../../../bindings/dense/product.js';
import { Svd } from '../../../bindings/dense/svd.js';
import type { Workspace } from '../../../bindings/workspace.js';
import type { Variables } from '../../api/input/variables.js';
import { loadMatrix } from '../../linalg/operands.js';
import type { Monitor, UserFunction } from '../../run/monitor.js';
import type { Task } from '../../run/task.js';
import type { Family } from './input.js';

/** A bound on the error of a computed singular value, relative to the Frobenius norms of the terms of A(x). */
const ROUNDING = 16 * Number.EPSILON;
/**
 * The allowance for rounding is at most this fraction of the largest target, or huge terms that cancel would pass
 * anything.
 */
const LARGEST_ALLOWANCE = 1e-8;
/** At most this many decompositions may follow a time limit or an abort. */
const LIKELIEST = 3;

/** No function of the user's is called, but the monitor counts and limits the work all the same. */
const POINT: UserFunction = { name: 'A(x)', counts: 'function', callback: () => undefined };
const JACOBIAN: UserFunction = { name: 'the Jacobian', counts: 'gradient', callback: () => undefined };

/** Singular vectors, exact or not: row i of `u` is u_i, of length m, and row i of `v` is v_i. */
export interface SingularVectors {
  readonly u: Matrix;
  readonly v: Matrix;
}

export class SingularValueProblem {
  readonly m: number;
  readonly n: number;
  readonly basis: Matrix[];
  /** The change in x_j that changes A by 1 in the Frobenius norm, or 0 if A_j is zero. */
  readonly units: Vector;
  /** The point that was last visited, and A there. */
  readonly x: Vector;
  readonly matrix: Matrix;
  /** The singular values of the last decomposition, to which also belong `vectors`, `residualNorm` and `isSolved`. */
  readonly singularValues: Vector;
  readonly vectors: SingularVectors;
  residualNorm = Infinity;
  /** Whether each singular value meets its target. */
  isSolved = false;
  decompositions = 0;
  /** The decomposed point with the least residual, or the solution. */
  readonly best: { x: Float64Array; singularValues: Float64Array; residualNorm: number };
  /** The size of the singular values that are sought. */
  scale = 0;
  /** Targets that differ by no more than this count as equal. */
  readonly resolution: number;
  private readonly constant: Matrix | undefined;
  private constantNorm = 0;
  private readonly svd: Svd;
  private readonly residuals: Vector;
  private readonly scratch: { wide: Matrix; square: Matrix; direction: Matrix };
  /** The points whose residual is only known to be below a bound. */
  private readonly candidates: { x: Float64Array; bound: number }[] = [];

  /** @param targets - In descending order. */
  constructor(
    readonly workspace: Workspace,
    readonly monitor: Monitor,
    readonly variables: Variables,
    private readonly family: Family,
    readonly targets: Float64Array,
    private readonly tolerance: number,
  ) {
    const m = (this.m = Math.max(family.rows, family.columns));
    const n = (this.n = targets.length);
    this.basis = family.basis.map(() => workspace.matrix(n, m));
    this.constant = family.constant === undefined ? undefined : workspace.matrix(n, m);
    this.units = workspace.vector(variables.count);
    this.x = workspace.vector(variables.count);
    this.matrix = workspace.matrix(n, m);
    this.svd = new Svd(workspace, n, m);
    this.singularValues = this.svd.values;
    this.vectors = { u: this.svd.right, v: this.svd.left };
    this.residuals = workspace.vector(n);
    this.scratch = { wide: workspace.matrix(n, m), square: workspace.matrix(n, n), direction: workspace.matrix(n, m) };
    this.best = { x: variables.start.slice(), singularValues: new Float64Array(n), residualNorm: Infinity };
    this.resolution = ROUNDING * targets[0];
  }

  /** Loads the matrices, and decomposes A at the start. */
  *begin(): Task<void> {
    const { family, constant, basis, monitor } = this;
    const given = this.workspace.matrix(family.rows, family.columns);
    const load = (name: string, input: unknown, out: Matrix): number => {
      loadMatrix(name, input, given);
      if (family.rows >= family.columns) transpose(given, out);
      else out.entries.copyFrom(given.entries);
      const norm = out.entries.norm();
      if (norm === Infinity) throw new RangeError(`The norm of ${name} is Infinity. Rescale the problem.`);
      return norm;
    };
    basis.forEach((matrix, j) => {
      const norm = load(`basis[${j}]`, family.basis[j], matrix);
      this.units.values[j] = norm > 0 ? 1 / norm : 0;
    });
    if (constant) this.constantNorm = load('constant', family.constant, constant);

    this.scale = this.targets[0] || this.constantNorm;
    this.x.values.set(this.variables.start);
    if ((yield* this.evaluate()) === Infinity) {
      throw new RangeError('The matrix or its residual overflows at the start. Start nearer, or rescale the problem.');
    }
    this.scale ||= this.singularValues.values[0];
    monitor.arm();
  }

  /** Forms A at `x`. */
  *visit(): Task<void> {
    yield* this.monitor.call(POINT, undefined);
    this.assemble();
  }

  /** Forms and decomposes A at `x`, and gives the residual norm. */
  *evaluate(): Task<number> {
    yield* this.visit();
    return this.decompose();
  }

  /** Gives ‖σ − σ*‖ at the point that was last visited, or Infinity if that is not finite. */
  decompose(): number {
    const { best, residuals, singularValues, targets, tolerance, rounding } = this;
    this.decompositions++;
    this.isSolved = false;
    if (!this.svd.factor(this.matrix)) return (this.residualNorm = Infinity);
    residuals.values.set(targets);
    residuals.setCombination(1, singularValues, -1, residuals);
    const norm = residuals.norm();
    this.residualNorm = norm < Infinity ? norm : Infinity;
    this.isSolved = residuals.values.every((residual, i) => Math.abs(residual) <= tolerance * targets[i] + rounding);
    if (norm < best.residualNorm || this.isSolved) {
      best.x.set(this.x.values);
      best.singularValues.set(singularValues.values);
      best.residualNorm = norm;
    }
    return this.residualNorm;
  }

  /** Whether a bound on the residual norm at `x` is so low that a decomposition is likely to confirm a solution. */
  isPromising(bound: number): boolean {
    return bound <= Math.sqrt(this.n) * (this.tolerance * this.targets[0] + this.rounding);
  }

  /** Notes a bound on the residual norm at `x`, which was not decomposed. */
  propose(bound: number): void {
    this.candidates.push({ x: this.x.values.slice(), bound });
  }

  /**
   * After a failure, decomposes the proposed points, to find the best. After a limit it takes only the most promising
   * few.
   */
  settle(isHurried: boolean): void {
    const ranked = this.candidates.sort((a, b) => a.bound - b.bound);
    for (const { x } of isHurried ? ranked.slice(0, LIKELIEST) : ranked) {
      this.x.values.set(x);
      this.assemble();
      this.decompose();
    }
  }

  /** Counts a Jacobian, and ends the run if it may take no further step. */
  *beginStep(): Task<void> {
    this.monitor.checkIterations();
    yield* this.monitor.call(JACOBIAN, undefined);
  }

  /** Counts the step that led to `x`, and shows it to the user. */
  *endStep(value: number, vectors: SingularVectors): Task<void> {
    const { monitor } = this;
    const iteration = ++monitor.iterations;
    if (!monitor.isObserved) return;
    const x = this.variables.present(this.x.values);
    const optimality = this.optimality(vectors);
    yield* monitor.show({ iteration, x, value, optimality, evaluations: { ...monitor.evaluations } });
  }

  /** The error that rounding alone may cause in a singular value at `x`. */
  private get rounding(): number {
    const units = this.units.values;
    const terms = this.x.values.reduce((sum, x, j) => (units[j] > 0 ? sum + Math.abs(x) / units[j] : sum), 0);
    return Math.min(ROUNDING * Math.max(terms + this.constantNorm, this.scale), LARGEST_ALLOWANCE * this.scale);
  }

  private assemble(): void {
    const { entries } = this.matrix;
    if (this.constant) entries.copyFrom(this.constant.entries);
    else entries.fill(0);
    this.x.values.forEach((x, j) => entries.addScaled(x, this.basis[j].entries));
  }

  /** The largest entry in size of the gradient of ½‖σ − σ*‖², which is ⟨A_j, Σ (σ_i − σ*_i)·u_i·v_iᵀ⟩. */
  private optimality({ u, v }: SingularVectors): number {
    const { wide, square, direction } = this.scratch;
    multiply(v, this.matrix, wide);
    this.targets.forEach((target, i) => wide.row(i).setScaled(wide.row(i).dot(u.row(i)) - target, u.row(i)));
    transpose(v, square);
    multiply(square, wide, direction);
    return this.basis.reduce((most, { entries }) => Math.max(most, Math.abs(entries.dot(direction.entries))), 0);
  }
}
