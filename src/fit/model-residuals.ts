/** The residuals (y − model)/σ of a model that is a function. One pass over the data counts as one evaluation. */
import { feasibleStart, type Setting } from '../gateway/gateway.js';
import type { ResidualSource } from '../gateway/residuals.js';
import { describe } from '../input/describe.js';
import type { UserPoint, Variables } from '../input/variables.js';
import type { Callback, UserFunction } from '../run/monitor.js';
import { isPromise, type Task } from '../run/task.js';
import { type Observations, predictorAt, type Predictors } from './data.js';

export function* openModel(setting: Setting, model: Callback, data: Observations): Task<ResidualSource> {
  const { monitor, variables } = setting;
  const curve = new Curve(model, variables);
  // Not a view of the workspace: the promises of an async model may settle after the run has ended.
  const predicted = new Float64Array(data.y.length);
  const pass: UserFunction = {
    name: 'model',
    counts: 'function',
    callback: (parameters) => curve.evaluate(data.x, parameters as Float64Array, predicted),
  };

  yield* monitor.call(pass, feasibleStart(setting));
  const bad = predicted.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    const where = `observation ${bad} (x = ${JSON.stringify(predictorAt(data.x, bad))})`;
    throw new RangeError(`model is ${predicted[bad]} at the start, for ${where}. Start where it is finite.`);
  }
  return {
    atStart: toResiduals(data, predicted, new Float64Array(predicted.length)),
    *evaluate(x, out) {
      yield* monitor.call(pass, x.values);
      toResiduals(data, predicted, out.values);
    },
  };
}

function toResiduals({ y, weights }: Observations, predicted: Float64Array, out: Float64Array): Float64Array {
  if (weights) for (let i = 0; i < y.length; i++) out[i] = (y[i] - predicted[i]) * weights[i];
  else for (let i = 0; i < y.length; i++) out[i] = y[i] - predicted[i];
  return out;
}

/** Evaluates a model at many points. */
export class Curve {
  /** All points share one copy of the parameters, until the model is seen to write to it. */
  private isShared = true;

  constructor(
    private readonly model: Callback,
    private readonly variables: Variables,
  ) {}

  /** Fills `out`. Gives a promise if the model does; its calls then run side by side. */
  evaluate(x: Predictors, parameters: Float64Array, out: Float64Array): Promise<unknown> | undefined {
    const { model, variables } = this;
    const shared = variables.present(parameters);
    const pending: PromiseLike<unknown>[] = [];
    const single = x.names ? undefined : x.columns[0];
    for (let i = 0; i < out.length; i++) {
      const value = model(
        single ? single[i] : predictorAt(x, i),
        this.isShared ? shared : variables.present(parameters),
      );
      if (typeof value === 'number') {
        out[i] = value;
      } else {
        // An async model may write to its parameters at any later time.
        this.isShared = false;
        pending.push(settle(value, i, out));
      }
      if (i === 0 && this.isShared) this.isShared = this.isIntact(shared, parameters);
    }
    if (pending.length > 0) return Promise.all(pending);
    if (!this.isShared || this.isIntact(shared, parameters)) return undefined;
    this.isShared = false;
    return this.evaluate(x, parameters, out);
  }

  private isIntact(shared: UserPoint, parameters: Float64Array): boolean {
    const { names } = this.variables;
    const entries = shared as Record<string | number, unknown>;
    for (let i = 0; i < parameters.length; i++) if (entries[names ? names[i] : i] !== parameters[i]) return false;
    return true;
  }
}

function settle(value: unknown, i: number, out: Float64Array): PromiseLike<unknown> {
  if (!isPromise(value)) throw notANumber(value, i);
  return value.then((result) => {
    if (typeof result !== 'number') throw notANumber(result, i);
    out[i] = result;
  });
}

function notANumber(value: unknown, i: number): TypeError {
  return new TypeError(`model must return a number, but returned ${describe(value)} for observation ${i}`);
}
