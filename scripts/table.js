/**
 * Lays out rows, the first of them the header, in columns. A column of figures is aligned to the right.
 * @param {(string | number)[][]} rows
 * @returns {string}
 */
export function formatTable(rows) {
  const cells = rows.map((row) => row.map(String));
  const columns = cells[0].map((_, j) => ({
    width: Math.max(...cells.map((row) => row[j].length)),
    isFigures: cells.slice(1).every((row) => /^(-?\d|$)/.test(row[j])),
  }));
  return cells
    .map((row) => columns.map(({ width, isFigures }, j) => (isFigures ? row[j].padStart(width) : row[j].padEnd(width))))
    .map((row) => row.join('  ').trimEnd())
    .join('\n');
}

/**
 * A count of correct digits, rounded down so that 5.99 does not read as 6.0.
 * @param {number} digits
 * @returns {string}
 */
export function formatDigits(digits) {
  return (Math.floor(10 * digits) / 10).toFixed(1);
}
