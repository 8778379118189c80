/** The first derivatives that an evaluator holds for its current point, as claims to be checked. */
import type { Vector } from '../../../bindings/arrays.js';
import type { Evaluator } from '../../problem/evaluator.js';
import type { Residuals } from '../../problem/residuals.js';
import { optional, type Task } from '../../run/task.js';
import type { Claim, Entry } from './comparison.js';

export interface NamedClaim extends Claim {
  readonly name: 'gradient' | 'jacobian';
  readonly label: (entry: Entry) => string;
}

export function gradientClaim(evaluator: Evaluator): NamedClaim {
  const { workspace, current, variables, typical } = evaluator;
  const terms = workspace.vector(1);
  terms.fill(current.gradient.absoluteDot(current.x) + current.gradient.absoluteDot(typical));
  return {
    ...plainOutputs(evaluator),
    name: 'gradient',
    terms,
    column: (j, out) => void out.fill(current.gradient.values[j]),
    label: ({ column }) => variables.label('gradient', column),
  };
}

export function jacobianClaim(evaluator: Residuals): NamedClaim {
  const { workspace, current, m, n, loss } = evaluator;
  const [terms, factors, unit] = [m, m, n].map((length) => workspace.vector(length));
  terms.fill(0);
  evaluator.addTermSizes(1, terms);
  // A robust loss has scaled the rows of the evaluator's Jacobian.
  factors.fill(1);
  loss?.differentiate(current.plain.values, current.outputs.values, factors.values);
  const unscale = ({ values }: Vector): void => factors.values.forEach((factor, i) => (values[i] /= factor));
  unscale(terms);
  return {
    ...plainOutputs(evaluator),
    name: 'jacobian',
    terms,
    column: function* (j, out) {
      yield* optional(evaluator.multiply(setUnit(unit, j), out));
      unscale(out);
    },
    label: ({ row, column }) => `jacobian[${row}][${column}]`,
  };
}

/** Makes a vector the j-th unit vector. */
export function setUnit(vector: Vector, j: number): Vector {
  vector.fill(0);
  vector.values[j] = 1;
  return vector;
}

function plainOutputs(evaluator: Evaluator): Pick<Claim, 'sampler' | 'base'> {
  const { probe, bounds, current } = evaluator;
  function* evaluate(): Task<Vector> {
    yield* evaluator.evaluate(probe);
    return probe.plain;
  }
  return { sampler: { x: probe.x, outputCount: probe.plain.length, bounds, evaluate }, base: current.plain };
}
