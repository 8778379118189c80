import type { Matrix, Vector } from '../arrays.js';

/** How an operator is stored. assembly/steps/operator.ts has the same numbers. */
export const OperatorKind = { dense: 0, limitedMemoryBfgs: 1 } as const;
export type OperatorKind = (typeof OperatorKind)[keyof typeof OperatorKind];

/** A symmetric matrix B that a kernel can apply without leaving WebAssembly. */
export interface Operator {
  readonly kind: OperatorKind;
  readonly pointer: number;
  /** out ← Bv, for two different vectors. */
  multiply(v: Vector, out: Vector): void;
}

/** A symmetric matrix that is stored whole. */
export class DenseOperator implements Operator {
  readonly kind = OperatorKind.dense;

  constructor(readonly matrix: Matrix) {}

  get pointer(): number {
    return this.matrix.pointer;
  }

  multiply(v: Vector, out: Vector): void {
    this.matrix.multiply(v, out);
  }
}
