/**
 * The operations of a formula. Their positions are the numbers of `Operation` in assembly/formula/operations.ts, and
 * those up to `atLeast` take two operands. Most are the functions of `Math`. The others are there for derivatives:
 * `scale` is a·b, but 0 where a is 0 whatever b is, and `atLeast` is 1 where a ≥ b, NaN where either is, and else 0.
 */
// prettier-ignore
export const OPERATIONS = [
  'add', 'subtract', 'multiply', 'divide', 'pow', 'atan2', 'min', 'max', 'scale', 'atLeast',
  'negate', 'abs', 'sign', 'sqrt', 'exp', 'expm1', 'log', 'log1p', 'log10', 'log2',
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh', 'erf', 'erfc',
] as const;

export type Operation = (typeof OPERATIONS)[number];
