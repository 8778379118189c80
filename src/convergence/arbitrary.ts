const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Entry i of a fixed direction that no symmetry of a problem is likely to be orthogonal to. It lies in [−1, 1]. */
export function arbitrary(i: number): number {
  return Math.sin(GOLDEN_ANGLE * (i + 1) ** 2);
}
