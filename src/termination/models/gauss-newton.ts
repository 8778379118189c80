/** The local model of a sum of squares from its Jacobian alone. It has no negative curvature, but may have a null space. */
import type { Vector } from '../../../bindings/arrays.js';
import type { StepReport } from '../../../bindings/steps/report.js';
import { jacobianSpectrum } from '../../derivatives/jacobian/spectrum.js';
import { NOISE_MARGIN } from '../../problem/noise.js';
import type { Residuals } from '../../problem/residuals.js';
import { optional, perform, type Task, type Work } from '../../run/task.js';
import { arbitrary } from '../arbitrary.js';
import { hasGrown } from '../divergence.js';
import { type LocalModel, NewtonStep, type Valley } from '../local-model.js';

/** Of a larger null space, and of more variables that have not moved, only so many directions are probed. */
export const MOST_DIRECTIONS = 8;
/** A variable takes part in a direction if it moves by this fraction of the most that any does. */
const LEAST_PART = 1e-4;

/** The solver of the linear least-squares problem min ‖r + Js‖ within the bounds. */
export interface Linearization {
  readonly evaluator: Residuals;
  /** The diagonal D of the region ‖Ds‖ ≤ radius. */
  readonly weights: Vector;
  /** Present if J is not dense. */
  readonly iterative: { readonly isAccurate: boolean; findNullDirection(out: Vector): Task<boolean> } | undefined;
  /** Brings it to the current point. */
  prepare(): void;
  minimize(radius: number, step: Vector, residuals?: Vector): Work<StepReport>;
}

export class GaussNewtonLocalModel implements LocalModel {
  readonly newton: NewtonStep;
  readonly isPartial = true;
  private readonly evaluator: Residuals;
  private readonly move: Vector;
  private weak: readonly number[] = [];

  constructor(private readonly linearization: Linearization) {
    this.evaluator = linearization.evaluator;
    this.newton = new NewtonStep(this.evaluator);
    this.move = this.evaluator.workspace.vector(this.evaluator.n);
  }

  measure(): Task<void> {
    return this.solve();
  }

  *solve(): Task<void> {
    const { linearization, newton } = this;
    linearization.prepare();
    this.measureCurvatures();
    const { predictedDecrease } = yield* perform(linearization.minimize(Infinity, newton.step));
    // A step from an iteration that was cut short may be too short, and proves nothing.
    newton.decrease = linearization.iterative?.isAccurate === false ? Infinity : predictedDecrease;
  }

  measureCurvatures(): void {
    const { columnNorms } = this.evaluator;
    this.newton.curvatures.setProducts(columnNorms, columnNorms);
  }

  *raiseOrder(): Task<boolean> {
    const { evaluator } = this;
    return evaluator.raiseOrder() && (yield* evaluator.differentiate(evaluator.current));
  }

  /** The errors of Jᵀr are those of the residuals, and those of J in proportion to the residuals. */
  isWithinError(j: number, move: number): boolean {
    const { evaluator } = this;
    const { current, differences, tolerance, columnNorms, form } = evaluator;
    const norm = columnNorms.values[j];
    const rounding = NOISE_MARGIN * Number.EPSILON;
    if (form !== 'dense') return move * norm <= tolerance * current.outputs.norm() + evaluator.rounding(current);
    const column = evaluator.jacobian.row(j);
    const terms = evaluator.trial.outputs;
    terms.fill(0);
    evaluator.addTermSizes(0, terms);
    const error = (differences ? tolerance : rounding) * column.absoluteDot(current.outputs);
    return move * norm * norm <= error + rounding * column.absoluteDot(terms);
  }

  *witness(out: Vector, isNeeded: boolean): Task<number | undefined> {
    const { evaluator } = this;
    if (!isNeeded && !evaluator.trustsUser) return undefined;
    evaluator.columnNorms.values.forEach((norm, j) => {
      out.values[j] = norm > 0 && !evaluator.isActive(evaluator.current, j) ? arbitrary(j) / norm : 0;
    });
    // Large residuals add a curvature that the model leaves out.
    if (!isNeeded) return NaN;
    const image = evaluator.trial.outputs;
    yield* optional(evaluator.multiply(out, image));
    return image.dot(image);
  }

  /**
   * The sum of squares may curve down where J sees nothing, as it does where two terms of a model have the same
   * parameters. It may also along a variable that a symmetry has kept at its start.
   */
  *valleys(weak: readonly number[]): Task<Valley[]> {
    const { evaluator } = this;
    const { current, variables, n } = evaluator;
    this.weak = weak;
    // Residuals that vanish leave nothing to gain, unless it is the rounding of a far point that hides them.
    const hasVanished = current.value <= NOISE_MARGIN * evaluator.noise(current);
    if (hasVanished && !current.x.values.some((_, j) => hasGrown(evaluator, j))) return [];
    const valleys = (yield* this.nullSpace()).map((direction) => ({ direction, isCurved: true }));
    for (let j = 0, count = 0; j < n && count < MOST_DIRECTIONS; j++) {
      const x = current.x.values[j];
      if ((x !== 0 && x !== variables.start[j]) || evaluator.isActive(current, j) || weak.includes(j)) continue;
      valleys.push({ direction: new Float64Array(n).fill(1, j, j + 1), isCurved: false });
      count++;
    }
    return valleys;
  }

  *correct(offset: Vector): Task<number> {
    const { evaluator, linearization, move, weak } = this;
    // Without a radius, a weak variable would take a huge step for a small gain.
    move.setProducts(offset, linearization.weights);
    const radius = weak.length > 0 ? move.norm() : Infinity;
    const { predictedDecrease } = yield* perform(linearization.minimize(radius, move, evaluator.probe.outputs));
    for (const j of weak) move.values[j] = 0;
    offset.addScaled(1, move);
    return predictedDecrease;
  }

  /**
   * The variables that take part in a direction that J does not see, or in a step beyond their size.
   * @param tolerance - The relative singular value up to which J sees nothing, if not that of its rank.
   */
  *undetermined(tolerance?: number): Task<number[]> {
    const { evaluator, move, newton } = this;
    const { current, typical } = evaluator;
    const isLoose = newton.step.sizeRelativeTo(current.x, typical) > 1;
    this.weak = [];
    const variables = new Set<number>();
    for (const direction of [...(yield* this.nullSpace(tolerance)), ...(isLoose ? [newton.step.values.slice()] : [])]) {
      move.values.set(direction);
      const least = LEAST_PART * move.sizeRelativeTo(current.x, typical);
      direction.forEach((entry, j) => Math.abs(entry) > least * evaluator.size(j) && variables.add(j));
    }
    return [...variables].slice(0, MOST_DIRECTIONS);
  }

  /** Directions that J does not see, in the variables that are not weak. Unless J is dense, one mixture of all. */
  *nullSpace(tolerance?: number): Task<Float64Array[]> {
    const { evaluator, move } = this;
    const { iterative } = this.linearization;
    if (iterative) return (yield* iterative.findNullDirection(move)) ? [move.values.slice()] : [];
    const free = evaluator.freeVariables();
    if (tolerance === undefined && evaluator.factorization().rank === free.length) return [];
    const weak = new Set(this.weak);
    const others = free.filter((j) => !weak.has(j));
    const { norms, vectors, rank } = jacobianSpectrum(evaluator, others, tolerance);
    return Array.from({ length: Math.min(others.length - rank, MOST_DIRECTIONS) }, (_, k) => {
      const direction = new Float64Array(evaluator.n);
      others.forEach((j, a) => (direction[j] = vectors[(rank + k) * others.length + a] / norms[a]));
      return direction;
    });
  }
}
