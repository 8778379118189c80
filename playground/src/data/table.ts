/** Finds the table in a text: its header, its rows of data, and what stands around them. */
import { isMissing, isNumber, isText } from './numbers.js';
import { hasTwoNumbers, type Row, type Separator, split, textOf } from './split.js';
import { count, list, quote } from './words.js';

export interface Column {
  /** The place in a row, from 0. */
  readonly index: number;
  /** Empty if the header has none. */
  readonly name: string;
  /** Whether at least half of its values are numbers. */
  readonly isNumeric: boolean;
}

export interface Table {
  readonly separator: Separator;
  /** Without the empty ones. */
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  /** The number of the header's row. */
  readonly header?: number;
  /** Sentences that account for every row that is neither empty, data nor the header, and for columns of text. */
  readonly notes: readonly string[];
}

export interface TableOptions {
  readonly separator?: Separator;
  /** For a header with numbers in it, such as years, which would pass for data. */
  readonly firstRowIsHeader?: boolean;
}

/** So many rows decide which columns hold numbers. */
const SAMPLE_ROWS = 1000;

const SUMMARY_LABEL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average)\s*:?$/i;
const UNIT = /^[([].*[)\]]$/;

export function readTable(text: string, options: TableOptions = {}): Table {
  const { rows: all, separator } = split(text, options.separator);
  if (all.length === 0) throw new Error('There are no data. Paste two or more columns of numbers, or open a file.');
  const isComment = (row: Row): boolean => separator !== 'tabs' && textOf(row, separator).startsWith('# ');
  const candidates = all.filter((row) => !isComment(row)).slice(options.firstRowIsHeader ? 1 : 0);
  const rows = dataRows(candidates);
  if (rows.length === 0) throw noNumbers(candidates.length > 0 ? candidates : all);

  const above = all.filter((row) => row.number < rows[0].number);
  const plain = above.filter((row) => !isComment(row));
  // NumPy and gnuplot write the header as a comment.
  const heads = plain.length > 0 ? plain : above.map(withoutHash);
  const width = usualWidth(rows);
  const header = options.firstRowIsHeader ? heads.slice(0, 1) : findHeader(heads, width, separator, plain.length === 0);
  checkWidths(rows, header.at(0), width, separator);
  checkNoSummary(rows);

  const columns = columnsOf(rows, header);
  const used = new Set([...header, ...rows].map(({ number }) => number));
  const skipped = all.filter(({ number }) => !used.has(number));
  const wordy = columns.filter(({ isNumeric }) => !isNumeric);
  const notes = [];
  if (skipped.length > 0)
    notes.push(
      `Not read as data: ${list(skipped.map((row) => `row ${row.number} ${quote(textOf(row, separator))}`))}.`,
    );
  if (wordy.length > 0) notes.push(`Not numbers: ${list(wordy.map(describeColumn))}.`);
  return { separator, columns, rows, header: header.at(0)?.number, notes };
}

export function describeColumn({ index, name }: Column): string {
  return `column ${index + 1}${name && ` ${quote(name)}`}`;
}

export function cellOf({ cells }: Row, index: number): string {
  return cells[index] ?? '';
}

/** From the first row of data to the last. A faulty row at either end is kept, to be reported with the others. */
function dataRows(rows: readonly Row[]): Row[] {
  const numeric = columnsOf(rows.filter(hasTwoNumbers), []).filter(({ isNumeric }) => isNumeric);
  const values = (row: Row): string[] => numeric.map(({ index }) => cellOf(row, index));
  const isData = (row: Row): boolean => values(row).some(isNumber) || row.cells.every(isMissing);
  const clean = rows.findIndex((row) => hasTwoNumbers(row) && !values(row).some(isText));
  let first = clean >= 0 ? clean : rows.findIndex(hasTwoNumbers);
  if (first < 0) return [];
  while (first > 0 && isData(rows[first - 1])) first--;
  return rows.slice(first, rows.findLastIndex(isData) + 1);
}

function noNumbers(rows: readonly Row[]): Error {
  const row = rows[Math.floor(rows.length / 2)];
  const index = row.cells.findIndex(isText);
  const example =
    index >= 0
      ? `Row ${row.number}, column ${index + 1}: ${quote(row.cells[index])} is not a number.`
      : `Row ${row.number} has only ${quote(row.cells.join(' ').trim())}.`;
  return new Error(`A fit needs two columns of numbers, but no row has two. ${example}`);
}

function withoutHash({ number, cells: [first, ...rest] }: Row): Row {
  return { number, cells: first === '#' ? rest : [first.slice(1).trim(), ...rest] };
}

/** The row of names, and a row of units if one follows it. A single cell is a title. */
function findHeader(above: readonly Row[], width: number, separator: Separator, areComments: boolean): Row[] {
  // Any sentence has spaces, and a comment may say anything: these must match the data to count.
  const mustMatch = separator === 'spaces' || areComments;
  const canBeHeader = (row?: Row): row is Row =>
    row !== undefined && row.cells.filter(Boolean).length >= 2 && (!mustMatch || row.cells.length === width);
  const [before, last] = [above.at(-2), above.at(-1)];
  if (last?.cells.every((cell) => !cell || UNIT.test(cell)) && canBeHeader(before)) return [before, last];
  return canBeHeader(last) ? [last] : [];
}

function filledWidth({ cells }: Row): number {
  return cells.findLastIndex(Boolean) + 1;
}

function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].toSorted((a, b) => b[1] - a[1])[0][0];
}

/** A separator inside a number, or a gap among spaces, moves values into the wrong column. */
function checkWidths(rows: readonly Row[], header: Row | undefined, usual: number, separator: Separator): void {
  const width = header?.cells.length ?? usual;
  const mayBeShort = separator !== 'spaces' && (header !== undefined || separator !== 'commas');
  // An empty cell at the end may have been pushed out by a comma in a number.
  const isLong = (row: Row): boolean =>
    filledWidth(row) > width || (separator === 'commas' && row.cells.length > Math.max(width, usual));
  const odd = rows.find((row) => isLong(row) || (row.cells.length < width && !mayBeShort));
  if (!odd) return;
  const expected = header ? `the header in row ${header.number} has ${width}` : `other rows have ${width}`;
  const advice = separator === 'commas' ? ' A number with a comma in it needs quotation marks.' : '';
  const cells = count(odd.cells.length, 'cell');
  throw new Error(`Row ${odd.number}, ${quote(textOf(odd, separator))}, has ${cells}, but ${expected}.${advice}`);
}

/** A row of totals would be fitted as one more point. */
function checkNoSummary(rows: readonly Row[]): void {
  const labelOf = ({ cells }: Row): string | undefined => cells.find((cell) => SUMMARY_LABEL.test(cell));
  const summaries = rows.filter(labelOf);
  // A label that most rows bear describes the data.
  if (summaries.length === 0 || summaries.length > rows.length / 2) return;
  const [row] = summaries;
  throw new Error(`Row ${row.number} is labelled ${quote(labelOf(row) ?? '')}, so it is no measurement. Remove it.`);
}

function columnsOf(rows: readonly Row[], header: readonly Row[]): Column[] {
  const width = rows.reduce((most, row) => Math.max(most, filledWidth(row)), 0);
  return Array.from({ length: width }, (_, index) => index).flatMap((index) => {
    const cells = rows.map((row) => cellOf(row, index)).filter(Boolean);
    if (cells.length === 0) return [];
    const values = cells.filter((cell) => !isMissing(cell)).slice(0, SAMPLE_ROWS);
    const name = header.map((row) => cellOf(row, index)).join(' ');
    const isNumeric = values.length > 0 && values.filter(isNumber).length >= values.length / 2;
    return [{ index, name: name.replace(/\s+/g, ' ').trim(), isNumeric }];
  });
}
