/** Checks the matrices and the targets of an inverse singular value problem. */
import { describe } from '../../api/input/describe.js';
import { type MatrixShape, matrixShape } from '../../api/input/matrix.js';
import { numberError, readVector } from '../../api/input/vector.js';

export interface Family extends MatrixShape {
  /** The matrices, of which only the shapes have been checked so far. */
  readonly basis: readonly unknown[];
  readonly constant: unknown;
}

export function readFamily(basis: unknown, constant: unknown, variableCount: number): Family {
  if (!Array.isArray(basis)) throw new TypeError(`basis must be an array of matrices, but is ${describe(basis)}`);
  if (basis.length !== variableCount) {
    throw new RangeError(
      `basis must have one matrix per variable of start, which has ${variableCount}, but has ${basis.length}`,
    );
  }
  const { rows, columns } = matrixShape('basis[0]', basis[0]);
  if (rows === 0 || columns === 0) throw new RangeError(`basis[0] must have entries, but is ${rows} × ${columns}`);
  const requireSameShape = (name: string, input: unknown): void => {
    const shape = matrixShape(name, input);
    if (shape.rows === rows && shape.columns === columns) return;
    throw new RangeError(`${name} must be ${rows} × ${columns} like basis[0], but is ${shape.rows} × ${shape.columns}`);
  };
  for (let j = 1; j < basis.length; j++) requireSameShape(`basis[${j}]`, basis[j]);
  if (constant !== undefined) requireSameShape('constant', constant);
  return { rows, columns, basis, constant };
}

/** Gives the targets in descending order. */
export function readTargets(input: unknown, { rows, columns }: MatrixShape): Float64Array {
  const targets = readVector('targets', input);
  const count = Math.min(rows, columns);
  if (targets.length !== count) {
    throw new RangeError(
      `targets must have length ${count}, one for each singular value of a ${rows} × ${columns} matrix, ` +
        `but has length ${targets.length}`,
    );
  }
  const negative = targets.findIndex((target) => target < 0);
  if (negative >= 0) throw numberError(`targets[${negative}]`, 'at least 0', targets[negative]);
  return targets.sort().reverse();
}
