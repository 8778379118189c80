/** Shows a complementarity problem to the equation solvers as Φ(x) = 0, while every call goes through its own evaluator. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Inset } from '../evaluator.js';
import type { Iterate } from '../iterate.js';
import { DenseJacobian } from '../../derivatives/jacobian/dense.js';
import type { JacobianSource } from '../../derivatives/jacobian/form.js';
import { Residuals, type ResidualSource } from '../residuals.js';
import { Variables } from '../../api/input/variables.js';
import { Pending } from '../../run/monitor.js';
import type { Task } from '../../run/task.js';
import type { Complementarity } from './complementarity.js';
import type { Reformulation } from './reformulation.js';

/** A point's `outputs` are Φ, and its `plain` values F. It starts where the problem's evaluator stands. */
export class ComplementarityEquations extends Residuals {
  constructor(
    private readonly problem: Complementarity,
    private readonly equations: Reformulation,
    inset: Inset | undefined,
  ) {
    const { workspace, monitor, bounds, tolerance, current, variables } = problem;
    super(
      {
        workspace,
        monitor,
        bounds,
        tolerance,
        inset,
        variables: new Variables(current.x.values.slice(), variables.names),
      },
      sourceOf(problem),
      { isSupplied: true, open: (evaluator) => chainRule(evaluator, problem, equations) },
      true,
    );
    for (const point of [this.current, this.trial, this.probe, this.best]) point.plain = workspace.vector(problem.m);
  }

  override get rankTolerance(): number {
    return this.problem.rankTolerance;
  }

  override reportedValue({ x, plain }: Iterate): number {
    return this.problem.residualNorm(x, plain);
  }

  protected override observed(): { optimality: number } {
    return { optimality: this.problem.largestViolation(this.current.x, this.current.plain) };
  }

  protected override receive(point: Iterate, values: unknown): Vector {
    const { x, plain, outputs } = point;
    plain.copyFrom(values as Vector);
    this.equations.evaluate(x, plain, outputs);
    this.record(point, outputs.dot(outputs) / 2);
    return outputs;
  }

  protected override *evaluateStart(): Task<void> {
    yield* this.evaluate(this.current);
  }
}

/** Makes a point of the reformulation the problem's current one. False if the Jacobian is not finite there. */
export function standAt(problem: Complementarity, { x, plain }: Iterate): Task<boolean> {
  const { current } = problem;
  current.x.copyFrom(x);
  current.outputs.copyFrom(plain);
  current.value = problem.reportedValue(current) ** 2 / 2;
  return problem.differentiate(current);
}

/** Only `request` is used, since the evaluator above reads the answers itself. */
function sourceOf(problem: Complementarity): ResidualSource {
  const request = (x: Vector): Pending => {
    problem.trial.x.copyFrom(x);
    return new Pending(problem.evaluate(problem.trial));
  };
  return { count: problem.n, request, begin() {}, read() {} };
}

function chainRule(evaluator: Residuals, problem: Complementarity, equations: Reformulation): JacobianSource {
  const jacobian = new DenseJacobian(evaluator);
  return {
    jacobian,
    *compute(point) {
      yield* standAt(problem, point);
      equations.evaluate(point.x, point.plain, point.outputs);
      equations.differentiate(jacobian.columns);
    },
  };
}
