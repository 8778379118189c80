import { multiplyVector } from '../dense/matrix-vector';
import { limitedMemoryMultiply } from './limited-memory-bfgs';

/** How a symmetric matrix is stored. bindings/steps/operator.ts has the same numbers. */
export enum OperatorKind {
  /** n × n entries. */
  Dense = 0,
  /** The state of limited-memory-bfgs.ts. */
  LimitedMemoryBfgs = 1,
}

/** About the work of an iteration of conjugate gradients. A limited-memory matrix is taken to have ten pairs. */
export function iterationWork(kind: OperatorKind, n: i32): f64 {
  return <f64>n * (10 + (kind == OperatorKind.Dense ? n : 40));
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
