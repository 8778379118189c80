/** A fit as text. */
import type { CommonResult } from '../api/types/common.js';
import type { Goodness, Interval, ParameterStatus } from './types.js';

export interface SummaryRow {
  readonly name: string;
  readonly value: number;
  readonly error: number;
  readonly interval: Interval;
  readonly status: ParameterStatus;
}

export interface SummaryFigures {
  readonly common: CommonResult;
  /** The part of the message that says that there are too few rows, if it does. */
  readonly shortage: string | undefined;
  readonly goodness: Goodness;
  readonly sumOfSquares: number;
  readonly totalLoss: number | undefined;
  readonly rowCount: number;
  readonly droppedRows: number;
}

const DIGITS = 6;
const ERROR_DIGITS = 3;
/** As many as tell any two numbers apart. */
const MOST_DIGITS = 17;
/** An error below this fraction of its value is that of rounding, and is no reason to print more digits. */
const ROUNDING = 1e-14;

const REMARKS = {
  fixed: 'fixed',
  'at-bound': 'on a bound',
  'not-identifiable': 'not identifiable',
  unknown: 'unknown',
};

export function summarize(fit: SummaryFigures, rows: readonly SummaryRow[], level: number): string {
  const { common, goodness, rowCount } = fit;
  const ending = `after ${common.iterations} iteration${common.iterations === 1 ? '' : 's'}`;
  const header = ['Parameter', 'Value', 'Standard error', `Lower ${percent(level)}`, `Upper ${percent(level)}`];
  const figures = [
    ['Observations', `${rowCount}`],
    ...(fit.droppedRows > 0 ? [['Dropped rows', `${fit.droppedRows}`]] : []),
    ['Degrees of freedom', `${goodness.degreesOfFreedom}`],
    ['Sum of squares', format(fit.sumOfSquares)],
    ...(fit.totalLoss === undefined ? [] : [['Total loss', format(fit.totalLoss)]]),
    ['Reduced chi-square', format(goodness.reducedChiSquare)],
    ['R-squared', format(goodness.rSquared)],
    ['AIC', goodness.aic.toFixed(2)],
    ['BIC', goodness.bic.toFixed(2)],
  ];
  const converged = fit.shortage ? `Converged ${ending}. ${fit.shortage}` : `Converged ${ending}.`;
  return [
    common.success ? converged : `NOT CONVERGED (${common.status}) ${ending}. ${common.message}`,
    table([header, ...rows.map(cells)]),
    table(figures),
  ].join('\n\n');
}

function cells({ name, value, error, interval, status }: SummaryRow): string[] {
  if (status !== 'estimated') return [name, status === 'fixed' ? `${value}` : format(value), REMARKS[status]];
  if (Number.isNaN(error)) return [name, format(value), REMARKS.unknown];
  // A value reaches to the second digit of its error, which for a timestamp takes more than the usual digits.
  const needed = error > ROUNDING * Math.abs(value) ? exponent(value) - exponent(error) + 2 : 0;
  const digits = Math.min(Math.max(needed, DIGITS), MOST_DIGITS);
  const [middle, lower, upper] = [value, interval.lower, interval.upper].map((number) => format(number, digits));
  return [name, middle, format(error, ERROR_DIGITS), lower, upper];
}

function exponent(value: number): number {
  return Math.floor(Math.log10(Math.abs(value)));
}

function format(value: number, digits = DIGITS): string {
  return value === 0 ? '0' : value.toPrecision(digits);
}

function percent(level: number): string {
  return `${Number((100 * level).toPrecision(MOST_DIGITS - 2))}%`;
}

/** The first column is set flush left, and the others flush right. */
function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, c) => Math.max(...rows.map((row) => row.at(c)?.length ?? 0)));
  const pad = (cell: string, c: number): string => (c === 0 ? cell.padEnd(widths[c]) : cell.padStart(widths[c]));
  return rows.map((row) => row.map(pad).join('  ')).join('\n');
}
