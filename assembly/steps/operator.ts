import { multiplyVector } from '../dense/matrix-vector';
import { limitedMemoryMultiply } from './limited-memory-bfgs';

/** How a symmetric matrix is stored. bindings/steps/operator.ts has the same numbers. */
export enum OperatorKind {
  /** n × n entries. */
  Dense = 0,
  /** The state of limited-memory-bfgs.ts. */
  LimitedMemoryBfgs = 1,
}

/** out ← Bv. */
export function applyOperator(kind: OperatorKind, n: i32, operator: usize, v: usize, out: usize): void {
  switch (kind) {
    case OperatorKind.Dense:
      multiplyVector(n, n, operator, n, v, out);
      break;
    case OperatorKind.LimitedMemoryBfgs:
      limitedMemoryMultiply(operator, v, out);
      break;
  }
}
