/**
 * Compares a supplied derivative with differences, column by column. An entry is wrong only if it misses the estimate
 * by far more than the estimate's own error, which is measured for each entry, so that no unit enters the verdict.
 */
import type { Vector } from '../../../bindings/arrays.js';
import { CENTRAL_STEP, Differences } from '../differences/differences.js';
import type { Evaluator } from '../../problem/evaluator.js';
import { type Sampler, Stencil } from '../differences/stencil.js';
import { optional, type Task, type Work } from '../../run/task.js';

/** The error is measured from few samples, and may by chance come out this many times too small. */
const SAFETY = 10;
/** The step of a second estimate, as a fraction of the first. It is no power of two, so that they share no sample. */
const SECOND_STEP = 0.618;
/** The ε of single precision, in which a user's function may compute. */
const SINGLE_EPSILON = 2 ** -23;

/** A function, and what is said to be its derivative at the evaluator's current point. */
export interface Claim {
  readonly sampler: Sampler;
  /** The function's outputs at the point. */
  readonly base: Vector;
  /** The size of the terms that make up each output, which sets its rounding error. */
  readonly terms: Vector;
  /** out ← the supplied derivative by variable j. */
  readonly column: (j: number, out: Vector) => Work<void>;
}

export interface Entry {
  row: number;
  column: number;
  supplied: number;
  estimated: number;
  uncertainty: number;
  /** The gap between the two values over the gap that is allowed. Above 1 the entry is wrong. */
  excess: number;
}

export class Comparison {
  worst: Entry | undefined;
  /** The variables along which no difference could be taken. */
  readonly skipped: number[] = [];

  constructor(private readonly tolerance: number) {}

  *run(evaluator: Evaluator, claim: Claim, variables: Iterable<number>): Task<void> {
    const { workspace, typical, current } = evaluator;
    const { sampler, base, terms } = claim;
    const traits = { slopeVanishes: sampler.outputCount === 1, startIsTypical: false };
    const differences = new Differences(workspace, sampler, typical, traits);
    const stencil = new Stencil(workspace, sampler);
    const [claimed, first, second, noise] = [0, 1, 2, 3].map(() => workspace.vector(sampler.outputCount));

    for (const column of variables) {
      differences.raiseOrder();
      yield* differences.differentiate(current.x, base, first, undefined, Int32Array.of(column));
      const x = current.x.values[column];
      const step = Math.max(SECOND_STEP * CENTRAL_STEP * differences.length(column, x), Number.EPSILON * Math.abs(x));
      if (!Number.isFinite(first.maxNorm()) || !(yield* stencil.sample(column, step, 4, base))) {
        this.skipped.push(column);
        continue;
      }
      yield* optional(claim.column(column, claimed));
      stencil.derivative(second);
      // The fourth difference shows noise, and a kink, at which the two estimates would agree on the mean slope.
      noise.fill(0);
      noise.addAbsolute(1, stencil.difference(4));
      // Where curvature swamps the slope, both sides round alike and show no noise, however coarse the precision.
      noise.addAbsolute(SINGLE_EPSILON, stencil.difference(2));
      for (const sizes of [base, terms]) noise.addAbsolute(Number.EPSILON, sizes);
      // Samples from beyond the variable's own size cannot refute a slope that rounding may hide nearby.
      const reach = Math.abs(stencil.spacing) / evaluator.size(column);
      if (reach > 1) noise.addAbsolute(SINGLE_EPSILON * reach, base);
      first.values.forEach((estimated, row) => {
        const supplied = claimed.values[row];
        const uncertainty =
          SAFETY * (Math.abs(estimated - second.values[row]) + noise.values[row] / Math.abs(stencil.spacing));
        const gap = Math.abs(supplied - estimated);
        const allowed = this.tolerance * Math.max(Math.abs(supplied), Math.abs(estimated)) + uncertainty;
        const excess = Number.isFinite(gap) ? gap && gap / allowed : Infinity;
        if (excess > (this.worst?.excess ?? -1)) this.worst = { row, column, supplied, estimated, uncertainty, excess };
      });
    }
  }
}

/** Says what an entry with this label is, and what it should be. */
export function describeEntry(label: string, { supplied, estimated }: Entry): string {
  const [given, found] = [supplied, estimated].map((value) => Number(value.toPrecision(8)));
  return `${label} is ${given}, but differences give ${found}`;
}
