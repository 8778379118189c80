// The comparison on which a filter of gradients rests.
import { get, getPair } from '../memory';

/** The largest |x_i| − |y_i| of n finite entries. It is negative just if y exceeds x everywhere. No workspace. */
export function largestExcess(n: i32, x: usize, y: usize): f64 {
  let largest = f64x2.splat(-Infinity);
  let i = 0;
  for (; i + 2 <= n; i += 2) {
    largest = f64x2.pmax(largest, f64x2.sub(f64x2.abs(getPair(x, i)), f64x2.abs(getPair(y, i))));
  }
  const result = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  return i < n ? max(result, abs(get(x, i)) - abs(get(y, i))) : result;
}
