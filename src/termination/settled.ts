import type { Vector } from '../../bindings/arrays.js';
import type { Evaluator } from '../problem/evaluator.js';

/** A step below this fraction of x is not on its way to a solution at zero, even a multiple one. */
const SETTLING = 0.01;

/** Whether x is settling on a solution far smaller than the start, whose last digits one more step would give. */
export function lacksDigits({ current, tolerance }: Evaluator, move: Vector): boolean {
  const size = move.sizeRelativeTo(current.x, current.x);
  return size > tolerance && size < SETTLING;
}
