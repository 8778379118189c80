/** The residuals (y − model)/σ of a model that is a function. One pass over the data counts as one evaluation. */
import type { Vector } from '../../bindings/arrays.js';
import type { Setting } from '../problem/setting.js';
import type { Sample } from '../derivatives/context.js';
import { DENSE_DIFFERENCES } from '../derivatives/jacobian/dense.js';
import type { VectorProblem } from '../problem/problem.js';
import { badStart } from '../problem/start.js';
import type { Callback } from '../api/input/checks.js';
import { indexOfNonFinite } from '../api/input/vector.js';
import type { UserFunction } from '../run/monitor.js';
import type { Task } from '../run/task.js';
import { Curve } from './curve.js';
import { observationLabel, type Observations, predictorAt, type Predictors } from './data.js';

export class ModelResiduals implements VectorProblem {
  readonly count: number;
  readonly isExact = false;
  readonly derivatives = DENSE_DIFFERENCES;
  /** Not a view of the workspace: the promises of an async model may settle after the run has ended. */
  private readonly predicted: Float64Array;
  private readonly y: Vector;
  private readonly weights: Vector | undefined;
  private readonly pass: UserFunction;

  constructor(
    private readonly setting: Setting,
    model: Callback,
    private readonly data: Observations,
  ) {
    const { workspace, variables } = setting;
    this.count = data.y.length;
    this.predicted = new Float64Array(this.count);
    this.y = workspace.vector(this.count);
    this.weights = data.weights && workspace.vector(this.count);
    const curve = new Curve(model, variables);
    const callback: Callback = (parameters) => curve.evaluate(data.x, parameters as Float64Array, this.predicted);
    this.pass = { name: 'model', counts: 'function', callback };
  }

  *begin(point: Sample): Task<void> {
    const { setting, data, predicted } = this;
    this.y.values.set(data.y);
    if (data.weights) this.weights?.values.set(data.weights);
    yield* setting.monitor.call(this.pass, point.x.values);
    requireFiniteStart(setting, predicted, data.x);
    this.receive(point);
  }

  request({ x }: Sample): unknown {
    return this.setting.monitor.request(this.pass, x.values);
  }

  receive({ plain: out }: Sample): void {
    out.values.set(this.predicted);
    out.setCombination(1, this.y, -1, out);
    if (this.weights) out.setProducts(out, this.weights);
  }
}

export function requireFiniteStart(setting: Setting, predicted: Float64Array, x: Predictors): void {
  const bad = indexOfNonFinite(predicted);
  if (bad < 0) return;
  const where = `${observationLabel(x, bad)} (x = ${JSON.stringify(predictorAt(x, bad))})`;
  throw badStart(setting, `model is ${predicted[bad]} at the start, for ${where}. Start where it is finite.`);
}
