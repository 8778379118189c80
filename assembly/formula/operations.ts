import { get, getPair, set, setPair } from '../memory';
import { exp } from './functions/exponential';

/** In the order of `OPERATIONS` in bindings/formula/operations.ts, which says what they mean. */
export enum Operation {
  Add,
  Subtract,
  Multiply,
  Divide,
  Pow,
  Atan2,
  Min,
  Max,
  Scale,
  AtLeast,
  Negate,
  Abs,
  Sign,
  Sqrt,
  Exp,
  Expm1,
  Log,
  Log1p,
  Log10,
  Log2,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Sinh,
  Cosh,
  Tanh,
  Asinh,
  Acosh,
  Atanh,
  Erf,
  Erfc,
}

/** out ← op(a, b) on an even count of entries. `out` may be `a` or `b`. */
export function applyOperation(op: Operation, count: i32, a: usize, b: usize, out: usize): void {
  if (op == Operation.Exp) for (let i = 0; i < count; i += 2) setPair(out, i, exp(getPair(a, i)));
  else for (let i = 0; i < count; i++) set(out, i, scalar(op, get(a, i), op <= Operation.AtLeast ? get(b, i) : 0));
}

function scalar(op: Operation, a: f64, b: f64): f64 {
  switch (op) {
    case Operation.Add:
      return a + b;
    case Operation.Subtract:
      return a - b;
    case Operation.Multiply:
      return a * b;
    case Operation.Divide:
      return a / b;
    case Operation.Pow:
      return Math.pow(a, b);
    case Operation.Atan2:
      return Math.atan2(a, b);
    case Operation.Min:
      return min(a, b);
    case Operation.Max:
      return max(a, b);
    case Operation.Scale:
      return a == 0 ? 0 : a * b;
    case Operation.AtLeast:
      return a >= b ? 1 : a < b ? 0 : NaN;
    case Operation.Negate:
      return -a;
    case Operation.Abs:
      return Math.abs(a);
    case Operation.Sign:
      return Math.sign(a);
    case Operation.Sqrt:
      return Math.sqrt(a);
    case Operation.Exp:
      return Math.exp(a);
    case Operation.Expm1:
      return Math.expm1(a);
    case Operation.Log:
      return Math.log(a);
    case Operation.Log1p:
      return Math.log1p(a);
    case Operation.Log10:
      return Math.log10(a);
    case Operation.Log2:
      return Math.log2(a);
    case Operation.Sin:
      return Math.sin(a);
    case Operation.Cos:
      return Math.cos(a);
    case Operation.Tan:
      return Math.tan(a);
    case Operation.Asin:
      return Math.asin(a);
    case Operation.Acos:
      return Math.acos(a);
    case Operation.Atan:
      return Math.atan(a);
    case Operation.Sinh:
      return Math.sinh(a);
    case Operation.Cosh:
      return Math.cosh(a);
    case Operation.Tanh:
      return Math.tanh(a);
    case Operation.Asinh:
      return Math.asinh(a);
    case Operation.Acosh:
      return Math.acosh(a);
    case Operation.Atanh:
      return Math.atanh(a);
    case Operation.Erf:
      return abs(a) < 2 ? erfSeries(a) : 1 - erfc(a);
    case Operation.Erfc:
      return erfc(a);
  }
  return NaN;
}

function erfSeries(x: f64): f64 {
  let sum = 1.0;
  for (let k = 40; k > 0; k--) sum = 1 + (sum * x * x) / (k + 0.5);
  return (2 / sqrt(Math.PI)) * x * Math.exp(-x * x) * sum;
}

function erfc(x: f64): f64 {
  if (abs(x) < 2) return 1 - erfSeries(x);
  if (x < 0) return 2 - erfc(-x);
  let f = x;
  for (let k = 100; k > 0; k--) f = x + (0.5 * k) / f;
  return Math.exp(-x * x) / sqrt(Math.PI) / f;
}
