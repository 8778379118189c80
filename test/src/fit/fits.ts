/** What the tests of a fit's statistics share. */
import { uniform } from '../../seeded.js';

export const DECAY = [
  ['function', (x, { a, k, c }) => a * Math.exp(-k * x) + c],
  ['formula', 'a * exp(-k * x) + c'],
];
export const START = { a: 1, k: 1, c: 0 };
export const decayData = {
  x: [0, 1, 2, 3, 4, 5, 6, 7],
  y: [5.1, 3.38, 2.52, 1.87, 1.58, 1.27, 1.21, 1.05],
  sigma: [0.1, 0.08, 0.06, 0.05, 0.05, 0.04, 0.04, 0.03],
};

export const halfWidth = ({ lower, upper }) => (upper - lower) / 2;

/** A generator of standard normal numbers, by the method of Box and Muller. */
export function normal(seed) {
  const next = uniform(seed);
  return () => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next());
}

export function noisy(values, deviation, seed) {
  const next = normal(seed);
  return values.map((value) => value + deviation * next());
}
