/**
 * The map from the variables that a solver moves to all the parameters of a problem. A fixed parameter is no variable,
 * so every method takes it, and it costs neither a difference nor a column of the Jacobian.
 */
import type { Vector } from '../../bindings/arrays.js';
import type { Bounds } from '../api/input/bounds.js';
import { type UserPoint, Variables } from '../api/input/variables.js';
import type { Sample } from '../derivatives/context.js';
import type { Derivatives } from '../derivatives/jacobian/form.js';
import type { Work } from '../run/task.js';
import type { VectorProblem } from './problem.js';
import type { Setting } from './setting.js';
import { Wrapper } from './wrapper.js';

export class ParameterMap {
  /** What the solver sees: the free parameters and their bounds. */
  readonly setting: Setting;

  /** @param free - The indices of the free parameters, ascending. The others stay at their start. */
  constructor(
    readonly whole: Setting,
    readonly free: readonly number[],
  ) {
    this.setting = this.isIdentity
      ? whole
      : { ...whole, variables: new FreeVariables(this), bounds: this.freeBounds() };
  }

  /** Writes all the parameters that the variables x stand for. */
  expand(x: Float64Array, out: Float64Array = new Float64Array(this.whole.variables.count)): Float64Array {
    const { free } = this;
    out.set(this.whole.variables.start);
    for (let k = 0; k < free.length; k++) out[free[k]] = x[k];
    return out;
  }

  /** The entries of the free parameters. */
  select(values: Float64Array): Float64Array {
    return Float64Array.from(this.free, (j) => values[j]);
  }

  /** Makes a problem in all parameters one in the free ones. If it has a Jacobian of its own, that must be by those. */
  wrap(problem: VectorProblem): VectorProblem {
    return this.isIdentity ? problem : new MappedProblem(problem, this);
  }

  private get isIdentity(): boolean {
    return this.free.length === this.whole.variables.count;
  }

  /** Absent if none is finite. */
  private freeBounds(): Bounds | undefined {
    const { bounds } = this.whole;
    if (!bounds) return undefined;
    const [lower, upper] = [this.select(bounds.lower), this.select(bounds.upper)];
    return lower.some(Number.isFinite) || upper.some(Number.isFinite) ? { lower, upper } : undefined;
  }
}

/** The free parameters. Users are shown all parameters, and messages count them all. */
export class FreeVariables extends Variables {
  constructor(private readonly map: ParameterMap) {
    const { start, names } = map.whole.variables;
    super(map.select(start), names && map.free.map((j) => names[j]));
  }

  override present(values: Float64Array): UserPoint {
    return this.map.whole.variables.present(this.map.expand(values));
  }

  override toArgument(values: Float64Array): UserPoint {
    return this.map.whole.variables.toArgument(this.map.expand(values));
  }

  override label(name: string, i: number): string {
    return this.map.whole.variables.label(name, this.map.free[i]);
  }
}

class MappedProblem extends Wrapper {
  readonly derivatives: Derivatives;
  private readonly parameters: Vector;

  constructor(
    inner: VectorProblem,
    private readonly map: ParameterMap,
  ) {
    super(inner);
    this.parameters = map.whole.workspace.vector(map.whole.variables.count);
    // Differences go through the evaluator, and so through this wrapper.
    this.derivatives = inner.derivatives.isSupplied ? this.mapDerivatives(inner.derivatives) : inner.derivatives;
  }

  override begin(point: Sample): Work<void> {
    return super.begin(this.expand(point));
  }

  override request(point: Sample): unknown {
    return super.request(this.expand(point));
  }

  override receive(point: Sample, answer: unknown): void {
    super.receive(this.expand(point), answer);
  }

  private mapDerivatives(derivatives: Derivatives): Derivatives {
    return {
      isSupplied: true,
      open: (evaluator) => {
        const source = derivatives.open(evaluator);
        return { jacobian: source.jacobian, compute: (point) => source.compute(this.expand(point)) };
      },
    };
  }

  private expand({ x, plain, outputs }: Sample): Sample {
    this.map.expand(x.values, this.parameters.values);
    return { x: this.parameters, plain, outputs };
  }
}
