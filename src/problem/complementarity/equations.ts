/** Wraps a complementarity problem as equations Φ(x) = 0. Every call still goes through the evaluator of the problem. */
import { Variables } from '../../api/input/variables.js';
import type { JacobianContext, Sample } from '../../derivatives/context.js';
import { DenseJacobian } from '../../derivatives/jacobian/dense.js';
import type { Derivatives, JacobianSource } from '../../derivatives/jacobian/form.js';
import { Pending } from '../../run/monitor.js';
import { after } from '../../run/stages.js';
import { perform, type Task, type Work } from '../../run/task.js';
import type { Figures, VectorProblem } from '../problem.js';
import { Residuals } from '../residuals.js';
import type { Inset } from '../setting.js';
import type { Complementarity } from './complementarity.js';
import type { Reformulation } from './reformulation.js';

/** The evaluator of the equations. It starts at the current point of the problem's evaluator. */
export function openEquations(
  evaluator: Complementarity,
  equations: Reformulation,
  inset: Inset | undefined,
): Residuals {
  const { workspace, monitor, bounds, tolerance, current } = evaluator;
  const variables = new Variables(current.x.values.slice(), evaluator.variables.names);
  const setting = { workspace, monitor, bounds, tolerance, inset, variables };
  return new Residuals(setting, new ComplementarityEquations(evaluator, equations), true);
}

/** Makes a point of the equations the current one of the problem. False if the Jacobian is not finite there. */
export function standAt(evaluator: Complementarity, point: Sample): Task<boolean> {
  return perform(standAtNow(evaluator, point));
}

function standAtNow(evaluator: Complementarity, { x, plain }: Sample): Work<boolean> {
  const { current } = evaluator;
  current.x.copyFrom(x);
  current.outputs.copyFrom(plain);
  current.value = evaluator.reportedValue(current) ** 2 / 2;
  return evaluator.differentiateNow(current);
}

/** A point's `outputs` are Φ, and its `plain` values F. */
class ComplementarityEquations implements VectorProblem {
  readonly count: number;
  readonly plainCount: number;
  readonly isExact: boolean;
  readonly figures: Figures;
  readonly derivatives: Derivatives = { isSupplied: true, open: (context) => this.openJacobian(context) };

  constructor(
    private readonly evaluator: Complementarity,
    private readonly equations: Reformulation,
  ) {
    this.count = evaluator.n;
    this.plainCount = evaluator.m;
    this.isExact = evaluator.problem.isExact;
    this.figures = evaluator.problem.figures;
  }

  get rankTolerance(): number {
    return this.evaluator.rankTolerance;
  }

  request({ x }: Sample): unknown {
    const { evaluator } = this;
    evaluator.trial.x.copyFrom(x);
    const waiting = evaluator.evaluateNow(evaluator.trial);
    return waiting && new Pending(waiting);
  }

  receive({ x, plain, outputs }: Sample): void {
    plain.copyFrom(this.evaluator.trial.outputs);
    this.equations.evaluate(x, plain, outputs);
  }

  private openJacobian(context: JacobianContext): JacobianSource {
    const { evaluator, equations } = this;
    const jacobian = new DenseJacobian(context);
    const compute = (point: Sample): Work<void> =>
      after(standAtNow(evaluator, point), () => {
        equations.evaluate(point.x, point.plain, point.outputs);
        equations.differentiate(jacobian.columns);
      });
    return { jacobian, compute };
  }
}
