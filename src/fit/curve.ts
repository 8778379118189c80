import { type Callback, isPromise } from '../api/input/checks.js';
import { describe } from '../api/input/describe.js';
import type { UserPoint, Variables } from '../api/input/variables.js';
import { observationLabel, predictorAt, type Predictors } from './data.js';

/** Evaluates a model at many points. */
export class Curve {
  /** All points share one copy of the parameters, until the model is seen to write to it or to be async. */
  private isShared = true;

  constructor(
    private readonly model: Callback,
    private readonly variables: Variables,
  ) {}

  /** Fills `out`. Gives a promise if the model does; its calls then run side by side. */
  evaluate(x: Predictors, parameters: Float64Array, out: Float64Array): Promise<unknown> | undefined {
    if (!this.isShared || out.length === 0) return this.evaluateApart(x, parameters, out, 0, []);
    const shared = this.variables.toArgument(parameters);
    // The first call is checked alone, since a write such as `p.k = -p.k` is undone by the next one.
    const value = this.model(predictorAt(x, 0), shared);
    if (typeof value !== 'number' || !this.isIntact(shared, parameters)) {
      this.isShared = false;
      if (typeof value === 'number') out[0] = value;
      return this.evaluateApart(x, parameters, out, 1, typeof value === 'number' ? [] : [settle(value, x, 0, out)]);
    }
    out[0] = value;

    const other = x.names ? fillFromRecords(this.model, x, shared, out) : fill(this.model, x.columns[0], shared, out);
    const isIntact = this.isIntact(shared, parameters);
    if (isIntact && !other) return undefined;

    this.isShared = false;
    if (other && isIntact) {
      return this.evaluateApart(x, parameters, out, other.index + 1, [settle(other.value, x, other.index, out)]);
    }
    // What was computed from changed parameters is void, a failure included.
    if (isPromise(other?.value)) other.value.then(undefined, () => {});
    return this.evaluateApart(x, parameters, out, 0, []);
  }

  /** Gives each call from point `first` on its own copy of the parameters. */
  private evaluateApart(
    x: Predictors,
    parameters: Float64Array,
    out: Float64Array,
    first: number,
    pending: PromiseLike<unknown>[],
  ): Promise<unknown> | undefined {
    const { model, variables } = this;
    try {
      for (let i = first; i < out.length; i++) {
        const value = model(predictorAt(x, i), variables.toArgument(parameters));
        if (typeof value === 'number') out[i] = value;
        else pending.push(settle(value, x, i, out));
      }
    } catch (error) {
      // Nobody will wait for the earlier calls, and an unhandled rejection would end the process.
      void Promise.allSettled(pending);
      throw error;
    }
    return pending.length > 0 ? Promise.all(pending) : undefined;
  }

  private isIntact(shared: UserPoint, parameters: Float64Array): boolean {
    const { names } = this.variables;
    const entries = shared as Record<string | number, unknown>;
    for (let i = 0; i < parameters.length; i++) {
      if (!Object.is(entries[names ? names[i] : i], parameters[i])) return false;
    }
    return true;
  }
}

/** The first result that is no number. */
interface Other {
  readonly index: number;
  readonly value: unknown;
}

/**
 * The hot loop of a fit, from the second point on. It is kept this bare so that the engine can inline the model and
 * leave numbers unboxed.
 */
function fill(model: Callback, x: Float64Array, parameters: UserPoint, out: Float64Array): Other | undefined {
  for (let index = 1; index < out.length; index++) {
    const value = model(x[index], parameters);
    if (typeof value !== 'number') return { index, value };
    out[index] = value;
  }
  return undefined;
}

function fillFromRecords(model: Callback, x: Predictors, parameters: UserPoint, out: Float64Array): Other | undefined {
  for (let index = 1; index < out.length; index++) {
    const value = model(predictorAt(x, index), parameters);
    if (typeof value !== 'number') return { index, value };
    out[index] = value;
  }
  return undefined;
}

function settle(value: unknown, x: Predictors, i: number, out: Float64Array): PromiseLike<unknown> {
  if (!isPromise(value)) throw notANumber(value, x, i);
  return value.then((result) => {
    if (typeof result !== 'number') throw notANumber(result, x, i);
    out[i] = result;
  });
}

function notANumber(value: unknown, x: Predictors, i: number): TypeError {
  return new TypeError(`model must return a number, but returned ${describe(value)} for ${observationLabel(x, i)}`);
}
