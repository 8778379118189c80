import type { Vector } from '../arrays.js';

/** The largest |x_i| − |y_i|, for finite vectors of one workspace. */
export function largestExcess(x: Vector, y: Vector): number {
  return x.workspace.kernels.largestExcess(x.length, x.pointer, y.pointer);
}
