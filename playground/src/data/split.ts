/** Finds the separator of a text, and cuts it into rows of cells. */
import Papa from 'papaparse';
import { isNumber, isText } from './numbers.js';
import { quote } from './words.js';

/** Where two read a text equally well, the earlier one wins. */
export const SEPARATORS = { tabs: '\t', semicolons: ';', bars: '|', commas: ',', spaces: ' ' } as const;
export type Separator = keyof typeof SEPARATORS;

export interface Row {
  /** From 1, empty rows included, as an editor or a spreadsheet counts. */
  readonly number: number;
  readonly cells: readonly string[];
}

const NAMES = Object.keys(SEPARATORS) as Separator[];

/** So many rows decide the separator. */
const SAMPLE_ROWS = 500;

/** A tab or a semicolon beside a digit is a separator, so commas and spaces in the same row are not. */
const STRONGER_SEPARATOR = /\d[\t;]|[\t;]\d/;

/** The rows that are not empty. The separator is the given one, or that of a `sep=` line, or the best. */
export function split(input: string, given?: Separator): { rows: Row[]; separator: Separator } {
  const plain = input.replace(/^\uFEFF/, '').replace(/\r+\n|\r/g, '\n');
  const [declaration = '', character] = /^"?sep=(.)"?[\t;, ]*$/im.exec(plain.split('\n', 1)[0]) ?? [];
  const text = plain.slice(declaration.length);
  const separator = given ?? NAMES.find((name) => SEPARATORS[name] === character) ?? detect(text);
  const { rows, brokenRow } = cut(text, separator);
  if (brokenRow) throw new Error(`Row ${brokenRow} has a quotation mark that is not closed where its cell ends.`);
  return { rows, separator };
}

export function hasTwoNumbers({ cells }: Row): boolean {
  return cells.filter(isNumber).length >= 2;
}

export function textOf({ cells }: Row, separator: Separator): string {
  return cells.filter(Boolean).join(SEPARATORS[separator]);
}

function cut(text: string, separator: Separator, mostRows?: number): { rows: Row[]; brokenRow?: number } {
  const { data, errors } =
    separator === 'spaces'
      ? { data: text.split('\n', mostRows).map(cutAtSpaces), errors: [] }
      : Papa.parse<string[]>(text, { delimiter: SEPARATORS[separator], newline: '\n', preview: mostRows });
  const rows = data.map((cells, i) => ({ number: i + 1, cells: cells.map((cell) => cell.trim()) }));
  return { rows: rows.filter(({ cells }) => cells.some(Boolean)), brokenRow: errors[0] && (errors[0].row ?? 0) + 1 };
}

/** A unit in brackets stays with the name before it. A no-break space groups digits, and separates nothing. */
function cutAtSpaces(line: string): string[] {
  const cells = line.matchAll(/"([^"]*)"|[^ \t]+(?: [([][^\d)\]][^)\]]*[)\]])?/g);
  return Array.from(cells, ([whole, quoted]) => quoted ?? whole);
}

/** The separator that gives the most rows of numbers, and then the least text in them. */
function detect(text: string): Separator {
  const trials = NAMES.map((separator) => {
    const isWeak = separator === 'commas' || separator === 'spaces';
    const lines = text.split('\n', SAMPLE_ROWS);
    const isUncut = ({ number, cells }: Row): boolean =>
      (separator === 'spaces' ? [lines[number - 1]] : cells).some((cell) => STRONGER_SEPARATOR.test(cell));
    const { rows } = cut(text, separator, SAMPLE_ROWS);
    const good = rows.filter((row) => hasTwoNumbers(row) && !(isWeak && isUncut(row)));
    return {
      separator,
      good,
      texts: good.flatMap(({ cells }) => cells.filter(isText)).length,
      cuts: rows.filter(({ cells }) => cells.length > 1).length,
    };
  });
  // Without any numbers, the separator that cuts the most rows gives the most helpful message.
  const [best, second] = trials.toSorted((a, b) => b.good.length - a.good.length || a.texts - b.texts);
  if (best.good.length === 0) return trials.toSorted((a, b) => b.cuts - a.cuts)[0].separator;
  const isTie = second.good.length === best.good.length && second.texts === best.texts;
  if (isTie && best.separator === 'commas') {
    const [row] = best.good;
    throw new Error(
      `Row ${row.number}, ${quote(textOf(row, 'commas'))}, could be cut at its commas or at its spaces. Choose the separator.`,
    );
  }
  return best.separator;
}
