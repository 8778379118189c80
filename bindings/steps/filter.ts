import type { Vector } from '../arrays.js';
import { allKernels } from '../workspace.js';

/** The largest |x_i| − |y_i|, for finite vectors of one workspace. */
export function largestExcess(x: Vector, y: Vector): number {
  return allKernels(x.workspace).largestExcess(x.length, x.pointer, y.pointer);
}
