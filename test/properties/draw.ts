/** The random choices that problems are made of. */
import { uniform } from '../seeded.js';
import { list, orthonormalize } from './algebra.js';

/** Spreads neighbouring seeds, whose streams would otherwise be shifts of one another. The finalizer of MurmurHash3. */
function scramble(seed) {
  const once = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

export function drawing(seed) {
  const random = uniform(scramble(seed));
  const between = (low, high) => low + (high - low) * random();
  const integer = (low, high) => Math.floor(between(low, high + 1));
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const matrix = (m, n) => list(m, () => list(n, normal));
  return {
    between,
    integer,
    normal,
    matrix,
    chance: (probability) => random() < probability,
    pick: (choices) => choices[integer(0, choices.length - 1)],
    /** A number whose decimal logarithm is uniform. */
    decades: (low, high) => 10 ** between(low, high),
    rotation: (n) => orthonormalize(matrix(n + 1, n)),
    permutation: (n) =>
      list(n, (j) => [random(), j])
        .sort(([a], [b]) => a - b)
        .map(([, j]) => j),
  };
}
