/** The golden angle, in turns. */
const GOLDEN_TURN = (3 - Math.sqrt(5)) / 2;

/** Entry i of a fixed direction that no symmetry of a problem is likely to be orthogonal to. It lies in [−1, 1]. */
export function arbitrary(i: number): number {
  // The sine of a huge angle takes ten times as long.
  const turns = GOLDEN_TURN * (i + 1) * (i + 1);
  return Math.sin(2 * Math.PI * (turns - Math.floor(turns)));
}
