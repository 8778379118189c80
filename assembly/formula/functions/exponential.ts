import { add, cubic, entry, firstRow, heads, mul, ROUNDER, secondRow, sub, tails, both, isBelow, where } from './pairs';
import { EXP_SERIES, EXP_STEP, EXP_TABLE } from './tables';

export function exp(x: v128): v128 {
  const rounded = add(mul(x, entry(EXP_STEP, 0)), both(ROUNDER));
  const k = sub(rounded, both(ROUNDER));
  const r = sub(sub(x, mul(k, entry(EXP_STEP, 1))), mul(k, entry(EXP_STEP, 2)));
  const j = v128.and(rounded, i64x2.splat(63));
  const first = firstRow(EXP_TABLE, j);
  const second = secondRow(EXP_TABLE, j);
  const scale = i64x2.add(heads(first, second), i64x2.shl(v128.xor(rounded, j), 46));
  const y = add(scale, mul(scale, add(add(r, tails(first, second)), mul(mul(r, r), cubic(r, EXP_SERIES, 0)))));
  const isOrdinary = isBelow(f64x2.abs(x), 700);
  if (i64x2.all_true(isOrdinary)) return y;
  return where(isOrdinary, y, f64x2(Math.exp(f64x2.extract_lane(x, 0)), Math.exp(f64x2.extract_lane(x, 1))));
}
