/** The wording that the messages about data share. */

/** A message quotes this many characters of a cell, and lists this many items. */
const LONGEST_QUOTE = 40;
const LONGEST_LIST = 8;

export function quote(text: string): string {
  const line = text.replace(/\s+/g, ' ');
  return `“${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line}”`;
}

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? '' : 's'}`;
}

export function list(items: readonly (string | number)[]): string {
  const rest = items.length - LONGEST_LIST;
  return items.slice(0, LONGEST_LIST).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
