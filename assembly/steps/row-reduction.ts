// Reduces a least-squares problem ‖Js + r‖ with m rows to an equivalent one ‖Rs + c‖ with n rows.
import { qr } from '../dense/qr';
import { at } from '../memory';
import { copy, fill } from '../vector';
import { reduceNarrow } from './narrow-reduction';

/** With fewer rows the passes over them cost little, and with more columns blocks of reflectors are faster. */
const FEWEST_NARROW_ROWS = 64;
const MOST_NARROW_COLUMNS = 32;

/**
 * Factors [J r] = Q[R c] by Householder reflections, and keeps R and c. The rows pass through a buffer, each block
 * stacked under the triangle of those before it, so the input is read once and stays as it is.
 *
 * J is m × n and R is n × n, both by columns; R and c end in zeros when m < n.
 * Workspace: (height + 1)(n + 1), where the height of the buffer is m, or else between n + 1 and m.
 */
export function reduceRows(
  m: i32,
  n: i32,
  jacobian: usize,
  residuals: usize,
  triangle: usize,
  reduced: usize,
  height: i32,
  work: usize,
): void {
  const isNarrow = m >= FEWEST_NARROW_ROWS && n <= MOST_NARROW_COLUMNS;
  if (isNarrow && reduceNarrow(m, n, jacobian, residuals, triangle, reduced, height, work)) return;
  const tau = at(work, height * (n + 1));
  let kept = 0;
  for (let start = 0; start < m;) {
    const added = min(height - kept, m - start);
    for (let j = 0; j < n; j++) copy(added, at(jacobian, j * m + start), at(work, j * height + kept));
    copy(added, at(residuals, start), at(work, n * height + kept));
    qr(kept + added, n + 1, work, height, tau);
    start += added;
    kept = min(kept + added, n);
    for (let j = 0; j + 1 < kept; j++) fill(kept - j - 1, 0, at(work, j * height + j + 1));
  }

  for (let j = 0; j <= n; j++) {
    const column = j < n ? at(triangle, j * n) : reduced;
    copy(kept, at(work, j * height), column);
    fill(n - kept, 0, at(column, kept));
  }
}
