/** The spellings of a number. */

export type DecimalMark = 'point' | 'comma';

/** Grouping is by threes, or in India by twos before the last three. A group never follows a leading zero. */
function spelling(decimal: string, grouping: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?:[${grouping}\s'’]\d{3})+|[1-9]\d?(?:[${grouping}]\d\d)+[${grouping}]\d{3}`;
  const fraction = String.raw`(?:[${decimal}](\d+))?`;
  return new RegExp(String.raw`^([-+]?)(?=[${decimal}]?\d)(${grouped}|\d*)${fraction}(?:[eEdD]([-+]?\d+))?$`);
}

const SPELLINGS: Record<DecimalMark, RegExp> = { point: spelling('.', ','), comma: spelling(',', '.') };

/** What spreadsheets, R, pandas and people write for a value that is not there. */
const MISSING = /^(?:|[-–—.?]|#?n\/?a|nan|null|none)$/i;

/** The value of a cell if it is written with this decimal mark. */
export function readNumber(cell: string, mark: DecimalMark): number | undefined {
  const plain = cell.replace(/[−–]/g, '-');
  // Programs print "3." and "3.e5", but "3," is a number with a stray separator.
  const match = SPELLINGS[mark].exec(mark === 'point' ? plain.replace(/^([-+]?\d+)\.(?=$|[eE])/, '$1') : plain);
  if (!match || cell.includes('\t')) return undefined;
  const [, sign, whole, fraction = '0', exponent = '0'] = match;
  return Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}e${exponent}`);
}

export function isNumber(cell: string): boolean {
  return (readNumber(cell, 'point') ?? readNumber(cell, 'comma')) !== undefined;
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

export function isText(cell: string): boolean {
  return !isMissing(cell) && !isNumber(cell);
}

/** The decimal mark that a cell proves: 1,5 and 1.234,5 prove the comma, and 1,234 nothing. */
export function provenMark(cell: string): DecimalMark | undefined {
  const [byPoint, byComma] = [readNumber(cell, 'point'), readNumber(cell, 'comma')];
  if ((byPoint === undefined) === (byComma === undefined)) return undefined;
  return byPoint === undefined ? 'comma' : 'point';
}

export function isAmbiguous(cell: string): boolean {
  return provenMark(cell) === undefined && readNumber(cell, 'point') !== readNumber(cell, 'comma');
}
