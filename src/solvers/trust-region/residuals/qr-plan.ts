/**
 * Orders the columns of a sparse Jacobian for QR, and finds the pattern of R. Long columns come last, where they cause
 * no fill. Long rows would fill all of R, so they are left out, and cost the iteration a step or two each.
 */
import type { QrPlan } from '../../../../bindings/sparse/qr.js';
import { type Pattern, transposed } from '../../../api/input/pattern.js';

/** R may have this many entries for each one of J, or else as many as take 48 MB. */
const MOST_FILL = 16;
const ALWAYS_ALLOWED = 4e6;
/** With no more than this many, no other order is tried. */
const SLIGHT_FILL = 2;
/** A row or column is long if the square of its length is over this many times the entries, as none of a full square is. */
const LONG = 4;

export interface PricedPlan extends QrPlan {
  /** About the multiplications of a factorization, over those of a product with J. */
  readonly cost: number;
  readonly omitsRows: boolean;
}

/** Absent if R would not be sparse. */
export function planQr(pattern: Pattern): PricedPlan | undefined {
  const size = pattern.columnIndices.length + pattern.columns;
  const longest = Math.sqrt(LONG * size);
  const byColumn = transposed(pattern);
  const short: number[] = [];
  const long: number[] = [];
  for (let j = 0; j < pattern.columns; j++) (lengthOf(byColumn, j) > longest ? long : short).push(j);

  const planFor = (order: number[], room: number): PricedPlan | undefined =>
    planInOrder(pattern, order.concat(long), longest, room);
  const slight = planFor(short, SLIGHT_FILL * size);
  if (slight) return slight;
  const room = Math.max(MOST_FILL * size, ALWAYS_ALLOWED);
  const banded = planFor(bandOrder(pattern, byColumn, short, longest), room);
  return planFor(short, banded?.columnIndices.length ?? room) ?? banded;
}

function lengthOf({ rowPointers }: Pattern, i: number): number {
  return rowPointers[i + 1] - rowPointers[i];
}

/**
 * Breadth first from a far end of each connected part, and reversed, which keeps the band narrow. Cuthill and McKee,
 * "Reducing the bandwidth of sparse symmetric matrices", without their sort by degree.
 */
function bandOrder(pattern: Pattern, byColumn: Pattern, columns: number[], longest: number): number[] {
  const columnMarks = new Uint8Array(pattern.columns);
  const rowMarks = new Uint8Array(pattern.rows);
  function search(root: number, mark: number): number[] {
    const queue = [root];
    columnMarks[root] = mark;
    for (const j of queue) {
      for (let a = byColumn.rowPointers[j]; a < byColumn.rowPointers[j + 1]; a++) {
        const i = byColumn.columnIndices[a];
        if (rowMarks[i] === mark || lengthOf(pattern, i) > longest) continue;
        rowMarks[i] = mark;
        for (let b = pattern.rowPointers[i]; b < pattern.rowPointers[i + 1]; b++) {
          const other = pattern.columnIndices[b];
          if (columnMarks[other] === mark || lengthOf(byColumn, other) > longest) continue;
          columnMarks[other] = mark;
          queue.push(other);
        }
      }
    }
    return queue;
  }
  return columns.flatMap((j) => (columnMarks[j] ? [] : search(search(j, 1).pop() as number, 2).reverse()));
}

/**
 * Row k of R has the places of the rows of J that start at k, and those of the rows of R that go on at k.
 * Absent if that makes more than `room` entries.
 */
function planInOrder(pattern: Pattern, order: number[], longest: number, room: number): PricedPlan | undefined {
  const { columns: n, rowPointers: starts, columnIndices: columns } = pattern;
  const positions = new Int32Array(n);
  for (let k = 0; k < n; k++) positions[order[k]] = k;
  const { rowPointers: leads, columnIndices: rows } = rowsByFirstPlace(pattern, positions, longest);

  const rowPointers = new Int32Array(n + 1);
  const places = new Int32Array(room + n);
  const marks = new Int32Array(n).fill(-1);
  const firstChild = new Int32Array(n).fill(-1);
  const siblings = new Int32Array(n);
  let work = 0;
  for (let k = 0; k < n; k++) {
    const first = rowPointers[k];
    let count = first;
    marks[k] = k;
    for (let child = firstChild[k]; child >= 0; child = siblings[child]) {
      for (let p = rowPointers[child]; p < rowPointers[child + 1]; p++) {
        if (marks[places[p]] === k) continue;
        marks[places[p]] = k;
        insertAscending(places, first, count++, places[p]);
      }
    }
    for (let a = leads[k]; a < leads[k + 1]; a++) {
      for (let p = starts[rows[a]]; p < starts[rows[a] + 1]; p++) {
        const place = positions[columns[p]];
        if (marks[place] === k) continue;
        marks[place] = k;
        insertAscending(places, first, count++, place);
      }
    }
    if (count > room) return undefined;
    rowPointers[k + 1] = count;
    work += (leads[k + 1] - leads[k]) * (count - rowPointers[k] + 1) ** 2;
    if (count === rowPointers[k]) continue;
    const parent = places[rowPointers[k]];
    siblings[k] = firstChild[parent];
    firstChild[parent] = k;
  }
  let omitsRows = false;
  for (let i = 0; i < pattern.rows; i++) omitsRows ||= lengthOf(pattern, i) > longest;
  const cost = work / (columns.length + n);
  return { positions, leads, rows, rowPointers, columnIndices: places.slice(0, rowPointers[n]), cost, omitsRows };
}

function insertAscending(list: Int32Array, start: number, end: number, entry: number): void {
  let at = end;
  for (; at > start && list[at - 1] > entry; at--) list[at] = list[at - 1];
  list[at] = entry;
}

/** Row k of the result lists the rows that start in place k, without the long and the empty ones. */
function rowsByFirstPlace(pattern: Pattern, positions: Int32Array, longest: number): Pattern {
  const { rows, columns, rowPointers: starts, columnIndices } = pattern;
  const rowPointers = new Int32Array(rows + 1);
  const firsts = new Int32Array(rows);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    let first = columns;
    for (let p = starts[i]; p < starts[i + 1]; p++) first = Math.min(first, positions[columnIndices[p]]);
    if (first < columns && lengthOf(pattern, i) <= longest) firsts[count++] = first;
    rowPointers[i + 1] = count;
  }
  return transposed({ rows, columns, rowPointers, columnIndices: firsts.subarray(0, count) });
}
