/**
 * The residuals (y − model)/σ of a model that is a formula, and their exact Jacobian. One pass over the data counts as
 * one evaluation of either.
 */
import type { Vector } from '../../bindings/arrays.js';
import { type Finish, Interpreter, type Tape } from '../../bindings/formula/tape.js';
import { Differences } from '../derivatives/differences/differences.js';
import type { Setting } from '../problem/evaluator.js';
import type { Iterate } from '../problem/iterate.js';
import { DenseJacobian } from '../derivatives/jacobian/dense.js';
import type { JacobianSource } from '../derivatives/jacobian/form.js';
import { Residuals, type ResidualSource } from '../problem/residuals.js';
import { Pending, type UserFunction } from '../run/monitor.js';
import type { Task } from '../run/task.js';
import type { Observations } from './data.js';
import { requireFiniteStart } from './model-residuals.js';

export interface ModelTapes {
  readonly value: Tape;
  /** One result for each parameter. It takes over from `value`, which must have run last at the same point. */
  readonly derivatives: Tape;
}

export class FormulaResiduals implements ResidualSource {
  readonly count: number;
  readonly evaluator: Residuals;
  private readonly interpreter: Interpreter;
  private readonly toResiduals: Finish;
  /** The monitor admits and counts a pass, and `read` makes it, since only then is its target known. */
  private readonly pass: UserFunction = { name: 'model', counts: 'function', callback: (x) => x };
  /** The point of the last pass of the value. */
  private readonly passed: number[] = [];
  private differences: Differences | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly tapes: ModelTapes,
    private readonly data: Observations,
  ) {
    const { workspace } = setting;
    const m = (this.count = data.y.length);
    this.interpreter = new Interpreter(workspace, [tapes.value, tapes.derivatives], data.x.columns);
    this.toResiduals = { sign: -1, offsets: workspace.vector(m), weights: data.weights && workspace.vector(m) };
    const open = (evaluator: Residuals): JacobianSource => this.openJacobian(evaluator);
    this.evaluator = new Residuals(setting, this, { isSupplied: true, isExact: true, open });
  }

  *begin(out: Vector): Task<void> {
    const { setting, data, interpreter, tapes, toResiduals } = this;
    toResiduals.offsets?.values.set(data.y);
    if (data.weights) toResiduals.weights?.values.set(data.weights);
    const { x } = this.evaluator.current;
    yield* setting.monitor.call(this.pass, x);
    if (this.read(x, out)) return;
    interpreter.run(tapes.value, x, { sign: 1 }, out);
    requireFiniteStart(setting, out.values, data.x);
    // The model is finite and a residual overflows, which the evaluator reports.
    this.read(x, out);
  }

  request(x: Vector): unknown {
    return this.setting.monitor.request(this.pass, x);
  }

  /** False if a residual is not finite. */
  read(x: unknown, out: Vector): boolean {
    const { values } = x as Vector;
    for (let j = 0; j < values.length; j++) this.passed[j] = values[j];
    return this.interpreter.run(this.tapes.value, x as Vector, this.toResiduals, out);
  }

  private openJacobian(evaluator: Residuals): JacobianSource {
    const jacobian = new DenseJacobian(evaluator);
    const finish: Finish = { sign: -1, weights: this.toResiduals.weights };
    const callback = (x: unknown): boolean => {
      const { values } = x as Vector;
      if (this.passed.some((value, j) => !Object.is(value, values[j]))) this.read(x, jacobian.columns.row(0));
      return this.interpreter.run(this.tapes.derivatives, x as Vector, finish, jacobian.columns.entries);
    };
    const pass: UserFunction = { name: 'model', counts: 'gradient', callback };
    const compute = (point: Iterate): Task<void> | undefined => {
      const answer = this.setting.monitor.request(pass, point.x);
      return answer === true ? undefined : this.complete(answer, point, jacobian);
    };
    return { jacobian, compute };
  }

  /** Where a slope is infinite or undefined, as that of sqrt(a) at a = 0, differences still show which way is down. */
  private *complete(answer: unknown, { x, plain }: Iterate, { columns }: DenseJacobian): Task<void> {
    if (answer instanceof Pending && (yield* answer.task)) return;
    const differences = (this.differences ??= this.reserveDifferences());
    for (let j = 0; j < columns.rows; j++) {
      const column = columns.row(j);
      if (column.maxNorm() < Infinity) continue;
      yield* differences.differentiate(x, plain, column, undefined, Int32Array.of(j));
    }
  }

  private reserveDifferences(): Differences {
    const { workspace, monitor, bounds, typical, n, m } = this.evaluator;
    const [x, residuals] = [workspace.vector(n), workspace.vector(m)];
    const { pass } = this;
    const read = (): boolean => this.read(x, residuals);
    function* evaluate(): Task<Vector> {
      yield* monitor.call(pass, x);
      read();
      return residuals;
    }
    const traits = { slopeVanishes: false, startIsTypical: true };
    return new Differences(workspace, { x, outputCount: m, bounds, evaluate }, typical, traits);
  }
}
