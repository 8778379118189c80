/** How a frozen program reports its answers. */
export interface Check {
  equal<Value>(label: string, actual: Value, expected: NoInfer<Value>): void;
  /** The tolerance is absolute below 1 and relative above. Default 1e-6. */
  near(label: string, actual: number | ArrayLike<number>, expected: number | number[], tolerance?: number): void;
}
