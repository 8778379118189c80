/** The Jacobian of a block of constraint rows, from its formulas or from the user's `jacobian`. */
import type { Vector } from '../../../bindings/arrays.js';
import { copyRows } from '../../api/input/constraints.js';
import { UserDerivative } from '../../derivatives/supplied.js';
import type { Work } from '../../run/task.js';
import type { Setting } from '../setting.js';
import type { Block } from './blocks.js';

/** Writes the block's rows of the Jacobian at x. */
export type BlockJacobian = (x: Vector, out: Vector) => Work<unknown>;

/** Absent for a matrix, and where differences must give the Jacobian. */
export function openJacobian({ monitor, variables }: Setting, { entry, count }: Block): BlockJacobian | undefined {
  const [name, counts] = [`${entry.name}.jacobian`, 'constraintJacobian'] as const;
  const exact = entry.formulas?.jacobian;
  if (exact) return (x, out) => monitor.call({ name, counts, callback: () => exact(x.values, out.values) }, undefined);
  if (!entry.jacobian) return undefined;

  const buffer = new Float64Array(count * variables.count);
  const derivative = new UserDerivative(
    monitor,
    variables,
    { name, counts, callback: entry.jacobian },
    {
      blank: () => buffer.fill(-0),
      copy: (label, input, out: Vector) => copyRows(label, input, count, variables, out.values),
    },
  );
  return (x, out) => derivative.fill(x, out);
}
