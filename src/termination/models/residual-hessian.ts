/** The whole Hessian of a sum of squares, with the curvature that Gauss-Newton leaves out, by differences. */
import type { Matrix, Vector } from '../../../bindings/arrays.js';
import { Differences } from '../../derivatives/differences/differences.js';
import { SecondDifferences } from '../../derivatives/hessian/second-differences.js';
import { Iterate } from '../../problem/iterate.js';
import type { Residuals } from '../../problem/residuals.js';
import type { Task } from '../../run/task.js';
import { HESSIAN_ERROR, type HessianSource } from './hessian-matrix.js';

export class ResidualHessian implements HessianSource {
  readonly matrix: Matrix;
  readonly error: number;
  private readonly fill: () => Task<void>;
  /** The centre of the Jacobian's own differences, which move the evaluator's probe. */
  private readonly neighbour: Iterate;
  private readonly x: Vector;

  constructor(private readonly evaluator: Residuals) {
    const { workspace, n, m, bounds, typical, differences } = evaluator;
    this.matrix = workspace.matrix(n, n);
    this.error = differences ? HESSIAN_ERROR.fromValues : HESSIAN_ERROR.fromGradients;
    this.neighbour = new Iterate(workspace, n, m, evaluator.problem.plainCount);
    const x = (this.x = workspace.vector(n));
    const sampler = { x, outputCount: n, bounds, evaluate: () => this.gradientAt(x) };
    if (differences) {
      const ofValues = new SecondDifferences(evaluator, differences);
      this.fill = () => ofValues.update(this.matrix);
    } else {
      const ofGradients = new Differences(workspace, sampler, typical, { slopeVanishes: false, startIsTypical: false });
      this.fill = () => ofGradients.differentiate(evaluator.current.x, evaluator.current.gradient, this.matrix.entries);
    }
  }

  *update(): Task<boolean> {
    yield* this.fill();
    this.matrix.symmetrize();
    return Number.isFinite(this.matrix.entries.maxNorm());
  }

  /** The Gauss-Newton model has had its turn, and has seen to that. */
  // eslint-disable-next-line require-yield
  *raiseOrder(): Task<boolean> {
    return false;
  }

  probeGradient(): Task<Vector> {
    this.x.copyFrom(this.evaluator.probe.x);
    return this.gradientAt(this.x);
  }

  private *gradientAt(x: Vector): Task<Vector> {
    const { evaluator, neighbour } = this;
    neighbour.x.copyFrom(x);
    yield* evaluator.evaluate(neighbour);
    if (!(neighbour.value < Infinity && (yield* evaluator.differentiate(neighbour)))) neighbour.gradient.fill(NaN);
    // There is room for one Jacobian, and it is no longer that of the current point.
    evaluator.hasJacobian = false;
    return neighbour.gradient;
  }
}
