/** Longer strings are cut, so that a message stays readable. */
const LONGEST_QUOTE = 40;

/** A short rendering of any value, to follow "but is" in an error message. It calls no method of the value. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return `the string ${JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value)}`;
    case 'bigint':
      return `the bigint ${value}n`;
    case 'function':
    case 'symbol':
      return `a ${typeof value}`;
    case 'object':
      return value === null ? 'null' : describeObject(value);
    default:
      return String(value);
  }
}

function describeObject(value: object): string {
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  if ('then' in value && typeof value.then === 'function') return 'a promise';
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (kind === 'Object') return 'an object';
  const named = `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
  return ArrayBuffer.isView(value) && 'length' in value ? `${named} of length ${Number(value.length)}` : named;
}
