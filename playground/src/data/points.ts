/** Takes the numbers of a fit from the chosen columns of a table. */
import { type DecimalMark, isAmbiguous, isMissing, provenMark, readNumber } from './numbers.js';
import type { Row } from './split.js';
import { cellOf, type Column, describeColumn, type Table } from './table.js';
import { count, list, quote } from './words.js';

export interface Choice {
  readonly x: Column;
  readonly y: Column;
  readonly sigma?: Column;
}

export interface Points {
  readonly x: number[];
  readonly y: number[];
  readonly sigma?: number[];
  /** The number of the row that each point comes from. */
  readonly rows: number[];
}

export interface Reading {
  readonly points: Points;
  /** How the text was read, in a sentence. */
  readonly summary: string;
  /** What was left out, and what could have been read otherwise. */
  readonly notes: string[];
}

const UNCERTAINTY = /σ|±|(?:^|[^a-z])(?:sigma|sd|std|stdev|sem|y?err|errors?|uncertainty|dy)(?:$|[^a-z])/i;

/** σ is a column that is named like one. x and y are those so named, or else the first two others of numbers. */
export function defaultChoice({ columns }: Table): Choice {
  const numeric = columns.filter(({ isNumeric }) => isNumeric);
  // A column without a name among named ones is an index of the rows.
  const named = numeric.filter(({ name }) => name);
  const candidates = [named, numeric].find(({ length }) => length >= 2) ?? columns;
  const values = candidates.filter(({ name }) => !UNCERTAINTY.test(name));
  if (values.length < 2) return { x: candidates[0], y: candidates[1] };
  const [x, y] = ['x', 'y'].map((role) => values.find(({ name }) => name.toLowerCase() === role));
  // Where x has an uncertainty too, that of y comes later.
  const sigma = candidates.findLast((column) => !values.includes(column));
  return x && y ? { x, y, sigma } : { x: values[0], y: values[1], sigma };
}

export function readPoints(table: Table, choice: Choice, givenMark?: DecimalMark): Reading {
  const columns = [choice.x, choice.y, ...(choice.sigma ? [choice.sigma] : [])];
  const marks = columns.map((column) => givenMark ?? findMark(table, column));
  const values = columns.map((column, j) => table.rows.map((row) => readCell(row, column, marks[j] ?? 'point')));
  if (choice.sigma) checkPositive(table, choice.sigma, values[2]);

  const isComplete = (_: unknown, i: number): boolean => values.every((column) => !Number.isNaN(column[i]));
  const [x, y, sigma] = values.map((column) => column.filter(isComplete));
  const numbers = table.rows.map(({ number }) => number);
  const incomplete = numbers.filter((number, i) => !isComplete(number, i));
  if (x.length === 0) throw new Error(`No row has a value in each of ${list(columns.map(describeColumn))}.`);

  const notes = [...table.notes, ...columns.flatMap((column, j) => groupingNote(table, column, marks[j]))];
  if (incomplete.length > 0)
    notes.push(`Left out for a missing value: ${incomplete.length > 1 ? 'rows' : 'row'} ${list(incomplete)}.`);
  const ways = [
    `separated by ${table.separator}`,
    ...new Set(marks.flatMap((mark) => (mark ? [`decimal ${mark}s`] : []))),
    table.header ? `header in row ${table.header}` : 'no header',
  ];
  const summary = `${count(x.length, 'point')} from rows ${numbers[0]} to ${numbers.at(-1)}: ${ways.join(', ')}.`;
  return { points: { x, y, sigma, rows: numbers.filter(isComplete) }, summary, notes };
}

function place(row: Row, column: Column): string {
  return `Row ${row.number}, ${describeColumn(column)}: ${quote(cellOf(row, column.index))}`;
}

/** The first row that proves each decimal mark. */
function proofs({ rows }: Table, { index }: Column): Map<DecimalMark, Row> {
  const found = new Map<DecimalMark, Row>();
  for (const row of rows) {
    const mark = /[.,]/.test(cellOf(row, index)) ? provenMark(cellOf(row, index)) : undefined;
    if (mark && !found.has(mark)) found.set(mark, row);
  }
  return found;
}

/** The mark that the column proves, or else the one that the other columns agree on. None for whole numbers. */
function findMark(table: Table, column: Column): DecimalMark | undefined {
  const own = [...proofs(table, column)];
  if (own.length === 1) return own[0][0];
  if (own.length === 2) {
    const [[firstMark, first], [secondMark, second]] = own;
    const other = `${quote(cellOf(first, column.index))} in row ${first.number} has a decimal ${firstMark}`;
    throw new Error(`${place(second, column)} has a decimal ${secondMark}, but ${other}. Write both alike.`);
  }
  const doubtful = table.rows.find((row) => isAmbiguous(cellOf(row, column.index)));
  if (!doubtful) return undefined;
  const numeric = table.columns.filter(({ isNumeric }) => isNumeric);
  const others = [...new Set(numeric.flatMap((other) => [...proofs(table, other).keys()]))];
  if (others.length === 1) return others[0];
  // Those who write decimal commas do not separate by commas, unless they quote their numbers.
  const hasComma = (row: Row): boolean => numeric.some(({ index }) => cellOf(row, index).includes(','));
  if (table.separator === 'commas' && !table.rows.some(hasComma)) return 'point';
  const cell = cellOf(doubtful, column.index);
  const readings = `${readNumber(cell, 'point')} with a decimal point, and ${readNumber(cell, 'comma')} with a decimal comma`;
  throw new Error(`${place(doubtful, column)} is ${readings}. Choose the decimal mark.`);
}

/** NaN for a missing value. */
function readCell(row: Row, column: Column, mark: DecimalMark): number {
  const cell = cellOf(row, column.index);
  if (isMissing(cell)) return NaN;
  const value = readNumber(cell, mark);
  if (value === undefined)
    throw new Error(`${place(row, column)} is not a number${provenMark(cell) ? ` with a decimal ${mark}` : ''}.`);
  if (!Number.isFinite(value)) throw new Error(`${place(row, column)} is beyond the range of numbers.`);
  return value;
}

function checkPositive({ rows }: Table, column: Column, sigma: readonly number[]): void {
  const i = sigma.findIndex((value) => value <= 0);
  if (i >= 0) throw new Error(`${place(rows[i], column)} cannot be a standard deviation, which is positive.`);
}

function groupingNote({ rows }: Table, column: Column, mark?: DecimalMark): string[] {
  if (!mark) return [];
  const row = rows.find((candidate) => cellOf(candidate, column.index).includes(mark === 'point' ? ',' : '.'));
  const value = row && readNumber(cellOf(row, column.index), mark);
  return row && value !== undefined ? [`${place(row, column)} is read as ${value}.`] : [];
}
