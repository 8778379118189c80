/** Numbers as the page prints them. */

/** Outside these sizes a number is shorter with an exponent. */
const [SMALLEST_PLAIN, LARGEST_PLAIN] = [1e-4, 1e6];

/** With its trailing zeros, which say how many digits are meant. */
export function formatNumber(value: number, digits = 6): string {
  if (Number.isNaN(value)) return '–';
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '−∞';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0) return '0';
  const isPlain = size >= SMALLEST_PLAIN && size < Math.max(LARGEST_PLAIN, 10 ** digits);
  const plain = size < 10 ** digits ? rounded.toPrecision(digits) : String(rounded);
  return (isPlain ? plain : rounded.toExponential(digits - 1).replace('+', '')).replaceAll('-', '−');
}

/** A record of numbers as JavaScript. */
export function recordCode(record: Readonly<Record<string, number>>): string {
  const key = (name: string): string => (/^[$_\p{ID_Start}][$\p{ID_Continue}]*$/u.test(name) ? name : `'${name}'`);
  const entries = Object.entries(record).map(([name, value]) => `${key(name)}: ${value}`);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

/** A valid formula as a JavaScript string. It can hold no quotation mark. */
export function formulaCode(text: string): string {
  return `'${text.trim().replace(/\s+/g, ' ')}'`;
}
