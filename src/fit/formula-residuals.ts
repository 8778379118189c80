/**
 * The residuals (y − model)/σ of a model that is a formula, and their exact Jacobian. One pass over the data counts as
 * one evaluation of either.
 */
import type { Vector } from '../../bindings/arrays.js';
import { type Finish, Interpreter, type Tape } from '../../bindings/formula/tape.js';
import type { Setting } from '../problem/setting.js';
import type { JacobianContext, Sample } from '../derivatives/context.js';
import { DenseJacobian } from '../derivatives/jacobian/dense.js';
import type { Derivatives, JacobianSource } from '../derivatives/jacobian/form.js';
import { counted, FORMULA_VALUE } from '../formula/counted.js';
import type { VectorProblem } from '../problem/problem.js';
import type { Task } from '../run/task.js';
import type { Observations } from './data.js';
import { requireFiniteStart } from './model-residuals.js';

export interface ModelTapes {
  readonly value: Tape;
  /** One result for each free parameter. It takes over from `value`, which must have run last at the same point. */
  readonly derivatives: Tape;
}

export class FormulaResiduals implements VectorProblem {
  readonly count: number;
  readonly isExact = true;
  readonly derivatives: Derivatives = { isSupplied: true, open: (evaluator) => this.openJacobian(evaluator) };
  /** Whether all entries of the last Jacobian were finite. */
  hasFiniteJacobian = true;
  private readonly interpreter: Interpreter;
  private readonly toResiduals: Finish;
  /** The point of the last pass of the value. */
  private readonly passed: number[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly tapes: ModelTapes,
    private readonly data: Observations,
  ) {
    const { workspace } = setting;
    const m = (this.count = data.y.length);
    this.interpreter = new Interpreter(workspace, [tapes.value, tapes.derivatives], data.x.columns);
    this.toResiduals = { sign: -1, offsets: workspace.vector(m), weights: data.weights && workspace.vector(m) };
  }

  *begin({ x, plain: out }: Sample): Task<void> {
    const { setting, data, interpreter, tapes, toResiduals } = this;
    toResiduals.offsets?.values.set(data.y);
    if (data.weights) toResiduals.weights?.values.set(data.weights);
    yield* setting.monitor.call(FORMULA_VALUE, undefined);
    if (this.writeResiduals(x, out)) return;
    interpreter.run(tapes.value, x, { sign: 1 }, out);
    requireFiniteStart(setting, out.values, data.x);
    // The model is finite and a residual overflows, which the evaluator reports.
    this.writeResiduals(x, out);
  }

  request(): unknown {
    return this.setting.monitor.request(FORMULA_VALUE, undefined);
  }

  receive({ x, plain }: Sample): void {
    this.writeResiduals(x, plain);
  }

  /** False if a residual is not finite. */
  private writeResiduals(x: Vector, out: Vector): boolean {
    const { values } = x;
    for (let j = 0; j < values.length; j++) this.passed[j] = values[j];
    return this.interpreter.run(this.tapes.value, x, this.toResiduals, out);
  }

  private openJacobian(evaluator: JacobianContext): JacobianSource {
    const jacobian = new DenseJacobian(evaluator);
    const finish: Finish = { sign: -1, weights: this.toResiduals.weights };
    const write = ({ x }: Sample): void => {
      const { values } = x;
      if (this.passed.some((value, j) => !Object.is(value, values[j]))) this.writeResiduals(x, jacobian.columns.row(0));
      this.hasFiniteJacobian = this.interpreter.run(this.tapes.derivatives, x, finish, jacobian.columns.entries);
    };
    return { jacobian, compute: counted(this.setting.monitor, 'gradient', write) };
  }
}
