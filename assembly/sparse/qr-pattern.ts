// The symbolic phase of the factorization in qr.ts, for A of m rows and n columns. The place of a column is its
// position in the order of elimination, and the lead of a row is the first place in which it has an entry.
import { Progress, unspent } from '../budget';
import { getIndex, setIndex } from '../memory';
import { lengthOf } from './band-order';

const NONE = -1;

/**
 * Writes `positions`, the inverse of `order`. Then lists the rows with lead k, in ascending order, from leads[k] up to
 * leads[k + 1] of `rows`. Empty rows, and those of more than `longest` entries, are left out. Returns the number of the
 * latter. Workspace: m indices.
 */
export function sortRowsByLead(
  m: i32,
  n: i32,
  starts: usize,
  columns: usize,
  order: usize,
  longest: i32,
  positions: usize,
  leads: usize,
  rows: usize,
  leadOfRow: usize,
): i32 {
  for (let k = 0; k < n; k++) setIndex(positions, getIndex(order, k), k);
  memory.fill(leads, 0, (<usize>(n + 1)) << 2);
  let longRows = 0;
  for (let i = 0; i < m; i++) {
    let lead = n;
    if (lengthOf(starts, i) > longest) longRows++;
    else
      for (let p = getIndex(starts, i); p < getIndex(starts, i + 1); p++)
        lead = min(lead, getIndex(positions, getIndex(columns, p)));
    setIndex(leadOfRow, i, lead);
    if (lead < n) setIndex(leads, lead, getIndex(leads, lead) + 1);
  }
  for (let k = 0; k < n; k++) setIndex(leads, k + 1, getIndex(leads, k + 1) + getIndex(leads, k));
  for (let i = m - 1; i >= 0; i--) {
    const lead = getIndex(leadOfRow, i);
    if (lead == n) continue;
    setIndex(leads, lead, getIndex(leads, lead) - 1);
    setIndex(rows, getIndex(leads, lead), i);
  }
  return longRows;
}

/**
 * Writes the pattern of R above its diagonal, with ascending places. Row k of R has the places of the rows of A with
 * lead k, and those of its children in the elimination tree. `outPlaces` has room + n indices.
 *
 * The result is about the multiplications of a factorization, or −1 if R has more than `room` entries. It runs within
 * a budget, as budget.ts describes. Workspace: 3n indices.
 */
export function qrPattern(
  n: i32,
  starts: usize,
  columns: usize,
  positions: usize,
  leads: usize,
  rows: usize,
  room: i32,
  outStarts: usize,
  outPlaces: usize,
  work: usize,
  place: usize,
  budget: f64,
): f64 {
  const progress = changetype<Progress>(place);
  const bytes = (<usize>n) << 2;
  const marks = work;
  const firstChild = marks + bytes;
  const siblings = firstChild + bytes;
  if (progress.next == 0) {
    memory.fill(marks, 0xff, 2 * bytes);
    setIndex(outStarts, 0, 0);
  }
  for (; progress.next < n && budget > 0; budget--) {
    const k = progress.next++;
    const first = getIndex(outStarts, k);
    let end = first;
    setIndex(marks, k, k);
    for (let child = getIndex(firstChild, k); child != NONE; child = getIndex(siblings, child)) {
      for (let p = getIndex(outStarts, child); p < getIndex(outStarts, child + 1); p++, budget--) {
        const entry = getIndex(outPlaces, p);
        if (getIndex(marks, entry) == k) continue;
        setIndex(marks, entry, k);
        budget -= insertAscending(outPlaces, first, end++, entry);
      }
    }
    for (let a = getIndex(leads, k); a < getIndex(leads, k + 1); a++) {
      const i = getIndex(rows, a);
      for (let p = getIndex(starts, i); p < getIndex(starts, i + 1); p++, budget--) {
        const entry = getIndex(positions, getIndex(columns, p));
        if (getIndex(marks, entry) == k) continue;
        setIndex(marks, entry, k);
        budget -= insertAscending(outPlaces, first, end++, entry);
      }
    }
    if (end > room) {
      progress.result = -1;
      return unspent(true, budget);
    }
    setIndex(outStarts, k + 1, end);
    const length = <f64>(end - first + 1);
    progress.result += lengthOf(leads, k) * length * length;
    if (end == first) continue;
    const parent = getIndex(outPlaces, first);
    setIndex(siblings, k, getIndex(firstChild, parent));
    setIndex(firstChild, parent, k);
  }
  return unspent(progress.next == n, budget);
}

/** Inserts an entry into the ascending list from `start` up to `end`. Returns the number of entries that it moved. */
function insertAscending(list: usize, start: i32, end: i32, entry: i32): i32 {
  let hole = end;
  for (; hole > start && getIndex(list, hole - 1) > entry; hole--) setIndex(list, hole, getIndex(list, hole - 1));
  setIndex(list, hole, entry);
  return end - hole;
}
