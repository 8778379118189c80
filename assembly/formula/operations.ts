// The operations of formulas on arrays, two entries at a time. No result depends on the entry beside it.
import { acos, asin, atan2 } from './functions/arcs';
import { erf, erfc } from './functions/error-function';
import { exp, expm1 } from './functions/exponential';
import { acosh, asinh, atanh, cosh, sinh, tanh } from './functions/hyperbolic';
import { log, log10, log1p, log2, pow } from './functions/logarithm';
import { add, both, div, isAbove, mul, sub, timesSign, where } from './functions/pairs';
import { sinOrCos, tan } from './functions/trigonometric';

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

/** out ← op(a, b) on an even count of entries. `out` may be `a` or `b`, and `b` is not read for one operand. */
export function applyOperation(op: Operation, count: i32, a: usize, b: usize, out: usize): void {
  const end = (<usize>count) << 3;
  let i: usize = 0;
  // The cheapest and the most common have loops of their own. The others share one, which keeps the code small.
  switch (op) {
    case Operation.Add:
      for (; i < end; i += 16) v128.store(out + i, add(v128.load(a + i), v128.load(b + i)));
      return;
    case Operation.Subtract:
      for (; i < end; i += 16) v128.store(out + i, sub(v128.load(a + i), v128.load(b + i)));
      return;
    case Operation.Multiply:
      for (; i < end; i += 16) v128.store(out + i, mul(v128.load(a + i), v128.load(b + i)));
      return;
    case Operation.Divide:
      for (; i < end; i += 16) v128.store(out + i, div(v128.load(a + i), v128.load(b + i)));
      return;
    case Operation.Scale:
      for (; i < end; i += 16) v128.store(out + i, scale(v128.load(a + i), v128.load(b + i)));
      return;
    case Operation.Negate:
      for (; i < end; i += 16) v128.store(out + i, f64x2.neg(v128.load(a + i)));
      return;
    case Operation.Abs:
      for (; i < end; i += 16) v128.store(out + i, f64x2.abs(v128.load(a + i)));
      return;
    case Operation.Sqrt:
      for (; i < end; i += 16) v128.store(out + i, f64x2.sqrt(v128.load(a + i)));
      return;
    case Operation.Sin:
    case Operation.Cos:
      for (; i < end; i += 16) v128.store(out + i, inline.always(sinOrCos(v128.load(a + i), op == Operation.Cos)));
      return;
    case Operation.Exp:
      for (; i < end; i += 16) v128.store(out + i, inline.always(exp(v128.load(a + i))));
      return;
    case Operation.Log:
      for (; i < end; i += 16) v128.store(out + i, inline.always(log(v128.load(a + i))));
      return;
  }
  if (op > Operation.AtLeast) b = a;
  for (; i < end; i += 16) v128.store(out + i, applyToPair(op, v128.load(a + i), v128.load(b + i)));
}

function scale(a: v128, b: v128): v128 {
  return v128.and(mul(a, b), f64x2.ne(a, both(0)));
}

function applyToPair(op: Operation, a: v128, b: v128): v128 {
  switch (op) {
    case Operation.Pow:
      return pow(a, b);
    case Operation.Atan2:
      return atan2(a, b);
    case Operation.Min:
      return f64x2.min(a, b);
    case Operation.Max:
      return f64x2.max(a, b);
    case Operation.AtLeast:
      return where(f64x2.ge(a, b), both(1), v128.andnot(both(NaN), f64x2.lt(a, b)));
    case Operation.Sign:
      return where(isAbove(f64x2.abs(a), 0), timesSign(both(1), a), a);
    case Operation.Expm1:
      return expm1(a);
    case Operation.Log1p:
      return log1p(a);
    case Operation.Log10:
      return log10(a);
    case Operation.Log2:
      return log2(a);
    case Operation.Tan:
      return tan(a);
    case Operation.Asin:
      return asin(a);
    case Operation.Acos:
      return acos(a);
    case Operation.Atan:
      return atan2(a, both(1));
    case Operation.Sinh:
      return sinh(a);
    case Operation.Cosh:
      return cosh(a);
    case Operation.Tanh:
      return tanh(a);
    case Operation.Asinh:
      return asinh(a);
    case Operation.Acosh:
      return acosh(a);
    case Operation.Atanh:
      return atanh(a);
    case Operation.Erf:
      return erf(a);
    case Operation.Erfc:
      return erfc(a);
  }
  return both(NaN);
}
