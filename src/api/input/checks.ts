/** Checks of single arguments and options. Each names what it refuses. */
import { adviceFor } from './advice.js';
import { describe } from './describe.js';
import { isArrayOfValues, numberError } from './vector.js';

export type Fields = Readonly<Record<string, unknown>>;

export type Callback = (first: unknown, second?: unknown, third?: unknown) => unknown;

/** A longer list of names, as of thousands of variables, is looked up in a set. */
const LONGEST_SEARCHED = 50;

export function isRecord(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === '[object Object]' && !isArrayOfValues(value);
}

/** Reads an object whose keys must all be known. A key whose value is `undefined` counts as absent. */
export function readFields(name: string, input: unknown, known: readonly string[], noun = 'option'): Fields {
  if (!isRecord(input)) throw new TypeError(`${name} must be an object, but is ${describe(input)}`);
  const many = known.length > LONGEST_SEARCHED ? new Set(known) : undefined;
  for (const key of Object.keys(input)) {
    if (input[key] === undefined || (many ? many.has(key) : known.includes(key))) continue;
    throw new TypeError(`Unknown ${noun} "${key}" in ${name}. ${adviceFor(key, known, noun)}`);
  }
  return input;
}

/** The entry for a variable, whose name may be one that every object inherits, such as `constructor`. */
export function entryOf(record: Fields, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(record, name) ? undefined : record[name];
}

export function readFunction(name: string, input: unknown): Callback {
  if (typeof input !== 'function') throw new TypeError(`${name} must be a function, but is ${describe(input)}`);
  return input as Callback;
}

export function readOptionalFunction(name: string, input: unknown): Callback | undefined {
  return input === undefined ? undefined : readFunction(name, input);
}

/** Reads a callback that is only told of something, and that not even an async run waits for. */
export function readListener(name: string, input: unknown): Callback | undefined {
  const listener = readOptionalFunction(name, input);
  if (!listener) return undefined;
  return (event) => {
    const result = listener(event);
    if (!isPromise(result)) return;
    result.then(undefined, () => {}); // An unhandled rejection would end the process.
    throw new TypeError(`${name} returned a promise, which no solver waits for`);
  };
}

/** Reads a number that must meet a requirement, given both as words and as a test. */
export function readNumber(name: string, input: unknown, words: string, holds: (value: number) => boolean): number {
  if (typeof input === 'number' && holds(input)) return input;
  throw numberError(name, words, input);
}

export function readCount(name: string, input: unknown, least: number, most = Infinity): number {
  if (typeof input === 'number' && Number.isInteger(input) && input >= least && input <= most) return input;
  throw numberError(name, `a whole number from ${least}${most < Infinity ? ` to ${most}` : ''}`, input);
}

export function readFlag(name: string, input: unknown): boolean {
  if (input === undefined || typeof input === 'boolean') return input === true;
  throw new TypeError(`${name} must be true or false, but is ${describe(input)}`);
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && typeof (value as Partial<PromiseLike<unknown>> | null)?.then === 'function';
}
