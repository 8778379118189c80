/** Cuts the text of a formula into tokens, and points at one in an error. */

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  /** For a symbol, its plain form. */
  readonly text: string;
  /** The offset in the formula. */
  readonly at: number;
}

/** A number, a name with perhaps a module in front, a raised exponent, or any other symbol. */
const TOKEN =
  /((?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?)|((?:(?:[Mm]ath|np|numpy)\.)?[\p{L}_$][\p{L}\p{M}\d_$₀-₉]*)|(⁻?[⁰¹²³⁴-⁹]+)|\*\*|[=<>]=|\S/gu;
const RAISED_DIGITS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
/** What word processors and other languages write for our symbols. */
const PLAIN: Readonly<Partial<Record<string, string>>> = {
  '**': '^',
  '==': '=',
  '−': '-',
  '–': '-',
  '×': '*',
  '·': '*',
  '⋅': '*',
  '∗': '*',
  '÷': '/',
};

/** An error shows this many characters on either side of its column. */
const CONTEXT = 40;

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: match, 1: number, 2: name, 3: raised, index: at } of text.matchAll(TOKEN)) {
    if (number) tokens.push({ kind: 'number', text: number.replace('−', '-'), at });
    else if (name) tokens.push({ kind: 'name', text: name, at });
    else if (raised) {
      const exponent = raised.replace(/./g, (digit) => (digit === '⁻' ? '-' : `${RAISED_DIGITS.indexOf(digit)}`));
      tokens.push({ kind: 'symbol', text: '^', at }, { kind: 'number', text: exponent, at });
    } else tokens.push({ kind: 'symbol', text: PLAIN[match] ?? match, at });
  }
  tokens.push({ kind: 'end', text: '', at: text.trimEnd().length });
  return tokens;
}

/** The message of an error at an offset: what is wrong, where, what to do, and the text with a mark under the place. */
export function pointAt(text: string, at: number, problem: string, advice = ''): string {
  const lines = text.slice(0, at).split('\n');
  const before = lines[lines.length - 1];
  const place = `${lines.length > 1 ? `line ${lines.length}, ` : ''}column ${before.length + 1}`;
  const lead = before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before;
  const rest = text.slice(at).split('\n', 1)[0];
  const excerpt = (lead + (rest.length > CONTEXT ? `${rest.slice(0, CONTEXT)}…` : rest)).replace(/\s/g, ' ');
  return `${problem} at ${place} of the formula.${advice && ` ${advice}`}\n  ${excerpt}\n  ${' '.repeat(lead.length)}^`;
}
