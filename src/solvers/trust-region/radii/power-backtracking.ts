import type { Trial } from '../parts.js';

/** The largest c^p·Δ, for p ≥ 1, that cuts a rejected step. The powers before it would try the same point again. */
export function firstPowerBelow({ radius, length }: Trial, c: number): number {
  return radius * c ** (1 + Math.floor(Math.max(Math.log(length / radius) / Math.log(c), 0)));
}
