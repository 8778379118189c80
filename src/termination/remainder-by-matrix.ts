/** Newton's step on the Hessian as a dense matrix, scaled to a unit diagonal. */
import type { Matrix, Vector } from '../../bindings/arrays.js';
import { Cholesky } from '../../bindings/dense/cholesky.js';
import { SymmetricEigen } from '../../bindings/dense/symmetric-eigen.js';
import type { Objective } from '../problem/objective.js';
import { scaleSymmetrically } from '../solvers/trust-region/models/hessian.js';
import type { Task } from '../run/task.js';
import { RUN_OFF } from './divergence.js';
import { FreeVariables } from './free-variables.js';
import { type NewtonRemainder, type Remainder, reserveRemainder } from './settled.js';
import { walkValley } from './valley.js';

/** With a unit diagonal, eigenvalues below this many per variable are rounding errors. */
const LEAST_EIGENVALUE = 100 * Number.EPSILON;
/** An eigenvalue below this is within the error of a Hessian by differences. */
const NEARLY_SINGULAR = 1e-8;
/** So is a variable's effect below this fraction of the largest. */
const FADED = 1e-6;
const MOST_VALLEYS = 3;

export class RemainderByMatrix implements NewtonRemainder {
  readonly remainder: Remainder;
  isSingular = false;
  isLevel = false;
  private readonly hessian: Matrix;
  private readonly scaled: Matrix;
  private readonly scale: Vector;
  private readonly gradient: Vector;
  private readonly move: Vector;
  private readonly cholesky: Cholesky;
  private readonly free: FreeVariables | undefined;
  private eigen: SymmetricEigen | undefined;

  constructor(private readonly evaluator: Objective) {
    const { workspace, n } = evaluator;
    this.remainder = reserveRemainder(evaluator);
    this.hessian = evaluator.curvature.reserveMatrix();
    this.scaled = workspace.matrix(n, n);
    this.scale = workspace.vector(n);
    this.gradient = workspace.vector(n);
    this.move = workspace.vector(n);
    this.cholesky = new Cholesky(workspace, n);
    this.free = evaluator.bounds && new FreeVariables(evaluator);
  }

  *measure(resolution = 0): Task<Vector | undefined> {
    const { evaluator, remainder, free, gradient } = this;
    const { n } = evaluator;
    remainder.decrease = Infinity;
    if (!(yield* evaluator.curvature.updateMatrix())) return undefined;
    for (let i = 0; i < n; i++) remainder.curvatures.values[i] = Math.abs(this.hessian.values[i * n + i]);
    const floor = Math.max(LEAST_EIGENVALUE * n, resolution);
    free?.choose(remainder.curvatures);
    let lowest = this.solve(floor);
    // Large entries off the diagonal of an indefinite matrix must not hide what one variable alone could gain.
    const alone = gradient.maxNorm() ** 2 / 2;
    while (free?.holdAgainst(remainder.step)) lowest = this.solve(floor);
    remainder.decrease = Math.max(-evaluator.current.gradient.dot(remainder.step) / 2, alone);
    this.isSingular = !this.cholesky.factor(this.scaled, -this.nearlySingular);
    this.isLevel = this.isSingular && !this.cholesky.factor(this.scaled, -floor);
    this.isSingular ||= this.fadedVariables().length > 0;
    if (!free) return lowest;

    free.complete(remainder);
    if (!free.releaseFaint(remainder.curvatures)) return lowest;
    this.equilibrate();
    return this.cholesky.factor(this.scaled, floor) ? undefined : this.weakest();
  }

  weakest(): Vector {
    return this.unscaledLowest(this.decompose());
  }

  /** Sets the step on the free variables. If their Hessian is not positive definite, gives its lowest direction. */
  private solve(floor: number): Vector | undefined {
    const { scale, gradient } = this;
    const { step } = this.remainder;
    this.equilibrate();
    gradient.setProducts(this.evaluator.current.gradient, scale);
    const lowest = this.cholesky.factor(this.scaled, floor) ? undefined : this.solveIndefinite(floor);
    if (!lowest) this.cholesky.solve(gradient, step);
    step.setProducts(step, scale);
    step.setScaled(-1, step);
    return lowest;
  }

  *walkValleys(): Task<void> {
    const { evaluator, scale, gradient, move } = this;
    const offset = this.remainder.step;
    const faded = this.fadedVariables();
    if (faded.length > 0) this.equilibrate(faded);
    const { values, vectors } = this.decompose();
    let weak = 0;
    while (weak < evaluator.n && values.values[weak] < this.nearlySingular) weak++;
    function* correct(): Task<void> {
      gradient.setProducts(yield* evaluator.probeGradient(), scale);
      move.fill(0);
      for (let k = weak; k < evaluator.n; k++)
        move.addScaled(-vectors.row(k).dot(gradient) / values.values[k], vectors.row(k));
      move.setProducts(move, scale);
      offset.addScaled(1, move);
    }
    for (let k = 0; k < 2 * Math.min(weak, MOST_VALLEYS); k++) {
      offset.setProducts(vectors.row(k >> 1), scale);
      yield* walkValley(evaluator, offset, (-1) ** k, correct);
    }
  }

  /** The curvature of a valley along which x has run far out is easily lost in those errors. */
  private get nearlySingular(): number {
    const { current, typical } = this.evaluator;
    return current.x.sizeRelativeTo(typical, typical) > RUN_OFF ? Math.sqrt(NEARLY_SINGULAR) : NEARLY_SINGULAR;
  }

  /** The variables at zero whose curvature may be all error, which a unit diagonal would hide. */
  private fadedVariables(): number[] {
    const { evaluator } = this;
    const [x, curvatures] = [evaluator.current.x.values, this.remainder.curvatures.values];
    const effect = (i: number): number => curvatures[i] * evaluator.size(i) ** 2;
    const faded: number[] = [];
    let largest = 0;
    for (let i = 0; i < evaluator.n; i++) largest = Math.max(largest, effect(i));
    for (let i = 0; i < evaluator.n; i++) {
      const isFree = this.free?.mask.values[i] !== 0;
      if (isFree && effect(i) < FADED * largest && evaluator.isNegligible(i, Math.abs(x[i]))) faded.push(i);
    }
    return faded;
  }

  /** Scales the Hessian to a unit diagonal, which removes all units. A held variable has no other entry. */
  private equilibrate(faded: number[] = []): void {
    const { evaluator, hessian, scale, scaled, free } = this;
    const { n } = evaluator;
    this.remainder.curvatures.values.forEach((curvature, i) => {
      scale.values[i] =
        curvature > 0 ? 1 / Math.sqrt(curvature) : evaluator.size(i) / Math.sqrt(evaluator.valueScale || 1);
    });
    for (const i of faded) scale.values[i] *= FADED;
    if (free) scale.setProducts(scale, free.mask);
    scaleSymmetrically(hessian, scale, scaled);
    for (let i = 0; free && i < n; i++) if (free.mask.values[i] === 0) scaled.values[i * n + i] = 1;
  }

  /** Solves with the eigenvalues' magnitudes, for the case that the negative ones prove to be errors. */
  private solveIndefinite(floor: number): Vector {
    const { gradient, evaluator } = this;
    const { step } = this.remainder;
    const eigen = this.decompose();
    step.fill(0);
    for (let k = 0; k < evaluator.n; k++) {
      const vector = eigen.vectors.row(k);
      step.addScaled(vector.dot(gradient) / Math.max(Math.abs(eigen.values.values[k]), floor), vector);
    }
    return this.unscaledLowest(eigen);
  }

  private unscaledLowest({ vectors }: SymmetricEigen): Vector {
    const lowest = vectors.row(0);
    lowest.setProducts(lowest, this.scale);
    return lowest;
  }

  /** The eigenvalues are NaN if they cannot be found. */
  private decompose(): SymmetricEigen {
    const eigen = (this.eigen ??= new SymmetricEigen(this.evaluator.workspace, this.evaluator.n));
    if (!eigen.factor(this.scaled)) eigen.values.fill(NaN);
    return eigen;
  }
}
