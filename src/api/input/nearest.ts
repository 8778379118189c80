/** The known name that is the fewest edits away from a misspelt one. Case is ignored. */
export function nearestName(name: string, known: readonly string[]): string {
  const typed = name.toLowerCase();
  const distances = known.map((candidate) => {
    const lowered = candidate.toLowerCase();
    // An abbreviation such as `tol` or `maxIter` is many edits away, yet the best hint there is.
    if (lowered.startsWith(typed)) return 0;
    // So is one with a letter in front, such as `xtol`.
    if (typed.length > 3 && lowered.startsWith(typed.slice(1))) return 1 / typed.length;
    return editDistance(typed, lowered) / Math.max(typed.length, lowered.length);
  });
  return known[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
}

/** Levenshtein's distance, one row of the table at a time. */
export function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    row = next;
  }
  return row[b.length];
}
